scope: user.userfield
docs: api-reference/user/userfields/
methods:
  user.userfield.add:
    summary: Gives users a new custom field and returns its id.
    effect: write
    entity: user.CustomField
    params: { fields: fields/add +required }
    result: int
  user.userfield.update:
    summary: Changes the definition of a custom field of users.
    effect: write
    entity: user.CustomField
    params: { id: int +required, fields: fields +required }
    result: bool
  user.userfield.delete:
    summary: Removes a custom field from users, with all its values.
    effect: write
    params: { id: int +required }
    result: bool
  user.userfield.list:
    summary: Lists the definitions of users' custom fields.
    effect: read
    params: { order: order, filter: filter }
    result: page<user.CustomField>
    paging: { style: none }
    filter:
      dialect: equal
      refuses: [{ values: ["", null], because: the portal drops a condition with an empty value }]

types:
  user.CustomField:
    summary: The definition of a custom field of users. A label or message is one text, or an object of texts by language.
    fields:
      ID: { type: int +filter +sort, param: id }
      ENTITY_ID: string
      FIELD_NAME: string +write-on-add +required-on-add +filter +sort -- The portal makes it upper case and starts it with `UF_USR_`.
      USER_TYPE_ID: user.CustomFieldType +write-on-add +required-on-add +filter +sort
      XML_ID: string +write +filter +sort
      SORT: int +write +filter +sort
      MULTIPLE: bool/yn +write-on-add +filter +sort
      MANDATORY: bool/yn +write +filter +sort
      SHOW_FILTER: { type: user.FilterMode +write +filter +sort, matches: unchecked }
      SHOW_IN_LIST: bool/yn +write +filter +sort
      EDIT_IN_LIST: bool/yn +write +filter +sort
      IS_SEARCHABLE: bool/yn +write +filter +sort
      SETTINGS: map<json> +write -- The keys depend on the field's type.
      LIST: list<user.Choice> +write -- The values of an enumeration.
      LABEL: string +write +input-only -- Stands in for each label and message that is left out.
      EDIT_FORM_LABEL: json +write
      LIST_COLUMN_LABEL: json +write
      LIST_FILTER_LABEL: json +write
      ERROR_MESSAGE: json +write
      HELP_MESSAGE: json +write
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
