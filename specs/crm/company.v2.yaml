# The included blocks are in blocks.v2.yaml, and the methods are in per-type-methods.v2.yaml.
types:
  crm.Company:
    summary: An organisation, whether a client or one of the portal owner's own.
    crm-type: 4
    custom: [UF_, PARENT_ID_]
    include: [record, client, record-multifields, record-address]
    fields:
      TITLE: string +write +filter +sort
      COMPANY_TYPE: string +write +filter +sort
      INDUSTRY: string +write +filter +sort
      EMPLOYEES: string +write +filter +sort -- The code of its head-count band.
      REVENUE: decimal +write +filter +sort -- Yearly, in `CURRENCY_ID`.
      CURRENCY_ID: string +write +filter +sort
      LOGO: file/data +write
      IS_MY_COMPANY: bool/yn +write +filter +sort
      CONTACT_ID: list<int> +write +input-only -- Every contact. Read them with `crm.company.contact.items.get`.
      BANKING_DETAILS: string +write +filter
      ADDRESS_LEGAL: string +write
      REG_ADDRESS: string +write -- The registered address.
      REG_ADDRESS_2: string +write
      REG_ADDRESS_CITY: string +write
      REG_ADDRESS_POSTAL_CODE: string +write
      REG_ADDRESS_REGION: string +write
      REG_ADDRESS_PROVINCE: string +write
      REG_ADDRESS_COUNTRY: string +write
      REG_ADDRESS_COUNTRY_CODE: string +write
      REG_ADDRESS_LOC_ADDR_ID: int +write
