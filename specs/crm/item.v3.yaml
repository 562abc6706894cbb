# The methods that every kind of CRM item has. Each built-in kind has its record in a file such as deal.v3.yaml.
# `crm::smartprocess` belongs to the smart-process types, so their items live in `crm::smartprocess::item`.
scope: crm
docs:
  crm.deal.field: api-reference/crm/rest-v3/fields/crm-entity-field-*-rest-v3
  crm.lead.field: api-reference/crm/rest-v3/fields/crm-entity-field-*-rest-v3
  crm.contact.field: api-reference/crm/rest-v3/fields/crm-entity-field-*-rest-v3
  crm.company.field: api-reference/crm/rest-v3/fields/crm-entity-field-*-rest-v3
  crm.mycompany.field: api-reference/crm/rest-v3/fields/crm-entity-field-*-rest-v3
  crm.quote.field: api-reference/crm/rest-v3/fields/crm-entity-field-*-rest-v3
  crm.smartinvoice.field: api-reference/crm/rest-v3/fields/crm-entity-field-*-rest-v3
  crm.smartprocess{entityTypeId}.field: api-reference/crm/rest-v3/fields/crm-entity-field-*-rest-v3
field-methods:
  crm.deal: crm.Deal
  crm.lead: crm.Lead
  crm.contact: crm.Contact
  crm.company: crm.Company
  crm.mycompany: crm.MyCompany
  crm.quote: crm.Quote
  crm.smartinvoice: crm.SmartInvoice
methods:
  crm.smartprocess{entityTypeId}.field.list:
    summary: Describes every field of a smart process's items.
    name: crm::smartprocess::item::field::List
    describes: crm.SmartProcess
    effect: read
    params: { select: select }
    result: page<rest.Field>
    at: items
    paging: { style: none }
  crm.smartprocess{entityTypeId}.field.get:
    summary: Describes one field of a smart process's items.
    name: crm::smartprocess::item::field::Get
    describes: crm.SmartProcess
    effect: read
    params: { name: string +required, select: select }
    result: rest.Field
    at: item
templates:
  - each:
      - { type: deal, path: deal, Type: Deal, one: a deal, many: deals }
      - { type: lead, path: lead, Type: Lead, one: a lead, many: leads }
      - { type: contact, path: contact, Type: Contact, one: a contact, many: contacts }
      - { type: company, path: company, Type: Company, one: a client company, many: client companies }
      - { type: mycompany, path: mycompany, Type: MyCompany, one: an own company, many: own companies }
      - { type: quote, path: quote, Type: Quote, one: a quote, many: quotes }
      - { type: smartinvoice, path: smartinvoice, Type: SmartInvoice, one: an invoice, many: invoices }
      - type: smartprocess{entityTypeId}
        path: smartprocess::item
        Type: SmartProcess
        one: an item of a smart process
        many: items of a smart process
    docs:
      crm.${type}: api-reference/crm/rest-v3/items/crm-entity-*-rest-v3
    methods:
      crm.${type}.add:
        summary: Creates $one and gives its id.
        name: crm::${path}::Add
        effect: write
        entity: crm.$Type
        params: { fields: fields/add +required }
        result: int
        at: id
      crm.${type}.get:
        summary: Reads the selected fields of $one.
        name: crm::${path}::Get
        effect: read
        params: { id: int +required, select: select }
        result: crm.$Type
        at: item
        default-select: [id]
      crm.${type}.list:
        summary: Lists the $many that the user may see.
        name: crm::${path}::List
        effect: read
        params: { select: select, filter: filter, order: order, pagination: pagination }
        result: page<crm.$Type>
        at: items
        paging: { style: offset, size: 1000, key: id }
        default-select: [id]
      crm.${type}.update:
        summary: Changes the given fields of $one.
        name: crm::${path}::Update
        effect: write
        entity: crm.$Type
        params: { id: int +required, fields: fields +required }
        result: bool
        at: result
      crm.${type}.delete:
        summary: Deletes $one.
        name: crm::${path}::Delete
        effect: write
        entity: crm.$Type
        params: { id: int +required }
        result: bool
        at: result
      crm.${type}.aggregate:
        summary: Counts the $many that match a filter. A count of `id` is the only function that CRM accepts.
        name: crm::${path}::Aggregate
        effect: read
        entity: crm.$Type
        params: { select: aggregate +required, filter: filter }
        result: aggregates
        at: result
      crm.${type}.copy:
        summary: Duplicates $one, with any given fields changed, and gives the new id.
        name: crm::${path}::Copy
        effect: write
        entity: crm.$Type
        params: { id: int +required, fields: fields }
        result: int
        at: id
      crm.${type}.addfieldvalue:
        summary: Appends one value to a multiple field of $one. A duplicate is an error.
        docs: crm-entity-add-field-value-rest-v3
        name: crm::${path}::AddFieldValue
        effect: write
        params: &field-value
          id: int +required
          fieldName: string +required -- A list of ids, `phone`, `email`, `web`, `im` or a multiple custom field.
          value: json +required -- One element, in the form that the field is written in.
        result: bool
        at: result
      crm.${type}.deletefieldvalue:
        summary: Takes one value out of a multiple field of $one. A value that is not there is an error.
        docs: crm-entity-delete-field-value-rest-v3
        name: crm::${path}::DeleteFieldValue
        effect: write
        params: *field-value
        result: bool
        at: result

  - each:
      - { type: deal, path: deal, one: a deal }
      - { type: lead, path: lead, one: a lead }
      - { type: quote, path: quote, one: a quote }
      - { type: smartinvoice, path: smartinvoice, one: an invoice }
      - { type: "smartprocess{entityTypeId}", path: "smartprocess::item", one: an item of a smart process }
    docs: api-reference/crm/rest-v3/items/crm-entity-set-primary-contact-rest-v3
    methods:
      crm.${type}.setprimarycontact:
        summary: Makes a linked contact the main one of $one. It shows in `contactId`; `contactsId` keeps its order.
        name: crm::${path}::SetPrimaryContact
        effect: write
        params: { id: int +required, contactId: int +required }
        result: bool
        at: result
types:
  crm.SmartProcess:
    summary: An item of a smart process. The type's settings decide which of these fields it really has.
    crm-type: "{entityTypeId}"
    per-type: true
    custom: [UF_, related]
    include: [item, stage, moved, refused-semantic, amount, contacts, company, my-company, dates, observers, source, sales-parents]
    fields:
      title: string +write +filter +sort
      xmlId: string +write +filter +sort -- Its id in an outside system.
      categoryId: int +write +filter +sort -- The pipeline.
      category: crm.Category
      taxValue: decimal +filter +sort
      relatedLeadId: int +write +filter
      relatedLead: crm.Lead +join
      relatedSmartInvoiceId: int +write +filter
      relatedSmartInvoice: crm.SmartInvoice +join
      closed: bool +unselectable
