# The definitions of custom fields, and the options of list fields. Own companies share those of companies.
scope: crm
templates:
  - each:
      - { type: deal, many: deals }
      - { type: lead, many: leads }
      - { type: contact, many: contacts }
      - { type: company, many: companies }
      - { type: quote, many: quotes }
      - { type: smartinvoice, many: invoices }
      - { type: "smartprocess{entityTypeId}", many: a smart process }
    docs:
      crm.${type}: api-reference/crm/rest-v3/fields/crm-entity-*-rest-v3
    methods:
      crm.${type}.field.custom.add:
        summary: Creates a custom field for $many. List and file fields need the classic API.
        effect: write
        entity: crm.CustomFieldDraft
        params: { fields: fields/add +required }
        result: crm.CustomField
        at: item
      crm.${type}.field.custom.get:
        summary: Reads the definition of a custom field of $many.
        effect: read
        params: { id: int +required, select: select }
        result: crm.CustomField
        at: item
      crm.${type}.field.custom.list:
        summary: Lists the custom fields of $many. A user who may not edit CRM settings gets no rows and no error.
        effect: read
        params: { select: select, filter: filter, order: order, pagination: pagination }
        result: page<crm.CustomField>
        at: items
        paging: { style: offset, size: 50 }
      crm.${type}.field.custom.update:
        summary: Changes the definition of a custom field of $many.
        effect: write
        entity: crm.CustomFieldDraft
        params: { id: int +required, fields: fields +required }
        result: crm.CustomField
        at: item
      crm.${type}.field.custom.delete:
        summary: Deletes a custom field of $many, and every value in it.
        effect: write
        params: { id: int +required }
        result: bool
        at: result
      crm.${type}.field.custom.enum.add:
        summary: Adds an option to a list field of $many.
        effect: write
        params: { fields: fields/add +required }
        result: crm.CustomFieldOption
        at: item
      crm.${type}.field.custom.enum.get:
        summary: Reads an option of a list field of $many.
        effect: read
        params: { id: int +required, select: select }
        result: crm.CustomFieldOption
        at: item
      crm.${type}.field.custom.enum.list:
        summary: Lists the options of one list field of $many.
        effect: read
        params: { filter: filter, select: select, order: order, pagination: pagination }
        result: page<crm.CustomFieldOption>
        at: items
        filter: { dialect: bare, required: [fieldId] }
        paging: { style: offset, size: 50 }
      crm.${type}.field.custom.enum.update:
        summary: Changes an option of a list field of $many.
        effect: write
        params: { id: int +required, fields: fields +required }
        result: crm.CustomFieldOption
        at: item
      crm.${type}.field.custom.enum.delete:
        summary: Deletes an option of a list field of $many.
        effect: write
        params: { id: int +required }
        result: bool
        at: result

types:
  crm.CustomField:
    summary: The definition of a custom field. Its texts are in the portal's default language.
    fields:
      id: int +filter +sort
      entityId: string +filter -- Such as `CRM_DEAL`. In `CRM_19` the number is the classic id of a smart process.
      name: string +write-on-add +required-on-add +filter +sort -- The key on items, starting with `UF_`.
      userTypeId: string +write-on-add +required-on-add -- The kind of value, such as `string`, `money` or `employee`.
      xmlId: string +write
      sort: int +write
      isMultiple: bool +write-on-add
      isMandatory: bool +write
      showFilter: crm.FilterMode +write
      showInList: bool +write
      editInList: bool +write
      isSearchable: bool +write
      settings: map<json> +write -- The keys depend on `userTypeId`. Writing resets those left out.
      editFormLabel: string
      listColumnLabel: string
      listFilterLabel: string
      errorMessage: string
      helpMessage: string
  crm.CustomFieldDraft:
    summary: The definition of a custom field as it is written, with its texts by language code.
    include: [crm.CustomField]
    omit: [id, entityId, editFormLabel, listColumnLabel, listFilterLabel, errorMessage, helpMessage]
    fields:
      editFormLabel: map<string> +write
      listColumnLabel: map<string> +write
      listFilterLabel: map<string> +write
      errorMessage: map<string> +write
      helpMessage: map<string> +write
  crm.FilterMode:
    summary: How the portal's list filter searches a custom field.
    enum: { "N": Hidden, I: Exact, E: Mask, S: Substring }
  crm.CustomFieldOption:
    summary: One choice in a list field. Items hold its id.
    fields:
      id: int +sort
      fieldId: int +write-on-add +required-on-add +filter
      value: string +write +required-on-add -- The text that users see.
      isDefault: bool +write -- Setting it does not clear it on the other options.
      sort: int +write +sort
      xmlId: string +write
