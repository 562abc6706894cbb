# CRM dictionaries, which hold the stages of every pipeline as well as sources, industries and the like.
scope: crm
docs:
  crm.status: api-reference/crm/status/
  crm.dealcategory.stage.list: api-reference/crm/outdated/category-old/
methods:
  crm.status.add:
    summary: Adds an entry to a dictionary and gives its id.
    effect: write
    entity: crm.Status
    params: { fields: fields/add +required }
    result: int
  crm.status.get:
    summary: Reads an entry of a dictionary.
    effect: read
    params: { id: int +required }
    result: crm.Status
  crm.status.list:
    summary: Lists the entries of every dictionary, or of the one that the filter names.
    effect: read
    params: { filter: filter, order: order }
    result: page<crm.Status>
    filter:
      dialect: equal
      refuses: [{ values: ["", null], because: the portal drops a condition with an empty value }]
    paging: { style: none }
  crm.status.update:
    summary: Changes an entry of a dictionary.
    effect: write
    entity: crm.Status
    params: { id: int +required, fields: fields +required }
    result: bool
  crm.status.delete:
    summary: Deletes an entry of a dictionary.
    effect: write
    params: { id: int +required, params: crm.StatusDeleteOptions }
    result: bool
  crm.status.fields:
    summary: Describes the fields of dictionary entries, by name.
    effect: read
    result: map<crm.FieldInfo>
  crm.status.entity.types:
    summary: Gives the dictionaries themselves.
    effect: read
    result: list<crm.Dictionary>
  crm.status.entity.items:
    summary: Gives the entries of one dictionary in brief, in their order.
    effect: read
    params: { entityId: string +required }
    result: list<crm.BriefStatus>
  crm.dealcategory.stage.list:
    summary: Gives the stages of one deal pipeline in brief. Without `id` it is the default pipeline.
    docs: crm-deal-category-stage-list
    effect: read
    params: { id: int }
    result: list<crm.BriefStatus>
    successor: crm.deal.category.stage.list
types:
  crm.Status:
    summary: An entry of a CRM dictionary, such as a stage or a source.
    fields:
      ID: int +filter +sort
      ENTITY_ID: string +write-on-add +required-on-add +filter +sort -- The dictionary, such as `SOURCE` or `DEAL_STAGE_1`.
      STATUS_ID: string +write-on-add +required-on-add +filter +sort -- The code that items hold.
      NAME: { type: string +write +required-on-add +filter +sort, matches: more }
      NAME_INIT: string -- The name that a system entry began with.
      SORT: int +write +filter +sort
      SYSTEM: bool/yn +filter +sort
      CATEGORY_ID: int +write-on-add +filter +sort -- A stage's pipeline.
      COLOR: string +write
      SEMANTICS: crm.SemanticId +write-on-add +filter +sort -- Absent on a working stage.
      EXTRA: crm.StatusExtra
  crm.StatusExtra:
    summary: More about an entry that is a stage.
    fields:
      SEMANTICS: string -- Such as `process`, `success` or `failure`.
      COLOR: string
  crm.BriefStatus:
    summary: The code, name and place of a dictionary entry.
    fields: { STATUS_ID: string, NAME: string, SORT: int }
  crm.StatusDeleteOptions:
    summary: How to delete a dictionary entry.
    fields:
      FORCED: bool/yn -- Deletes it even if it is a system entry.
  crm.Dictionary:
    summary: A CRM dictionary. Those that hold stages say whose they are.
    fields:
      ID: string -- The `ENTITY_ID` of its entries.
      NAME: string
      PARENT_ID: string
      ENTITY_TYPE_ID: int
      PREFIX: string -- What its stages' codes start with.
      SEMANTIC_INFO: crm.KeyStages
      FIELD_ATTRIBUTE_SCOPE: string
      IS_ENABLED: bool
      CATEGORY_ID: int
      CATEGORY_NAME: string
      CATEGORY_SORT: int
      IS_DEFAULT_CATEGORY: bool
  crm.KeyStages:
    summary: The codes of the first, the successful and the failed stage of a pipeline.
    fields: { START_FIELD: string, FINAL_SUCCESS_FIELD: string, FINAL_UNSUCCESS_FIELD: string, FINAL_SORT: int }
