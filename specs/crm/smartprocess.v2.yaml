# Smart processes. These methods go by a type's `id`, which is not its `entityTypeId`.
scope: crm
docs: api-reference/crm/universal/user-defined-object-types/
blocks:
  type-settings:
    entityTypeId: int +write-on-add +filter +sort -- The number that the item methods take.
    title: string +write +required-on-add +filter +sort
    code: string +write +filter +sort
    customSectionId: int +write +filter +sort -- Its digital workplace.
    isSetOpenPermissions: bool/yn +write +filter +sort -- Whether new pipelines are open to everyone.
    isCategoriesEnabled: bool/yn +write +filter +sort
    isStagesEnabled: bool/yn +write +filter +sort
    isBeginCloseDatesEnabled: bool/yn +write +filter +sort
    isClientEnabled: bool/yn +write +filter +sort
    isUseInUserfieldEnabled: bool/yn +write +filter +sort
    isLinkWithProductsEnabled: bool/yn +write +filter +sort
    isMycompanyEnabled: bool/yn +write +filter +sort
    isDocumentsEnabled: bool/yn +write +filter +sort
    isSourceEnabled: bool/yn +write +filter +sort
    isObserversEnabled: bool/yn +write +filter +sort
    isRecyclebinEnabled: bool/yn +write +filter +sort
    isAutomationEnabled: bool/yn +write +filter +sort
    isBizProcEnabled: bool/yn +write +filter +sort
methods:
  crm.type.add:
    summary: Creates a smart process.
    effect: write
    entity: crm.TypeDraft
    params: { fields: fields/add +required }
    result: crm.Type
    at: type
    successor: crm.smartprocess.add
  crm.type.get:
    summary: Reads the settings of a smart process by its `id`.
    effect: read
    params: { id: int +required }
    result: crm.Type
    at: type
    successor: crm.smartprocess.get
  crm.type.getByEntityTypeId:
    summary: Reads the settings of a smart process by its `entityTypeId`.
    effect: read
    params: { entityTypeId: int +required }
    result: crm.Type
    at: type
    successor: crm.smartprocess.get
  crm.type.list:
    summary: Lists the smart processes, without their links. It is for CRM administrators only.
    effect: read
    params: { filter: filter, order: order, start: start }
    result: page<crm.Type>
    at: types
    filter:
      dialect: logic
      refuses: [{ fields: [createdTime, updatedTime], except: [null], because: the portal does not read a time in this filter }]
    paging: { style: start, key: id }
    successor: crm.smartprocess.list
  crm.type.update:
    summary: Changes the given settings of a smart process.
    effect: write
    entity: crm.TypeDraft
    params: { id: int +required, fields: fields +required }
    result: crm.Type
    at: type
    successor: crm.smartprocess.update
  crm.type.delete:
    summary: Deletes a smart process that has no items.
    effect: write
    params: { id: int +required }
    result: none
    successor: crm.smartprocess.delete
  crm.type.fields:
    summary: Describes the settings of smart processes, by name.
    effect: read
    result: map<crm.FieldInfo>
    at: fields
    successor: crm.smartprocess.field.list
types:
  crm.Type:
    summary: A smart process, which is a kind of CRM item that the portal's users have defined.
    include: [type-settings]
    fields:
      id: int +filter +sort -- The number in the names of its custom fields.
      createdBy: int +filter +sort
      updatedBy: int +filter +sort
      createdTime: datetime +filter +sort
      updatedTime: datetime +filter +sort
      isPaymentsEnabled: bool/yn +filter +sort
      isCountersEnabled: bool/yn +filter +sort
      isRecurringEnabled: bool/yn
      isInitialized: bool/yn -- Whether the portal has finished setting it up.
      relations: crm.TypeRelations
      linkedUserFields: map<bool/yn> -- Which fields of tasks and events may point at its items.
      customSections: list<json>
  crm.TypeRelations:
    summary: The types above and below a smart process.
    fields: { parent: list<crm.TypeRelation>, child: list<crm.TypeRelation> }
  crm.TypeRelation:
    summary: A link from a smart process to another CRM type.
    fields:
      entityTypeId: int
      isChildrenListEnabled: bool/yn -- Whether the parent's page lists its children.
      isPredefined: bool/yn
  crm.TypeDraft:
    summary: The settings of a smart process as they are written.
    include: [type-settings]
    fields:
      relations: crm.NewTypeRelations +write
      linkedUserFields: map<crm.Switch> +write -- Keyed like `TASKS_TASK|UF_CRM_TASK`.
      isExternal: bool/yn +write -- Whether it lives in a digital workplace rather than in CRM.
      customSections: list<json> +write
  crm.NewTypeRelations:
    summary: The types to put above and below a smart process.
    fields: { parent: list<crm.NewTypeRelation>, child: list<crm.NewTypeRelation> }
  crm.NewTypeRelation:
    summary: A link to make from a smart process to another CRM type.
    fields:
      entityTypeId: int +required
      isChildrenListEnabled: crm.Switch -- Whether the parent's page lists its children.
  crm.Switch:
    summary: A setting that the portal takes only as the text `true` or `false`.
    enum: { "true": "On", "false": "Off" }
