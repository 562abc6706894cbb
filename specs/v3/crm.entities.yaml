# CRM items. A relation is read-only, and is written through its twin whose name ends in `Id`.
# Links to parent types (`relatedSmartProcess177Id`) differ by portal, so `related` is a custom prefix.
blocks:
  item:
    id: int +fs
    createdTime: datetime +fs
    createdById: int +fs
    createdBy: crm.User
    updatedTime: datetime +fs
    updatedById: int +fs
    updatedBy: crm.User
    lastActivityTime: datetime +fs
    lastActivityById: int +fs
    lastActivityBy: crm.User
    assignedById: int +wfs -- The user who is responsible.
    assignedBy: crm.User
    opened: bool +wfs -- Whether every employee may see it.
    webformId: int +fs -- The CRM form that it came from.
    webform: crm.Form
    lastCommunication: crm.LastCommunication +p
    entityTypeId: int
    canRead: bool
    url: string -- The path of its page on the portal.
  stage:
    stageId: string +wfs
    stage: crm.Stage
  moved:
    movedTime: datetime +fs -- When it reached its stage.
    movedById: int +fs
    movedBy: crm.User
  semantic:
    stageSemanticId: crm.SemanticId +fs
    stageSemantic: crm.StageSemantic
  refused-semantic:
    stageSemanticId: crm.SemanticId +x
    stageSemantic: crm.StageSemantic +x
  amount:
    opportunity: decimal +wfs -- The amount, in `currencyId`.
    isManualOpportunity: bool +wfs -- Whether the amount is fixed rather than summed from the product rows.
    currencyId: string +wfs
    currency: crm.Currency
  contacts:
    contactsId: list<int> +wf -- Writing replaces the list, and its first contact becomes the main one.
    contacts: list<crm.Contact> +p
    contactId: int +f -- The main contact.
    contact: crm.Contact +p
  company:
    companyId: int +wfs
    company: crm.Company +p
  my-company:
    myCompanyId: int +wfs -- The own company that acts as the seller.
    myCompany: crm.MyCompany +p
  dates:
    beginTime: date +wfs
    closeTime: date +wfs
  observers:
    observersId: list<int> +wf
    observers: list<crm.User>
  source:
    sourceId: string +wfs
    source: crm.DictionaryValue
    sourceDescription: string +wf
  tracking:
    utm: crm.Utm +wp
    trackingSourceId: int +wf -- The source in sales intelligence.
  origin:
    originatorId: string +wfs -- The outside system that it came from.
    originId: string +wfs -- Its id in that system.
  from-lead:
    leadId: int +fs -- The lead that it was converted from.
    lead: crm.Lead +p
  multifields:
    phone: list<multifield> +wp -- Writing replaces every number.
    email: list<multifield> +wp -- Writing replaces every address.
    web: list<multifield> +wp -- Writing replaces every site.
    im: list<multifield> +wp -- Writing replaces every messenger account.
    hasPhone: bool
    hasEmail: bool
    hasWeb: bool
    hasIm: bool
  person:
    name: string +wfs -- The first name.
    secondName: string +wfs -- The middle name or patronymic.
    lastName: string +wfs
    post: string +wfs -- The job title.
    honorificId: string +wfs
    honorific: crm.DictionaryValue
    birthdayTime: date +wfs
  sales-parents:
    relatedDealId: int +wf
    relatedDeal: crm.Deal +p
    relatedQuoteId: int +wf
    relatedQuote: crm.Quote +p

types:
  crm.Deal:
    summary: A sale on its way through a pipeline.
    crm-type: 2
    custom: [UF_, related]
    include: [item, stage, moved, semantic, amount, contacts, company, my-company, dates, observers, source, tracking, origin, from-lead]
    fields:
      title: string +wfs
      categoryId: int +wfs -- The pipeline; 0 is the default one.
      category: crm.Category
      typeId: string +wfs
      type: crm.DealType
      quoteId: int +fs -- The quote that it was made from.
      quote: crm.Quote +p
      previousStageId: string +fs
      previousStage: crm.Stage
      closed: bool +fs
      taxValue: decimal +fs
      locationId: int +w -- The place that taxes are worked out for.
      isNew: bool +fs
      isRepeatedApproach: bool +fs
      isReturnCustomer: bool +fs
      comments: string +w

  crm.Lead:
    summary: A prospect that has yet to become a deal.
    crm-type: 1
    custom: [UF_, related]
    include: [item, stage, moved, semantic, amount, contacts, company, observers, source, tracking, origin, multifields, person]
    fields:
      title: string +wnfs
      companyTitle: string +wfs
      statusDescription: string +wfs -- A note on its stage.
      comments: string +w
      closed: bool +x
      taxValue: decimal +x

  crm.Contact:
    summary: A person. A new one needs `name` or `lastName`.
    crm-type: 3
    custom: [UF_, related]
    include: [item, person, multifields, observers, source, tracking, origin, from-lead]
    fields:
      title: string -- The full name, put together by the portal.
      typeId: string +wfs
      type: crm.DictionaryValue
      export: bool +wfs -- Whether exports include it.
      photo: file +w
      companiesId: list<int> +w -- At most 50. Writing replaces the list, and its first company becomes the main one.
      companies: list<crm.Company>
      companyId: int +fs -- The main company.
      company: crm.Company +p
      originVersion: string +w
      comments: string +w

  crm.Company:
    summary: A client organisation.
    crm-type: 4
    custom: [UF_, related]
    include: [item, multifields, observers, tracking, origin, from-lead]
    fields:
      title: string +wnfs
      typeId: string +wfs
      type: crm.DictionaryValue
      industryId: string +wfs
      industry: crm.DictionaryValue
      employeesId: string +wfs -- The band of its head count.
      employees: crm.DictionaryValue
      revenue: decimal +wfs -- Yearly, in `currencyId`.
      currencyId: string +wfs
      currency: crm.Currency
      logo: file +w
      contactsId: list<int> +wf -- Writing replaces the list.
      contacts: list<crm.Contact> +p
      contactId: int +f -- A contact whose main company this is.
      contact: crm.Contact +p
      originVersion: string +w
      comments: string +w

  crm.MyCompany:
    summary: One of the portal owner's own companies. Only CRM administrators may use it.
    crm-type: 4
    custom: [UF_, related]
    include: [crm.Company]
    omit: [trackingSourceId]

  crm.Quote:
    summary: A priced offer to a client.
    crm-type: 7
    custom: [UF_, related]
    include: [item, stage, refused-semantic, amount, contacts, company, my-company, dates, tracking]
    fields:
      title: string +wfs
      quoteNumber: string +wfs
      content: string +wfs
      terms: string +wfs
      actualTime: date +wfs -- The last day that the offer holds.
      dealId: int +wfs
      deal: crm.Deal +p
      leadId: int +wfs
      lead: crm.Lead +p
      locationId: int +wfs -- The place that taxes are worked out for.
      personTypeId: crm.PersonTypeId +fs
      personType: crm.PersonType
      closed: bool +fs
      taxValue: decimal +fs
      comments: string +w
      movedTime: datetime +x
      movedById: int +x
      movedBy: crm.User +x

  crm.SmartInvoice:
    summary: An invoice.
    crm-type: 31
    custom: [UF_, related]
    include: [item, stage, moved, refused-semantic, amount, contacts, company, my-company, dates, observers, source, sales-parents]
    fields:
      title: string +wfs
      accountNumber: string +wfs -- The invoice's number.
      xmlId: string +wfs -- Its id in an outside system.
      locationId: int +wfs -- The place that taxes are worked out for; 0 if there is none.
      taxValue: decimal +fs
      comments: string +w
      closed: bool +x

  crm.SmartProcess:
    summary: An item of a smart process. The type's settings decide which of these fields it really has.
    crm-type: "{entityTypeId}"
    per-type: true
    custom: [UF_, related]
    include: [item, stage, moved, refused-semantic, amount, contacts, company, my-company, dates, observers, source, sales-parents]
    fields:
      title: string +wfs
      xmlId: string +wfs -- Its id in an outside system.
      categoryId: int +wfs -- The pipeline.
      category: crm.Category
      taxValue: decimal +fs
      relatedLeadId: int +wf
      relatedLead: crm.Lead +p
      relatedSmartInvoiceId: int +wf
      relatedSmartInvoice: crm.SmartInvoice +p
      closed: bool +x
