# The smart-process types themselves. Their items are in crm.item.yaml.
scope: crm
described:
  crm.smartprocess: crm.SmartProcessType
methods:
  crm.smartprocess.add:
    summary: Creates a smart process and gives its `entityTypeId`.
    effect: write
    entity: crm.SmartProcessType
    params: { fields: fields/add +r }
    result: int
    at: id
  crm.smartprocess.get:
    summary: Reads the settings of a smart process.
    effect: read
    params: { entityTypeId: int +r, select: select }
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
    params: { entityTypeId: int +r, fields: fields +r }
    result: bool
    at: result
  crm.smartprocess.delete:
    summary: Deletes a smart process that has no items.
    effect: write
    params: { entityTypeId: int +r }
    result: bool
    at: result
types:
  crm.SmartProcessType:
    summary: A smart process, which is a kind of CRM item that the portal's users have defined.
    fields:
      entityTypeId: int +fs -- The number in the names of its items' methods.
      title: string +wnfs
      code: string +wfs
      description: string +w
      createdBy: int +fs
      updatedBy: int +fs
      createdTime: datetime +fs
      updatedTime: datetime +fs
      primaryCustomSectionId: int +wfs -- Its main digital workplace.
      customSectionIds: list<int> +w -- Its digital workplaces. Writing replaces the list.
      daysBeforeClose: int +wfs -- How long a new item is given, up to 365.
      startCatalogFormId: int +wfs -- The CRM form that starts it from the workflow catalog.
      isSetOpenPermissions: bool +wfs -- Whether new pipelines are open to everyone.
      isCategoriesEnabled: bool +wfs
      isStagesEnabled: bool +wfs
      isBeginCloseDatesEnabled: bool +wfs
      isClientEnabled: bool +wfs
      isUseInUserfieldEnabled: bool +wfs
      isLinkWithProductsEnabled: bool +wfs
      isMycompanyEnabled: bool +wfs
      isDocumentsEnabled: bool +wfs
      isSourceEnabled: bool +wfs
      isObserversEnabled: bool +wfs
      isRecurringEnabled: bool +wfs
      isRecyclebinEnabled: bool +wfs
      isAutomationEnabled: bool +wfs
      isBizProcEnabled: bool +wfs
      isCountersEnabled: bool +wfs
      isMultifieldsEnabled: bool +wfs
      isStartCatalogEnabled: bool +wfs
      isCreateByFormEnabled: bool +wfs
      isPersonEnabled: bool +wfs
      isPaymentsEnabled: bool +fs
      relations: crm.TypeRelations +w
      linkedUserFields: map<bool> +w -- Which fields of tasks and events may point at its items, keyed like `TASKS_TASK|UF_CRM_TASK`. Writing turns off those left out.
  crm.TypeRelations:
    summary: The types above and below a smart process. Writing replaces both lists, except for predefined links.
    fields:
      parent: list<crm.TypeRelation> +w
      child: list<crm.TypeRelation> +w
  crm.TypeRelation:
    summary: A link from a smart process to another CRM type.
    fields:
      entityTypeId: int +wr
      isChildrenListEnabled: bool +w -- Whether the parent's page lists its children.
      isPredefined: bool -- Set by the portal, which refuses it in writes.
