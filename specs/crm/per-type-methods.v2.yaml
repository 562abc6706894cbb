# The methods of deals, leads, contacts and companies. Each record has a file of its own, such as deal.v2.yaml.
# These methods read their parameters' names in either case; each is written as its manual page sends it.
scope: crm
docs:
  crm.deal: api-reference/crm/deals/
  crm.deal.contact: api-reference/crm/deals/contacts/
  crm.lead: api-reference/crm/leads/
  crm.lead.contact: api-reference/crm/leads/management-communication/
  crm.contact: api-reference/crm/contacts/
  crm.contact.company: api-reference/crm/contacts/company/
  crm.company: api-reference/crm/companies/
  crm.company.contact: api-reference/crm/companies/contacts/
templates:
  - each:
      - { type: deal, Type: Deal, many: deals, fields: FIELDS, params: PARAMS, Options: AddOptions }
      - { type: lead, Type: Lead, many: leads, fields: fields, params: params, Options: AddOptions }
      - { type: contact, Type: Contact, many: contacts, fields: FIELDS, params: PARAMS, Options: ClientAddOptions }
      - { type: company, Type: Company, many: companies, fields: fields, params: params, Options: ClientAddOptions }
    methods:
      crm.${type}.add:
        summary: Creates a $type and gives its id.
        effect: write
        entity: crm.$Type
        params:
          $fields: fields/add +required
          $params: crm.$Options
        result: int
        successor: crm.${type}.add
      crm.${type}.get:
        summary: Reads a $type, with its custom fields.
        effect: read
        params: { ID: int +required }
        result: crm.$Type
        successor: crm.${type}.get
      crm.${type}.fields:
        summary: Describes the fields of $many, by name.
        effect: read
        result: map<crm.FieldInfo>
        successor: crm.${type}.field.list

  - each:
      - { type: deal, Type: Deal, many: deals, id: ID, fields: FIELDS, params: PARAMS, select: SELECT, filter: FILTER, order: ORDER }
      - { type: lead, Type: Lead, many: leads, id: id, fields: fields, params: params, select: select, filter: filter, order: order }
      - { type: contact, Type: Contact, many: contacts, id: ID, fields: FIELDS, params: PARAMS, select: SELECT, filter: FILTER, order: ORDER }
      - { type: company, Type: Company, many: companies, id: ID, fields: FIELDS, params: PARAMS, select: SELECT, filter: FILTER, order: ORDER }
    methods:
      crm.${type}.list:
        summary: Lists the $many that the user may see.
        effect: read
        params:
          $select: select
          $filter: filter
          $order: order
          start: start
        result: page<crm.$Type>
        paging: { style: start, key: ID }
        custom-on-request: true
        filter:
          # With null, a condition on a custom field misses the records that have never had a value.
          null-as-empty: true
          refuses:
            - { custom: false, prefixes: ["!%", "!=%"], because: the portal ignores the negation of a text search }
            - { prefixes: ["%", "=%"], values: [""], because: the portal takes an empty search for a search for empty fields }
            - fields: [STAGE_ID, STATUS_ID, TYPE_ID, SOURCE_ID, HONORIFIC, COMPANY_TYPE, INDUSTRY, EMPLOYEES]
              prefixes: ["%", "=%"]
              because: the portal compares this code whole; list the codes with `is_in`
            - fields: [PHONE, EMAIL]
              values: ["", null]
              because: the portal drops the condition; use `HAS_PHONE` or `HAS_EMAIL`
            - { fields: [PHONE, EMAIL], characters: "%", because: the portal removes `%` from the text }
            - { fields: [IS_RECURRING], prefixes: ["!="], except: [true], because: &templates the portal hides templates unless it is asked with `eq` }
            - { fields: [IS_RECURRING], prefixes: ["@"], values: [true], because: *templates }
            - { fields: [IS_RECURRING], prefixes: ["!@"], except: [true], because: *templates }
            - { fields: [IS_RECURRING], values: [null], because: *templates }
        successor: crm.${type}.list
      crm.${type}.update:
        summary: Changes the given fields of a $type.
        effect: write
        entity: crm.$Type
        params:
          $id: int +required
          $fields: fields +required
          $params: crm.UpdateOptions
        result: bool
        successor: crm.${type}.update
      crm.${type}.delete:
        summary: Deletes a $type, with its activities and history.
        effect: write
        params:
          $id: int +required
        result: bool
        successor: crm.${type}.delete

  - each:
      - { type: deal, other: contact, others: contacts, Other: Contact }
      - { type: lead, other: contact, others: contacts, Other: Contact }
      - { type: company, other: contact, others: contacts, Other: Contact }
      - { type: contact, other: company, others: companies, Other: Company }
    methods:
      crm.${type}.${other}.add:
        summary: Links a $other to a $type. Gives false if they were linked already.
        effect: write
        params:
          id: int +required
          fields: crm.New${Other}Link +required
        result: bool
        successor: crm.${type}.addfieldvalue
      crm.${type}.${other}.delete:
        summary: Unlinks a $other from a $type. Gives false if they were not linked.
        effect: write
        params:
          id: int +required
          fields: crm.${Other}Key +required
        result: bool
        successor: crm.${type}.deletefieldvalue
      crm.${type}.${other}.fields:
        summary: Describes the fields of a link from a $type to a $other.
        effect: read
        result: map<crm.FieldInfo>
      crm.${type}.${other}.items.get:
        summary: Gives the links from a $type to its $others.
        effect: read
        params: { id: int +required }
        result: list<crm.${Other}Link>
      crm.${type}.${other}.items.set:
        summary: Replaces the $others of a $type.
        effect: write
        params:
          id: int +required
          items: list<crm.New${Other}Link> +required
        result: bool
      crm.${type}.${other}.items.delete:
        summary: Unlinks every $other from a $type.
        effect: write
        params: { id: int +required }
        result: bool

  - each:
      - { other: contact, Other: Contact, KEY: CONTACT_ID }
      - { other: company, Other: Company, KEY: COMPANY_ID }
    types:
      crm.${Other}Key:
        summary: Names a linked $other.
        fields:
          $KEY: int +required
      crm.New${Other}Link:
        summary: A link to a $other, as it is written.
        fields:
          $KEY: int +required
          SORT: int
          IS_PRIMARY: bool/yn
      crm.${Other}Link:
        summary: A link to a $other.
        fields:
          $KEY: int
          SORT: int
          IS_PRIMARY: bool/yn
          ROLE_ID: int

  - each: [{ type: deal }, { type: lead }]
    methods:
      crm.${type}.productrows.get:
        summary: Gives the product rows of a $type.
        effect: read
        params: { id: int +required }
        result: list<crm.ProductRow>
        successor: crm.${type}.productrow.list
      crm.${type}.productrows.set:
        summary: Replaces every product row of a $type.
        effect: write
        params: { id: int +required, rows: list<crm.NewProductRow> +required }
        result: bool
        successor: crm.${type}.productrow.replace

types:
  crm.AddOptions:
    summary: What else happens when a deal or a lead is created.
    fields:
      REGISTER_SONET_EVENT: bool/yn -- Whether to post to the feed and notify whoever is responsible.
  crm.ClientAddOptions:
    summary: What else happens when a contact or a company is created.
    include: [crm.AddOptions]
    fields:
      IMPORT: bool/yn -- Allows setting who created and changed it, and when.
  crm.UpdateOptions:
    summary: What else happens when a record is changed.
    include: [crm.AddOptions]
    fields:
      REGISTER_HISTORY_EVENT: bool/yn -- Whether the change goes into the record's history.
  crm.NewProductRow:
    summary: One line in a new set of product rows of a deal or a lead.
    fields:
      PRODUCT_ID: int -- The catalog's product; 0 for a line of free text.
      PRODUCT_NAME: string
      PRICE: decimal -- For one unit, after discount and tax.
      PRICE_EXCLUSIVE: decimal -- After discount, before tax.
      PRICE_NETTO: decimal -- Before discount and tax.
      PRICE_BRUTTO: decimal -- Before discount, after tax.
      QUANTITY: decimal
      DISCOUNT_TYPE_ID: int -- 1 to use `DISCOUNT_SUM`, 2 to use `DISCOUNT_RATE`.
      DISCOUNT_RATE: decimal -- A percentage.
      DISCOUNT_SUM: decimal
      TAX_RATE: decimal -- A percentage.
      TAX_INCLUDED: bool/yn
      MEASURE_CODE: int
      MEASURE_NAME: string
      SORT: int
  crm.ProductRow:
    summary: One line of goods or services on a deal or a lead.
    include: [crm.NewProductRow]
    fields:
      ID: int
      OWNER_ID: int
      OWNER_TYPE: string -- `D` or `L`.
      ORIGINAL_PRODUCT_NAME: string -- The name in the catalog.
      PRODUCT_DESCRIPTION: string
      PRICE_ACCOUNT: decimal -- `PRICE` in the currency of reports.
      CUSTOMIZED: bool/yn
      XML_ID: string
      TYPE: int -- The type of the catalog's product.
      STORE_ID: int
      RESERVE_ID: int
      RESERVE_QUANTITY: decimal
      DATE_RESERVE_END: date
