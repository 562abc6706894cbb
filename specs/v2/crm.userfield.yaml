# The definitions of custom fields. `get`, `list` and the writes each have their own form of a field's texts.
scope: crm
blocks:
  user-field:
    FIELD_NAME: string +anfs -- The key on records. The portal puts `UF_CRM_` before a name that lacks it.
    USER_TYPE_ID: string +anfs -- The kind of value, such as `string`, `money` or `enumeration`.
    XML_ID: string +wfs
    SORT: int +wfs
    MULTIPLE: bool/yn +af
    MANDATORY: bool/yn +wf
    SHOW_IN_LIST: bool/yn +wf
    EDIT_IN_LIST: bool/yn +wf
    IS_SEARCHABLE: bool/yn +wf
    SETTINGS: map<json> +w -- The keys depend on `USER_TYPE_ID`.
    LIST: list<crm.UserFieldOption> +w -- The choices of an `enumeration`.
  stored-user-field:
    ID: int +fs
    ENTITY_ID: string -- Such as `CRM_DEAL`.
    SHOW_FILTER: crm.FilterMode +f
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
        params: { fields: fields/add +r }
        result: int
        successor: crm.${type}.field.custom.add
      crm.${type}.userfield.get:
        summary: Reads the definition of a custom field of $many.
        effect: read
        params: { id: int +r }
        result: crm.UserField
        successor: crm.${type}.field.custom.get
      crm.${type}.userfield.list:
        summary: Lists the custom fields of $many. Their texts come only with a filter on `LANG`.
        effect: read
        params: { filter: filter, order: order }
        result: page<crm.ListedUserField>
        filter: { dialect: equal }
        paging: { style: none }
        successor: crm.${type}.field.custom.list
      crm.${type}.userfield.update:
        summary: Changes the definition of a custom field of $many.
        effect: write
        entity: crm.UserFieldDraft
        params: { id: int +r, fields: fields +r }
        result: bool
        successor: crm.${type}.field.custom.update
      crm.${type}.userfield.delete:
        summary: Deletes a custom field of $many, and every value in it.
        effect: write
        params: { id: int +r }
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
      LANG: string +fi -- The language to give the texts in.
  crm.UserFieldDraft:
    summary: The definition of a custom field as it is written. Each text is one string, or an object of strings by language code.
    include: [user-field]
    fields:
      SHOW_FILTER: bool/yn +w
      LABEL: string +a -- Stands in for every text that is not given.
      EDIT_FORM_LABEL: json +w
      LIST_COLUMN_LABEL: json +w
      LIST_FILTER_LABEL: json +w
      ERROR_MESSAGE: json +w
      HELP_MESSAGE: json +w
  crm.UserFieldOption:
    summary: One choice in the definition of a list field.
    fields:
      ID: int +w -- In a write, the choice to change. Without it a new one is made.
      VALUE: string +w
      SORT: int +w
      DEF: bool/yn +w -- Whether new records start with it.
      XML_ID: string +w
      DEL: bool/yn +wi -- Removes the choice.
  crm.FilterMode:
    summary: How the portal's list filter searches a custom field.
    enum: { "N": Hidden, I: Exact, E: Mask, S: Substring }
