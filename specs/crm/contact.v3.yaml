# The included blocks are in blocks.v3.yaml, and the methods are in item.v3.yaml.
types:
  crm.Contact:
    summary: A person. A new one needs `name` or `lastName`.
    crm-type: 3
    custom: [UF_, related]
    include: [item, person, multifields, observers, source, tracking, origin, from-lead]
    fields:
      title: string -- The full name, put together by the portal.
      typeId: string +write +filter +sort
      type: crm.DictionaryValue
      export: bool +write +filter +sort -- Whether exports include it.
      photo: file +write
      companiesId:
        type: list<int> +write -- At most 50. Writing replaces the list, and its first company becomes the main one.
        doc-aliases: [COMPANY_IDS]
      companies: list<crm.Company>
      companyId: int +filter +sort -- The main company.
      company: crm.Company +join
      originVersion: string +write
      comments: { type: string +write, matches: unchecked }
