# The included blocks are in blocks.v2.yaml, and the methods are in per-type-methods.v2.yaml.
types:
  crm.Contact:
    summary: A person. A new one needs `NAME` or `LAST_NAME`.
    crm-type: 3
    custom: [UF_, PARENT_ID_]
    include: [record, client, record-source, record-person, record-multifields, record-address]
    fields:
      TYPE_ID: string +write +filter +sort -- A code of the portal's own dictionary, such as `CLIENT`.
      PHOTO: file/data +write
      EXPORT: bool/yn +write +filter +sort -- Whether exports include it.
      COMPANY_ID: int +write +filter +sort -- The main company.
      COMPANY_IDS: list<int> +write +input-only -- Every company. Read them with `crm.contact.company.items.get`.
      # The list neither returns it nor filters by it.
      ADDRESS_COUNTRY_CODE: { type: string +write +filter +sort, operators: [] }
      FACE_ID: int
      TRACE: string +write-on-add +input-only -- The visit's trace for sales intelligence.
