# The definitions of custom fields. `get`, `list` and the writes each have their own form of a field's texts.
scope: crm
docs:
  crm.deal.userfield: api-reference/crm/deals/user-defined-fields/
  crm.lead.userfield: api-reference/crm/leads/userfield/
  crm.contact.userfield: api-reference/crm/contacts/userfield/
  crm.company.userfield: api-reference/crm/companies/userfields/
blocks:
  user-field:
    FIELD_NAME: string +write-on-add +required-on-add +filter +sort -- The key on records. The portal puts `UF_CRM_` before a name that lacks it.
    USER_TYPE_ID:
      type: string +write-on-add +required-on-add +filter +sort -- The kind of value, such as `string`, `money` or `enumeration`.
      matches: unchecked
    XML_ID: string +write +filter +sort
    SORT: int +write +filter +sort
    MULTIPLE: bool/yn +write-on-add +filter
    MANDATORY: bool/yn +write +filter
    SHOW_IN_LIST: bool/yn +write +filter
    EDIT_IN_LIST: bool/yn +write +filter
    IS_SEARCHABLE: bool/yn +write +filter
    SETTINGS: map<json> +write -- The keys depend on `USER_TYPE_ID`.
    LIST: list<crm.UserFieldOption> +write -- The choices of an `enumeration`.
  stored-user-field:
    ID: int +filter +sort
    ENTITY_ID: string -- Such as `CRM_DEAL`.
    SHOW_FILTER: { type: crm.FilterMode +filter, matches: unchecked }
templates:
  - each:
      - { type: deal, many: deals }
      - { type: lead, many: leads }
      - { type: contact, many: contacts }
      - { type: company, many: companies }
    methods:
      crm.${type}.userfield.add:
        summary: Creates a custom field for $many and gives its id.
        effect: write
        entity: crm.UserFieldDraft
        params: { fields: fields/add +required }
        result: int
        successor: crm.${type}.field.custom.add
      crm.${type}.userfield.get:
        summary: Reads the definition of a custom field of $many.
        effect: read
        params: { id: int +required }
        result: crm.UserField
        successor: crm.${type}.field.custom.get
      crm.${type}.userfield.list:
        summary: Lists the custom fields of $many. Their texts come only with a filter on `LANG`.
        effect: read
        params: { filter: filter, order: order }
        result: page<crm.ListedUserField>
        filter:
          dialect: equal
          refuses: [{ values: ["", null], because: the portal drops a condition with an empty value }]
        paging: { style: none }
        successor: crm.${type}.field.custom.list
      crm.${type}.userfield.update:
        summary: Changes the definition of a custom field of $many.
        effect: write
        entity: crm.UserFieldDraft
        params: { id: int +required, fields: fields +required }
        result: bool
        successor: crm.${type}.field.custom.update
      crm.${type}.userfield.delete:
        summary: Deletes a custom field of $many, and every value in it.
        effect: write
        params: { id: int +required }
        result: bool
        successor: crm.${type}.field.custom.delete
types:
  crm.UserField:
    summary: The definition of a custom field, with its texts by language code.
    include: [stored-user-field, user-field]
    fields:
      EDIT_FORM_LABEL: map<string>
      LIST_COLUMN_LABEL: map<string>
      LIST_FILTER_LABEL: map<string>
      ERROR_MESSAGE: map<string>
      HELP_MESSAGE: map<string>
  crm.ListedUserField:
    summary: The definition of a custom field, with its texts in one language.
    include: [stored-user-field, user-field]
    fields:
      EDIT_FORM_LABEL: string
      LIST_COLUMN_LABEL: string
      LIST_FILTER_LABEL: string
      ERROR_MESSAGE: string
      HELP_MESSAGE: string
      LANG: string +filter +input-only -- The language to give the texts in.
  crm.UserFieldDraft:
    summary: The definition of a custom field as it is written. Each text is one string, or an object of strings by language code.
    include: [user-field]
    fields:
      SHOW_FILTER: bool/yn +write
      LABEL: string +write-on-add -- Stands in for every text that is not given.
      EDIT_FORM_LABEL: json +write
      LIST_COLUMN_LABEL: json +write
      LIST_FILTER_LABEL: json +write
      ERROR_MESSAGE: json +write
      HELP_MESSAGE: json +write
  crm.UserFieldOption:
    summary: One choice in the definition of a list field.
    fields:
      ID: int +write -- In a write, the choice to change. Without it a new one is made.
      VALUE: string +write
      SORT: int +write
      DEF: bool/yn +write -- Whether new records start with it.
      XML_ID: string +write
      DEL: bool/yn +write +input-only -- Removes the choice.
  crm.FilterMode:
    summary: How the portal's list filter searches a custom field.
    enum: { "N": Hidden, I: Exact, E: Mask, S: Substring }
