# One set of methods for every CRM type. On 3.0 each type has its own, so these name no single successor.
scope: crm
docs:
  crm.item: api-reference/crm/universal/
  crm.item.import: api-reference/crm/universal/import/
  crm.item.batchImport: api-reference/crm/universal/import/
blocks:
  item-input:
    title: string +write +filter +sort
    xmlId: string +write +filter +sort -- Its id in an outside system.
    assignedById: int +write +filter +sort -- The user who is responsible.
    observers: list<int> +write +filter
    opened: bool/yn +write +filter +sort -- Whether every employee may see it.
    comments: { type: string +write +filter, matches: unchecked }
    webformId: int +write +filter +sort -- The CRM form that it came from.
    typeId: string +write +filter +sort
    categoryId: int +write +filter +sort -- The pipeline.
    stageId: string +write +filter +sort
    statusDescription: string +write +filter -- A note on a lead's stage.
    sourceId: string +write +filter +sort
    sourceDescription: string +write +filter
    originatorId: string +write +filter +sort -- The outside system that it came from.
    originId: string +write +filter +sort -- Its id in that system.
    originVersion: string +write +filter +sort
    utmSource: string +write +filter +sort
    utmMedium: string +write +filter +sort
    utmCampaign: string +write +filter +sort
    utmContent: string +write +filter +sort
    utmTerm: string +write +filter +sort
    # Links
    leadId: int +write +filter +sort
    dealId: int +write +filter +sort
    quoteId: int +write +filter +sort
    companyId: int +write +filter +sort
    companyIds: list<int> +write +filter
    contactId: int +write +filter +sort -- The main contact.
    contactIds: list<int> +write +filter
    mycompanyId: int +write +filter +sort -- The own company that acts as the seller.
    # Sales
    opportunity: decimal +write +filter +sort -- The amount, in `currencyId`.
    isManualOpportunity: bool/yn +write +filter +sort -- Whether the amount is fixed rather than summed from the product rows.
    taxValue: decimal +write +filter +sort
    currencyId: string +write +filter +sort
    locationId: int +write +filter +sort -- The place that taxes are worked out for.
    probability: int +write +filter +sort -- A percentage.
    begindate: date +write +filter +sort
    closedate: date +write +filter +sort
    isRecurring: bool/yn +write +filter +sort -- Whether it is the template of a recurring item.
    additionalInfo: string +write +filter
    accountNumber: string +write +filter +sort -- An invoice's number.
    # People and companies
    honorific: string +write +filter +sort
    name: string +write +filter +sort -- The first name.
    secondName: string +write +filter +sort -- The middle name or patronymic.
    lastName: string +write +filter +sort
    post: string +write +filter +sort -- The job title.
    birthdate: date +write +filter +sort
    export: bool/yn +write +filter +sort -- Whether exports include a contact.
    companyTitle: string +write +filter +sort
    industry: string +write +filter +sort
    employees: string +write +filter +sort -- The code of a company's head-count band.
    revenue: decimal +write +filter +sort
    bankingDetails: string +write +filter
    isMyCompany: bool/yn +write +filter +sort
    fm:
      type: list<multifield/fm> +write -- Phones, e-mail addresses, sites and messengers. A write leaves the other rows alone. A list gives them only with every other field.
      select-param: "*"
    # Quotes
    quoteNumber: string +write +filter +sort
    content: { type: string +write +filter, matches: unchecked }
    terms: { type: string +write +filter, matches: unchecked }
    actualDate: date +write +filter +sort -- The last day that a quote holds.
    storageTypeId: int +write
    storageElementIds: list<int> +write -- A quote's files.
methods:
  crm.item.add:
    summary: Creates an item of any CRM type.
    effect: write
    params:
      entityTypeId: int +required
      fields: fields/add +required
      useOriginalUfNames: &original bool/yn -- Spells custom fields `UF_CRM_…` rather than `ufCrm…`.
    result: crm.Item
    at: item
  crm.item.get:
    summary: Reads an item of any CRM type.
    effect: read
    params: { entityTypeId: int +required, id: int +required, useOriginalUfNames: *original }
    result: crm.Item
    at: item
  crm.item.list:
    summary: Lists the items of one CRM type that the user may see.
    effect: read
    params:
      entityTypeId: int +required
      select: select
      filter: filter
      order: order
      start: start
      useOriginalUfNames: bool/yn -- Spells custom fields `UF_CRM_…`. Together with `select`, it loses every system field.
    result: page<crm.Item>
    at: items
    select-all-with: useOriginalUfNames
    filter:
      dialect: logic
      user-time: true
      refuses:
        - { prefixes: ["%", "=%"], values: [""], because: the portal takes an empty search for a search for empty fields }
        - fields: [contactIds, companyIds, observers]
          prefixes: ["!="]
          except: [null, 0]
          because: &negation the portal tests one link at a time, or ignores the negation; test the rows yourself
        - { fields: [contactIds, companyIds, observers], prefixes: ["!@"], because: *negation }
        - { fields: [contactIds], with: contactIds, because: &one the portal tests both conditions on the same link }
        - { fields: [companyIds], with: companyIds, because: *one }
        - { fields: [observers], with: observers, because: *one }
    paging: { style: start, key: id }
  crm.item.update:
    summary: Changes the given fields of an item of any CRM type. Only on smart processes and invoices can it empty a multiple custom field; elsewhere the values stay.
    effect: write
    params: { entityTypeId: int +required, id: int +required, fields: fields +required, useOriginalUfNames: *original }
    result: crm.Item
    at: item
  crm.item.delete:
    summary: Deletes an item of any CRM type.
    effect: write
    params: { entityTypeId: int +required, id: int +required }
    result: none
  crm.item.fields:
    summary: Describes the fields of one CRM type, by name.
    effect: read
    params: { entityTypeId: int +required, useOriginalUfNames: *original }
    result: map<crm.FieldInfo>
    at: fields
  crm.item.import:
    summary: Creates an item with its original dates and authors, running no automation, and gives its id.
    effect: write
    entity: crm.ImportedItem
    params: { entityTypeId: int +required, fields: fields/add +required, useOriginalUfNames: *original }
    result: int
    at: item.id
  crm.item.batchImport:
    summary: Imports up to 20 items. Each succeeds or fails alone, so check every outcome.
    effect: write
    params: { entityTypeId: int +required, data: list<crm.ImportedItem> +required, useOriginalUfNames: *original }
    result: list<crm.ImportOutcome>
    at: items
types:
  crm.Item:
    summary: An item of any CRM type. Each type has only some of these fields, and a write ignores the rest.
    custom: [UF_, ufCrm, parentId]
    include: [item-input]
    fields:
      id: int +filter +sort
      entityTypeId: int
      createdTime: datetime +filter +sort
      updatedTime: datetime +filter +sort
      movedTime: datetime +filter +sort -- When it reached its stage.
      lastActivityTime: datetime +filter +sort
      lastCommunicationTime: string -- The portal declares it as text, in no stated format.
      lastCommunicationCallTime: datetime
      lastCommunicationEmailTime: datetime
      lastCommunicationImolTime: datetime -- Of the last message in an open channel.
      lastCommunicationWebformTime: datetime
      createdBy: int +filter +sort
      updatedBy: int +filter +sort
      movedBy: int +filter +sort
      lastActivityBy: int +filter +sort
      previousStageId: string +filter +sort
      stageSemanticId: crm.SemanticId +filter +sort
      closed: bool/yn +filter +sort
      dateClosed: datetime +filter +sort
      isNew: bool/yn +filter +sort
      isReturnCustomer: bool/yn +filter +sort
      isRepeatedApproach: bool/yn +filter +sort
      orderStage: string -- How far a deal is paid.
      opportunityAccount: decimal -- The amount in `accountCurrencyId`.
      taxValueAccount: decimal
      accountCurrencyId: string -- The currency of reports.
      personTypeId: int +filter +sort -- The kind of payer. The ids differ by portal.
      searchContent: string
      photo: file -- Write it with `crm.contact.update`.
      logo: file -- Write it with `crm.company.update`.
      ufLogo: file -- The logo in generated documents.
      ufStamp: file
      ufDirectorSign: file
      ufAccountantSign: file
      # Digests of `fm`
      hasPhone: bool/yn +filter +sort
      hasEmail: bool/yn +filter +sort
      hasImol: bool/yn +filter +sort -- Whether it has an open-channel account.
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
      fm: list<multifield/by-kind> +write -- Phones, e-mail addresses, sites and messengers. Each goes under its kind, such as `PHONE`.
      createdTime: datetime +write
      updatedTime: datetime +write
      movedTime: datetime +write
      createdBy: int +write
      updatedBy: int +write
      movedBy: int +write
  crm.ImportOutcome:
    summary: The new item, or the reason that one row of an import failed.
    fields:
      item: crm.Created
      error: string
      error_description: string
  crm.Created:
    summary: A record that has just been made.
    fields: { id: int }
