# How entities describe their own fields. Every module's `described` methods return these.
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
      editableGroups: list<string> +u -- The actions that may write the field. Empty means all, and null none.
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
      id: int +f
      entityId: string +f
      name: string +anf
      userTypeId: string +an -- The kind of field, such as `string` or `enumeration`.
      xmlId: string +w -- The field's key in an outside system.
      sort: int +w
      isMultiple: bool +w
      isMandatory: bool +w
      showFilter: rest.FilterMatch +w
      showInList: bool +w
      editInList: bool +w
      isSearchable: bool +w
      settings: map<json> +w -- Its keys depend on `userTypeId`.
      editFormLabel: json +w -- One text, or a text for each language.
      listColumnLabel: json +w -- One text, or a text for each language.
      listFilterLabel: json +w -- One text, or a text for each language.
      errorMessage: json -- One text, or a text for each language.
      helpMessage: json -- One text, or a text for each language.
  rest.FilterMatch:
    summary: How the filter above a list matches a custom field.
    enum: { "N": Hidden, I: Exact, E: Mask, S: Substring }
  rest.CustomFieldOption:
    portal: bitrix.rest.enumdto
    summary: One of the choices of a custom list field.
    fields:
      id: int +fs
      entityId: string +f
      fieldId: int +anf
      value: string +wn
      isDefault: bool +w
      sort: int +w
      xmlId: string +w -- The choice's key in an outside system.
