# Pipelines, and the history of items' stages. The stages themselves are in crm.status.yaml.
scope: crm
methods:
  crm.category.add:
    summary: Creates a pipeline for a CRM type.
    effect: write
    params: { entityTypeId: int +r, fields: fields/add +r }
    result: crm.Category
    at: category
  crm.category.get:
    summary: Reads a pipeline.
    effect: read
    params: { entityTypeId: int +r, id: int +r }
    result: crm.Category
    at: category
  crm.category.list:
    summary: Lists the pipelines of a CRM type that the user may read.
    effect: read
    params: { entityTypeId: int +r }
    result: page<crm.Category>
    at: categories
    paging: { style: none }
  crm.category.update:
    summary: Changes a pipeline.
    effect: write
    params: { entityTypeId: int +r, id: int +r, fields: fields +r }
    result: crm.Category
    at: category
  crm.category.delete:
    summary: Deletes a pipeline that holds no items.
    effect: write
    params: { entityTypeId: int +r, id: int +r }
    result: none
  crm.category.fields:
    summary: Describes the fields of a CRM type's pipelines, by name.
    effect: read
    params: { entityTypeId: int +r }
    result: map<crm.FieldInfo>
    at: fields
  crm.stagehistory.list:
    summary: Lists the moves between stages that the items of one CRM type have made.
    effect: read
    params: { entityTypeId: int +r, select: select, filter: filter, order: order, start: start }
    result: page<crm.StageMove>
    at: items
    paging: { style: start, key: ID }
types:
  crm.Category:
    summary: A pipeline.
    fields:
      id: int -- 0 is the default pipeline of deals.
      entityTypeId: int
      name: string +wn
      sort: int +w
      isDefault: bool/yn +w -- Deals cannot change it.
      originatorId: string +w -- Deals only.
      originId: string +w -- Deals only.
      isSystem: bool/yn
      code: string
  crm.StageMove:
    summary: One arrival of an item at a stage. Leads and old invoices use the `STATUS` fields, other types the `STAGE` ones.
    fields:
      ID: int +fs
      TYPE_ID: int +fs -- 1 when created, 2 to a working stage, 3 to a final one, 5 to another pipeline.
      OWNER_ID: int +fs -- The item.
      CREATED_TIME: datetime +fs
      CATEGORY_ID: int +fs
      STAGE_ID: string +fs
      STAGE_SEMANTIC_ID: crm.SemanticId +fs
      STATUS_ID: string +fs
      STATUS_SEMANTIC_ID: crm.SemanticId +fs
