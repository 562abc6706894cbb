# The fields that CRM items share. A relation is read-only, and is written through the field whose name ends in `Id`.
# Links to parent types (`relatedSmartProcess177Id`) differ by portal, so `related` is a custom prefix.
blocks:
  item:
    id: int +filter +sort
    createdTime: { type: datetime +filter +sort, doc-aliases: [DATE_CREATE] }
    createdById: int +filter +sort
    createdBy: crm.User
    updatedTime: { type: datetime +filter +sort, doc-aliases: [DATE_MODIFY] }
    updatedById: { type: int +filter +sort, doc-aliases: [MODIFY_BY_ID] }
    updatedBy: crm.User
    lastActivityTime: datetime +filter +sort
    lastActivityById: { type: int +filter +sort, doc-aliases: [LAST_ACTIVITY_BY] }
    lastActivityBy: crm.User
    assignedById: int +write +filter +sort -- The user who is responsible.
    assignedBy: crm.User
    opened: bool +write +filter +sort -- Whether every employee may see it.
    webformId: int +filter +sort -- The CRM form that it came from.
    webform: crm.Form
    lastCommunication: crm.LastCommunication +join
    entityTypeId: int
    canRead: bool
    url: string -- The path of its page on the portal.
  stage:
    stageId: { type: string +write +filter +sort, doc-aliases: [STATUS_ID] }
    stage: crm.Stage
  moved:
    movedTime: datetime +filter +sort -- When it reached its stage.
    movedById: int +filter +sort
    movedBy: crm.User
  semantic:
    stageSemanticId: { type: crm.SemanticId +filter +sort, doc-aliases: [STATUS_SEMANTIC_ID] }
    stageSemantic: crm.StageSemantic
  refused-semantic:
    stageSemanticId: crm.SemanticId +unselectable
    stageSemantic: crm.StageSemantic +unselectable
  amount:
    opportunity: decimal +write +filter +sort -- The amount, in `currencyId`.
    isManualOpportunity: bool +write +filter +sort -- Whether the amount is fixed rather than summed from the product rows.
    currencyId: string +write +filter +sort
    currency: crm.Currency
  contacts:
    contactsId:
      type: list<int> +write +filter -- Writing replaces the list, and its first contact becomes the main one.
      doc-aliases: [CONTACT_IDS]
    contacts: list<crm.Contact> +join
    contactId: int +filter -- The main contact.
    contact: crm.Contact +join
  company:
    companyId: int +write +filter +sort
    company: crm.Company +join
  my-company:
    myCompanyId: int +write +filter +sort -- The own company that acts as the seller.
    myCompany: crm.MyCompany +join
  dates:
    beginTime: { type: date +write +filter +sort, doc-aliases: [BEGINDATE] }
    closeTime: { type: date +write +filter +sort, doc-aliases: [CLOSEDATE] }
  observers:
    observersId: list<int> +write +filter
    observers: list<crm.User>
  source:
    sourceId: string +write +filter +sort
    source: crm.DictionaryValue
    sourceDescription: string +write +filter
  tracking:
    utm: { type: crm.Utm +write +join, doc-aliases: [UTM_SOURCE, UTM_MEDIUM, UTM_CAMPAIGN, UTM_CONTENT, UTM_TERM] }
    trackingSourceId: int +write +filter -- The source in sales intelligence.
  origin:
    originatorId: string +write +filter +sort -- The outside system that it came from.
    originId: string +write +filter +sort -- Its id in that system.
  from-lead:
    leadId: int +filter +sort -- The lead that it was converted from.
    lead: crm.Lead +join
  multifields:
    phone: list<multifield> +write +join -- Writing replaces every number.
    email: list<multifield> +write +join -- Writing replaces every address.
    web: list<multifield> +write +join -- Writing replaces every site.
    im: list<multifield> +write +join -- Writing replaces every messenger account.
    hasPhone: bool
    hasEmail: bool
    hasWeb: bool
    hasIm: bool
  person:
    name: string +write +filter +sort -- The first name.
    secondName: string +write +filter +sort -- The middle name or patronymic.
    lastName: string +write +filter +sort
    post: string +write +filter +sort -- The job title.
    honorificId: { type: string +write +filter +sort, doc-aliases: [HONORIFIC] }
    honorific: crm.DictionaryValue
    birthdayTime: { type: date +write +filter +sort, doc-aliases: [BIRTHDATE] }
  sales-parents:
    relatedDealId: int +write +filter
    relatedDeal: crm.Deal +join
    relatedQuoteId: int +write +filter
    relatedQuote: crm.Quote +join
