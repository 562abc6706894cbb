# How entities describe their own fields. Every module's `field-methods` methods return these.
types:
  rest.Field:
    portal: bitrix.rest.dtofielddto
    summary: What a portal says about one field of an entity.
    fields:
      name: string
      type: rest.FieldType
      title: string
      description: string
      validationRules: list<rest.ValidationRule>
      requiredGroups: list<string> -- The actions that require the field, such as `add`. Empty means all, and null none.
      editableGroups: list<string> +undeclared -- The actions that may write the field. Empty means all, and null none.
      filterable: bool
      sortable: bool
      editable: bool
      multiple: bool
      elementType: string
  rest.FieldType:
    summary: The kind of value that a field holds. Outside CRM, dates, enums and relations are all `object`.
    enum: [int, float, string, bool, array, object, date, date-time]
  rest.ValidationRule:
    summary: A check that a written value must pass.
    fields:
      name: string
      parameters: map<json> -- The check's settings, such as `max` for `Length`.
  rest.CustomField:
    portal: bitrix.rest.customdto
    summary: The definition of a field that a portal has added to an entity.
    fields:
      id: int +filter
      entityId: string +filter
      name: string +write-on-add +required-on-add +filter
      userTypeId: string +write-on-add +required-on-add -- The kind of field, such as `string` or `enumeration`.
      xmlId: string +write -- The field's key in an outside system.
      sort: int +write
      isMultiple: bool +write
      isMandatory: bool +write
      showFilter: rest.FilterMatch +write
      showInList: bool +write
      editInList: bool +write
      isSearchable: bool +write
      settings: map<json> +write -- Its keys depend on `userTypeId`.
      editFormLabel: json +write -- One text, or a text for each language.
      listColumnLabel: json +write -- One text, or a text for each language.
      listFilterLabel: json +write -- One text, or a text for each language.
      errorMessage: json -- One text, or a text for each language.
      helpMessage: json -- One text, or a text for each language.
  rest.FilterMatch:
    summary: How the filter above a list matches a custom field.
    enum: { "N": Hidden, I: Exact, E: Mask, S: Substring }
  rest.CustomFieldOption:
    portal: bitrix.rest.enumdto
    summary: One of the choices of a custom list field.
    fields:
      id: int +filter +sort
      entityId: string +filter
      fieldId: int +write-on-add +required-on-add +filter
      value: string +write +required-on-add
      isDefault: bool +write
      sort: int +write
      xmlId: string +write -- The choice's key in an outside system.
