# Pipelines, and the history of items' stages. The stages themselves are in status.v2.yaml.
scope: crm
docs:
  crm.category: api-reference/crm/universal/category/
  crm.stagehistory.list: api-reference/crm/
methods:
  crm.category.add:
    summary: Creates a pipeline for a CRM type.
    effect: write
    params: { entityTypeId: int +required, fields: fields/add +required }
    result: crm.Category
    at: category
  crm.category.get:
    summary: Reads a pipeline.
    effect: read
    params: { entityTypeId: int +required, id: int +required }
    result: crm.Category
    at: category
  crm.category.list:
    summary: Lists the pipelines of a CRM type that the user may read.
    effect: read
    params: { entityTypeId: int +required }
    result: page<crm.Category>
    at: categories
    paging: { style: none }
  crm.category.update:
    summary: Changes a pipeline.
    effect: write
    params: { entityTypeId: int +required, id: int +required, fields: fields +required }
    result: crm.Category
    at: category
  crm.category.delete:
    summary: Deletes a pipeline that holds no items.
    effect: write
    params: { entityTypeId: int +required, id: int +required }
    result: none
  crm.category.fields:
    summary: Describes the fields of a CRM type's pipelines, by name.
    effect: read
    params: { entityTypeId: int +required }
    result: map<crm.FieldInfo>
    at: fields
  crm.stagehistory.list:
    summary: Lists the moves between stages that the items of one CRM type have made.
    docs: crm-stage-history-list
    effect: read
    params: { entityTypeId: int +required, select: select, filter: filter, order: order, start: start }
    result: page<crm.StageMove>
    at: items
    paging: { style: start, key: ID }
    filter: { user-time: true, drops: ["%", "!%", "=%", "!=%"] }
types:
  crm.Category:
    summary: A pipeline.
    fields:
      id: int -- 0 is the default pipeline of deals.
      entityTypeId: int
      name: string +write +required-on-add
      sort: int +write
      isDefault: bool/yn +write -- Deals cannot change it.
      originatorId: string +write -- Deals only.
      originId: string +write -- Deals only.
      isSystem: bool/yn
      code: string
  crm.StageMove:
    summary: One arrival of an item at a stage. Leads and old invoices use the `STATUS` fields, other types the `STAGE` ones.
    fields:
      ID: int +filter +sort
      TYPE_ID: int +filter +sort -- 1 when created, 2 to a working stage, 3 to a final one, 5 to another pipeline.
      OWNER_ID: int +filter +sort -- The item.
      CREATED_TIME: datetime +filter +sort
      CATEGORY_ID: int +filter +sort
      STAGE_ID: string +filter +sort
      STAGE_SEMANTIC_ID: crm.SemanticId +filter +sort
      STATUS_ID: string +filter +sort
      STATUS_SEMANTIC_ID: crm.SemanticId +filter +sort
