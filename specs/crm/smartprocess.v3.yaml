# The smart-process types themselves. Their items are in item.v3.yaml.
scope: crm
docs:
  crm.smartprocess: api-reference/crm/rest-v3/smart-process-types/crm-smart-process-*-rest-v3
field-methods:
  crm.smartprocess: crm.SmartProcessType
methods:
  crm.smartprocess.add:
    summary: Creates a smart process and gives its `entityTypeId`.
    effect: write
    entity: crm.SmartProcessType
    params: { fields: fields/add +required }
    result: int
    at: id
  crm.smartprocess.get:
    summary: Reads the settings of a smart process.
    effect: read
    params: { entityTypeId: int +required, select: select }
    result: crm.SmartProcessType
    at: item
  crm.smartprocess.list:
    summary: Lists the smart processes that the user has access to.
    effect: read
    params: { select: select, filter: filter, order: order, pagination: pagination }
    result: page<crm.SmartProcessType>
    at: items
    paging: { style: offset, size: 1000, key: entityTypeId }
  crm.smartprocess.update:
    summary: Changes the given settings of a smart process.
    effect: write
    entity: crm.SmartProcessType
    params: { entityTypeId: int +required, fields: fields +required }
    result: bool
    at: result
  crm.smartprocess.delete:
    summary: Deletes a smart process that has no items.
    effect: write
    params: { entityTypeId: int +required }
    result: bool
    at: result
types:
  crm.SmartProcessType:
    summary: A smart process, which is a kind of CRM item that the portal's users have defined.
    fields:
      entityTypeId: int +filter +sort -- The number in the names of its items' methods.
      title: string +write +required-on-add +filter +sort
      code: string +write +filter +sort
      description: string +write
      createdBy: int +filter +sort
      updatedBy: int +filter +sort
      createdTime: datetime +filter +sort
      updatedTime: datetime +filter +sort
      primaryCustomSectionId: int +write +filter +sort -- Its main digital workplace.
      customSectionIds: list<int> +write -- Its digital workplaces. Writing replaces the list.
      daysBeforeClose: int +write +filter +sort -- How long a new item is given, up to 365.
      startCatalogFormId: int +write +filter +sort -- The CRM form that starts it from the workflow catalog.
      isSetOpenPermissions: bool +write +filter +sort -- Whether new pipelines are open to everyone.
      isCategoriesEnabled: bool +write +filter +sort
      isStagesEnabled: bool +write +filter +sort
      isBeginCloseDatesEnabled: bool +write +filter +sort
      isClientEnabled: bool +write +filter +sort
      isUseInUserfieldEnabled: bool +write +filter +sort
      isLinkWithProductsEnabled: bool +write +filter +sort
      isMycompanyEnabled: bool +write +filter +sort
      isDocumentsEnabled: bool +write +filter +sort
      isSourceEnabled: bool +write +filter +sort
      isObserversEnabled: bool +write +filter +sort
      isRecurringEnabled: bool +write +filter +sort
      isRecyclebinEnabled: bool +write +filter +sort
      isAutomationEnabled: bool +write +filter +sort
      isBizProcEnabled: bool +write +filter +sort
      isCountersEnabled: bool +write +filter +sort
      isMultifieldsEnabled: bool +write +filter +sort
      isStartCatalogEnabled: bool +write +filter +sort
      isCreateByFormEnabled: bool +write +filter +sort
      isPersonEnabled: bool +write +filter +sort
      isPaymentsEnabled: bool +filter +sort
      relations: crm.TypeRelations +write
      linkedUserFields: map<bool> +write -- Which fields of tasks and events may point at its items, keyed like `TASKS_TASK|UF_CRM_TASK`. Writing turns off those left out.
  crm.TypeRelations:
    summary: The types above and below a smart process. Writing replaces both lists, except for predefined links.
    fields:
      parent: list<crm.TypeRelation> +write
      child: list<crm.TypeRelation> +write
  crm.TypeRelation:
    summary: A link from a smart process to another CRM type.
    fields:
      entityTypeId: int +write +required
      isChildrenListEnabled: bool +write -- Whether the parent's page lists its children.
      isPredefined: bool -- Set by the portal, which refuses it in writes.
