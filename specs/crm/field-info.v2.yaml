# How the classic CRM methods describe a field, and the semantics that stages share.
types:
  crm.FieldInfo:
    summary: The description of one field, as the `fields` methods give it.
    fields:
      type: string -- Such as `string`, `crm_status` or `enumeration`. Applications add their own.
      title: string -- Outside `crm.item.fields`, a custom field has only its code here; use the labels.
      upperName: string -- The name in upper snake case.
      isRequired: bool
      isReadOnly: bool
      isImmutable: bool -- Whether it can be set only when adding.
      isMultiple: bool
      isDynamic: bool -- Whether it is a custom field.
      isDeprecated: bool
      statusType: string -- The `ENTITY_ID` of the dictionary that holds its values.
      items: list<crm.FieldOption> -- The choices of a list field.
      listLabel: string
      formLabel: string
      filterLabel: string
      settings: map<json> -- The keys depend on `type`.
  crm.FieldOption:
    summary: One choice in a list field. Items hold its id.
    fields: { ID: int, VALUE: string }
  crm.SemanticId:
    summary: Whether a stage means that work goes on, has succeeded or has failed.
    enum: { P: Process, S: Success, F: Failure }
