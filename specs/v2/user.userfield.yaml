scope: user.userfield
methods:
  user.userfield.add:
    summary: Gives users a new custom field and returns its id.
    effect: write
    entity: user.CustomField
    params: { fields: fields/add +r }
    result: int
  user.userfield.update:
    summary: Changes the definition of a custom field of users.
    effect: write
    entity: user.CustomField
    params: { id: int +r, fields: fields +r }
    result: bool
  user.userfield.delete:
    summary: Removes a custom field from users, with all its values.
    effect: write
    params: { id: int +r }
    result: bool
  user.userfield.list:
    summary: Lists the definitions of users' custom fields.
    effect: read
    params: { order: order, filter: filter }
    result: page<user.CustomField>
    paging: { style: none }
    filter: { dialect: equal }

types:
  user.CustomField:
    summary: The definition of a custom field of users. A label or message is one text, or an object of texts by language.
    fields:
      ID: { type: int +fs, param: id }
      ENTITY_ID: string
      FIELD_NAME: string +anfs -- The portal makes it upper case and starts it with `UF_USR_`.
      USER_TYPE_ID: user.CustomFieldType +anfs
      XML_ID: string +wfs
      SORT: int +wfs
      MULTIPLE: bool/yn +afs
      MANDATORY: bool/yn +wfs
      SHOW_FILTER: user.FilterMode +wfs
      SHOW_IN_LIST: bool/yn +wfs
      EDIT_IN_LIST: bool/yn +wfs
      IS_SEARCHABLE: bool/yn +wfs
      SETTINGS: map<json> +w -- The keys depend on the field's type.
      LIST: list<user.Choice> +w -- The values of an enumeration.
      LABEL: string +wi -- Stands in for each label and message that is left out.
      EDIT_FORM_LABEL: json +w
      LIST_COLUMN_LABEL: json +w
      LIST_FILTER_LABEL: json +w
      ERROR_MESSAGE: json +w
      HELP_MESSAGE: json +w
  user.CustomFieldType:
    summary: What a custom field holds. Apps add types of their own.
    enum:
      string: String
      integer: Integer
      double: Double
      date: Date
      datetime: DateTime
      boolean: Boolean
      file: File
      enumeration: Enumeration
      url: Url
      address: Address
      money: Money
      iblock_section: IblockSection
      iblock_element: IblockElement
      employee: Employee
      crm: Crm
      crm_status: CrmStatus
  user.FilterMode:
    summary: Whether list filters offer a field. Write `Shown`; replies say how it is matched.
    enum: { "N": Hidden, "Y": Shown, "I": Exact, "E": Pattern, "S": Substring }
  user.Choice:
    summary: One value of an enumeration.
    fields:
      ID: int
      VALUE: string
      SORT: int
      DEF: { type: bool/yn, name: is_default }
      XML_ID: string
