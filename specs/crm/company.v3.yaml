# The included blocks are in blocks.v3.yaml, and the methods are in item.v3.yaml.
types:
  crm.Company:
    summary: A client organisation.
    crm-type: 4
    custom: [UF_, related]
    include: [item, multifields, observers, tracking, origin, from-lead]
    fields:
      title: string +write +required-on-add +filter +sort
      typeId: { type: string +write +filter +sort, doc-aliases: [COMPANY_TYPE] }
      type: crm.DictionaryValue
      industryId: { type: string +write +filter +sort, doc-aliases: [INDUSTRY] }
      industry: crm.DictionaryValue
      employeesId:
        type: string +write +filter +sort -- The band of its head count.
        doc-aliases: [EMPLOYEES]
      employees: crm.DictionaryValue
      revenue: decimal +write +filter +sort -- Yearly, in `currencyId`.
      currencyId: string +write +filter +sort
      currency: crm.Currency
      logo: file +write
      contactsId: list<int> +write +filter -- Writing replaces the list.
      contacts: list<crm.Contact> +join
      contactId:
        type: int +filter -- A contact whose main company this is.
        matches: unchecked
      contact: { type: crm.Contact +join, matches: unchecked }
      originVersion: string +write
      comments: { type: string +write, matches: unchecked }
