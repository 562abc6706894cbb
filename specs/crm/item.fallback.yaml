# Every CRM type goes through `crm.item.*`. A field that is not named here has no classic equivalent.
blocks:
  # A type takes those of these fields that it has.
  item:
    id: { filled: true }
    title: { filled: true }
    createdTime: { filled: true }
    createdById: { name: createdBy, link: true }
    createdBy: { via: createdById }
    updatedTime: { filled: true }
    updatedById: { name: updatedBy, link: true }
    updatedBy: { via: updatedById }
    lastActivityTime: {}
    lastActivityById: { name: lastActivityBy, link: true }
    lastActivityBy: { via: lastActivityById }
    assignedById: { link: true, filled: true }
    assignedBy: { via: assignedById }
    opened: {}
    webformId: { link: true }
    webform: { via: webformId }
    entityTypeId: { template: "{entityTypeId}" }
    canRead: { found: true }
    stageId: { filled: true }
    movedTime: {}
    movedById: { name: movedBy, link: true }
    movedBy: { via: movedById }
    stageSemanticId: { filled: true }
    stageSemantic: { via: stageSemanticId }
    closed: {}
    categoryId: { filled: true }
    category: { via: categoryId }
    opportunity: {}
    isManualOpportunity: {}
    taxValue: {}
    currencyId: { link: true }
    currency: { via: currencyId }
    contactsId: { name: contactIds }
    contacts: { via: contactsId }
    contactId: { link: true }
    contact: { via: contactId }
    companiesId: { name: companyIds }
    companies: { via: companiesId }
    companyId: { link: true }
    company: { via: companyId }
    myCompanyId: { name: mycompanyId, link: true }
    myCompany: { via: myCompanyId }
    leadId: { link: true }
    lead: { via: leadId }
    dealId: { link: true }
    deal: { via: dealId }
    quoteId: { link: true }
    quote: { via: quoteId }
    relatedLeadId: { name: parentId1, link: true }
    relatedLead: { via: relatedLeadId }
    relatedDealId: { name: parentId2, link: true }
    relatedDeal: { via: relatedDealId }
    relatedQuoteId: { name: parentId7, link: true }
    relatedQuote: { via: relatedQuoteId }
    relatedSmartInvoiceId: { name: parentId31, link: true }
    relatedSmartInvoice: { via: relatedSmartInvoiceId }
    beginTime: { name: begindate }
    closeTime: { name: closedate }
    observersId: { name: observers }
    observers: { via: observersId }
    sourceId: { link: true }
    source: { via: sourceId, within: { ENTITY_ID: SOURCE } }
    sourceDescription: {}
    utm:
      parts: { source: utmSource, medium: utmMedium, campaign: utmCampaign, content: utmContent, term: utmTerm }
    originatorId: {}
    originId: {}
    originVersion: {}
    xmlId: {}
    comments: { filter: true }
    typeId: { link: true }
    locationId: { link: true }
    # A list gives `fm` only with every other field.
    phone: { name: fm, select-name: "*", tagged: PHONE }
    email: { name: fm, select-name: "*", tagged: EMAIL }
    web: { name: fm, select-name: "*", tagged: WEB }
    im: { name: fm, select-name: "*", tagged: IM }
    hasPhone: { filter: true }
    hasEmail: { filter: true }
    hasWeb: { name: fm, select-name: "*", tagged: WEB }
    hasIm: { name: fm, select-name: "*", tagged: IM }
    name: {}
    secondName: {}
    lastName: {}
    post: {}
    honorificId: { name: honorific, link: true }
    honorific: { via: honorificId, within: { ENTITY_ID: HONORIFIC } }
    birthdayTime: { name: birthdate }
  deal:
    url: { template: "/crm/deal/details/{id}/" }
    stage: { via: stageId, within: { ENTITY_ID: DEAL_STAGE* } }
    type: { via: typeId, within: { ENTITY_ID: DEAL_TYPE } }
    isNew: {}
    isRepeatedApproach: {}
    isReturnCustomer: {}
  lead:
    url: { template: "/crm/lead/details/{id}/" }
    stage: { via: stageId, within: { ENTITY_ID: STATUS } }
    companyTitle: {}
    statusDescription: {}
  contact:
    url: { template: "/crm/contact/details/{id}/" }
    title: { template: "{lastName} {name} {secondName}" }
    type: { via: typeId, within: { ENTITY_ID: CONTACT_TYPE } }
    export: {}
    photo: { through: { method: crm.contact.update, name: PHOTO } }
  company:
    url: { template: "/crm/company/details/{id}/" }
    type: { via: typeId, within: { ENTITY_ID: COMPANY_TYPE } }
    industryId: { name: industry, link: true }
    industry: { via: industryId, within: { ENTITY_ID: INDUSTRY } }
    employeesId: { name: employees, link: true }
    employees: { via: employeesId, within: { ENTITY_ID: EMPLOYEES } }
    revenue: {}
    logo: { through: { method: crm.company.update, name: LOGO } }
  quote:
    stage: { via: stageId, within: { ENTITY_ID: QUOTE_STATUS } }
    quoteNumber: {}
    content: {}
    terms: {}
    actualTime: { name: actualDate }
  invoice:
    stage: { via: stageId, within: { ENTITY_ID: SMART_INVOICE_STAGE_* } }
    accountNumber: {}
    locationId: { empty: 0 }
  smart-process:
    stage: { via: stageId, within: { ENTITY_ID: DYNAMIC_* } }

templates:
  - each:
      - { type: deal, Type: Deal, id: 2, own: deal, omit: null, only: null, listed: &real { isRecurring: "N" }, varies: null, keeps: true }
      - { type: lead, Type: Lead, id: 1, own: lead, omit: null, only: null, listed: null, varies: null, keeps: true }
      - { type: contact, Type: Contact, id: 3, own: contact, omit: null, only: null, listed: null, varies: null, keeps: true }
      - { type: company, Type: Company, id: 4, own: company, omit: &main [contactId, contact], only: { isMyCompany: "N" }, listed: null, varies: null, keeps: true }
      - { type: mycompany, Type: MyCompany, id: 4, own: company, omit: *main, only: { isMyCompany: "Y" }, listed: null, varies: null, keeps: true }
      - { type: quote, Type: Quote, id: 7, own: quote, omit: null, only: null, listed: null, varies: null, keeps: true }
      - { type: smartinvoice, Type: SmartInvoice, id: 31, own: invoice, omit: null, only: null, listed: *real, varies: true, keeps: null }
      - { type: "smartprocess{entityTypeId}", Type: SmartProcess, id: "{entityTypeId}", own: smart-process, omit: null, only: null, listed: *real, varies: true, keeps: null }
    methods:
      crm.${type}.add: { does: add, method: crm.item.add, at: [item], gives-id: true, nulls: refused-for-text }
      crm.${type}.get: { does: get, method: crm.item.get, at: [item] }
      crm.${type}.list: { does: list }
      crm.${type}.aggregate: { does: count }
      crm.${type}.update: { does: update, method: crm.item.update, at: [item], nulls: refused-for-text }
      crm.${type}.delete: { does: delete, method: crm.item.delete }
    types:
      crm.$Type:
        params: { entityTypeId: $id }
        list:
          method: crm.item.list
          at: [items]
          selects: true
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
        describe:
          method: crm.item.fields
          at: [fields]
          verbatim: { useOriginalUfNames: "Y" }
          links:
            relatedLeadId: parentId1
            relatedDealId: parentId2
            relatedContactId: parentId3
            relatedCompanyId: parentId4
            relatedQuoteId: parentId7
            relatedSmartInvoiceId: parentId31
            "relatedSmartProcess#Id": "parentId#"
        only: $only
        listed: $listed
        varies: $varies
        keeps-lists: $keeps
        same-queries: true
        hides: true
        bare: [id]
        include: [item, $own]
        omit: $omit
