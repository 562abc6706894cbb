# One set of methods for every CRM type. On 3.0 each type has its own, so these name no single successor.
scope: crm
blocks:
  item-input:
    title: string +wfs
    xmlId: string +wfs -- Its id in an outside system.
    assignedById: int +wfs -- The user who is responsible.
    observers: list<int> +wf
    opened: bool/yn +wfs -- Whether every employee may see it.
    comments: string +wf
    webformId: int +wfs -- The CRM form that it came from.
    typeId: string +wfs
    categoryId: int +wfs -- The pipeline.
    stageId: string +wfs
    statusDescription: string +wf -- A note on a lead's stage.
    sourceId: string +wfs
    sourceDescription: string +wf
    originatorId: string +wfs -- The outside system that it came from.
    originId: string +wfs -- Its id in that system.
    originVersion: string +wfs
    utmSource: string +wfs
    utmMedium: string +wfs
    utmCampaign: string +wfs
    utmContent: string +wfs
    utmTerm: string +wfs
    # Links
    leadId: int +wfs
    dealId: int +wfs
    quoteId: int +wfs
    companyId: int +wfs
    companyIds: list<int> +wf
    contactId: int +wfs -- The main contact.
    contactIds: list<int> +wf
    mycompanyId: int +wfs -- The own company that acts as the seller.
    # Sales
    opportunity: decimal +wfs -- The amount, in `currencyId`.
    isManualOpportunity: bool/yn +wfs -- Whether the amount is fixed rather than summed from the product rows.
    taxValue: decimal +wfs
    currencyId: string +wfs
    locationId: int +wfs -- The place that taxes are worked out for.
    probability: int +wfs -- A percentage.
    begindate: date +wfs
    closedate: date +wfs
    isRecurring: bool/yn +wfs -- Whether it is the template of a recurring item.
    additionalInfo: string +wf
    accountNumber: string +wfs -- An invoice's number.
    # People and companies
    honorific: string +wfs
    name: string +wfs -- The first name.
    secondName: string +wfs -- The middle name or patronymic.
    lastName: string +wfs
    post: string +wfs -- The job title.
    birthdate: date +wfs
    export: bool/yn +wfs -- Whether exports include a contact.
    companyTitle: string +wfs
    industry: string +wfs
    employees: string +wfs -- The code of a company's head-count band.
    revenue: decimal +wfs
    bankingDetails: string +wf
    isMyCompany: bool/yn +wfs
    fm:
      type: list<multifield/fm> +w -- Phones, e-mail addresses, sites and messengers. A write leaves the other rows alone. A list gives them only with every other field.
      select-param: "*"
    # Quotes
    quoteNumber: string +wfs
    content: string +wf
    terms: string +wf
    actualDate: date +wfs -- The last day that a quote holds.
    storageTypeId: int +w
    storageElementIds: list<int> +w -- A quote's files.
methods:
  crm.item.add:
    summary: Creates an item of any CRM type.
    effect: write
    params:
      entityTypeId: int +r
      fields: fields/add +r
      useOriginalUfNames: &original bool/yn -- Spells custom fields `UF_CRM_…` rather than `ufCrm…`.
    result: crm.Item
    at: item
  crm.item.get:
    summary: Reads an item of any CRM type.
    effect: read
    params: { entityTypeId: int +r, id: int +r, useOriginalUfNames: *original }
    result: crm.Item
    at: item
  crm.item.list:
    summary: Lists the items of one CRM type that the user may see.
    effect: read
    params:
      entityTypeId: int +r
      select: select
      filter: filter
      order: order
      start: start
      useOriginalUfNames: bool/yn -- Spells custom fields `UF_CRM_…`. Together with `select`, it loses every system field.
    result: page<crm.Item>
    at: items
    filter: { dialect: logic }
    paging: { style: start, key: id }
  crm.item.update:
    summary: Changes the given fields of an item of any CRM type.
    effect: write
    params: { entityTypeId: int +r, id: int +r, fields: fields +r, useOriginalUfNames: *original }
    result: crm.Item
    at: item
  crm.item.delete:
    summary: Deletes an item of any CRM type.
    effect: write
    params: { entityTypeId: int +r, id: int +r }
    result: none
  crm.item.fields:
    summary: Describes the fields of one CRM type, by name.
    effect: read
    params: { entityTypeId: int +r, useOriginalUfNames: *original }
    result: map<crm.FieldInfo>
    at: fields
  crm.item.import:
    summary: Creates an item with its original dates and authors, running no automation, and gives its id.
    effect: write
    entity: crm.ImportedItem
    params: { entityTypeId: int +r, fields: fields/add +r, useOriginalUfNames: *original }
    result: int
    at: item.id
  crm.item.batchImport:
    summary: Imports up to 20 items. Each succeeds or fails alone, so check every outcome.
    effect: write
    params: { entityTypeId: int +r, data: list<crm.ImportedItem> +r, useOriginalUfNames: *original }
    result: list<crm.ImportOutcome>
    at: items
types:
  crm.Item:
    summary: An item of any CRM type. Each type has only some of these fields, and a write ignores the rest.
    custom: [UF_, ufCrm, parentId]
    include: [item-input]
    fields:
      id: int +fs
      entityTypeId: int
      createdTime: datetime +fs
      updatedTime: datetime +fs
      movedTime: datetime +fs -- When it reached its stage.
      lastActivityTime: datetime +fs
      createdBy: int +fs
      updatedBy: int +fs
      movedBy: int +fs
      lastActivityBy: int +fs
      previousStageId: string +fs
      stageSemanticId: crm.SemanticId +fs
      closed: bool/yn +fs
      dateClosed: datetime +fs
      isNew: bool/yn +fs
      isReturnCustomer: bool/yn +fs
      isRepeatedApproach: bool/yn +fs
      orderStage: string -- How far a deal is paid.
      opportunityAccount: decimal -- The amount in `accountCurrencyId`.
      taxValueAccount: decimal
      accountCurrencyId: string -- The currency of reports.
      personTypeId: int +fs -- The kind of payer. The ids differ by portal.
      searchContent: string
      photo: file -- Write it with `crm.contact.update`.
      logo: file -- Write it with `crm.company.update`.
      ufLogo: file -- The logo in generated documents.
      ufStamp: file
      ufDirectorSign: file
      ufAccountantSign: file
      # Digests of `fm`
      hasPhone: bool/yn +fs
      hasEmail: bool/yn +fs
      hasImol: bool/yn +fs -- Whether it has an open-channel account.
      phone: string
      phoneMobile: string
      phoneWork: string
      phoneMailing: string
      email: string
      emailHome: string
      emailWork: string
      emailMailing: string
      imol: string
      skype: string
      icq: string
      # Quotes
      commentsType: int
      contentType: int
      termsType: int
      clientTitle: string
      clientAddr: string
      clientContact: string
      clientEmail: string
      clientPhone: string
      clientTpId: string
      clientTpaId: string
      # Left over from older versions, and mostly null
      dateCreateShort: datetime
      dateModifyShort: datetime
      begindateShort: datetime
      closedateShort: datetime
      eventDate: datetime
      eventDateShort: datetime
      eventId: string
      eventDescription: string
      productId: string
      shortName: string
      login: string
      address: string
      addressLegal: string
      receivedAmount: string
      lostAmount: string
      isConvert: bool/yn
      isWork: bool/yn
      isWon: bool/yn
      isLose: bool/yn
      hasProducts: bool/yn
  crm.ImportedItem:
    summary: An item brought in from another system. Import the oldest first.
    custom: [UF_, ufCrm, parentId]
    include: [item-input]
    fields:
      createdTime: datetime +w
      updatedTime: datetime +w
      movedTime: datetime +w
      createdBy: int +w
      updatedBy: int +w
      movedBy: int +w
  crm.ImportOutcome:
    summary: The new item, or the reason that one row of an import failed.
    fields:
      item: crm.Created
      error: string
      error_description: string
  crm.Created:
    summary: A record that has just been made.
    fields: { id: int }
