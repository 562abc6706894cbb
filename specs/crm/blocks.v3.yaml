# The fields that CRM items share. A relation is read-only, and is written through the field whose name ends in `Id`.
# Links to parent types (`relatedSmartProcess177Id`) differ by portal, so `related` is a custom prefix.
blocks:
  item:
    id: int +filter +sort
    createdTime: datetime +filter +sort
    createdById: int +filter +sort
    createdBy: crm.User
    updatedTime: datetime +filter +sort
    updatedById: int +filter +sort
    updatedBy: crm.User
    lastActivityTime: datetime +filter +sort
    lastActivityById: int +filter +sort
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
    stageId: string +write +filter +sort
    stage: crm.Stage
  moved:
    movedTime: datetime +filter +sort -- When it reached its stage.
    movedById: int +filter +sort
    movedBy: crm.User
  semantic:
    stageSemanticId: crm.SemanticId +filter +sort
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
    contactsId: list<int> +write +filter -- Writing replaces the list, and its first contact becomes the main one.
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
    beginTime: date +write +filter +sort
    closeTime: date +write +filter +sort
  observers:
    observersId: list<int> +write +filter
    observers: list<crm.User>
  source:
    sourceId: string +write +filter +sort
    source: crm.DictionaryValue
    sourceDescription: string +write +filter
  tracking:
    utm: crm.Utm +write +join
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
    honorificId: string +write +filter +sort
    honorific: crm.DictionaryValue
    birthdayTime: date +write +filter +sort
  sales-parents:
    relatedDealId: int +write +filter
    relatedDeal: crm.Deal +join
    relatedQuoteId: int +write +filter
    relatedQuote: crm.Quote +join
