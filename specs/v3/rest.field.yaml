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
