//! The system fields of items, in blocks that types share.
//!
//! An entry is in the notation of `Field::parse`, with 3.0's name and flags. These words may follow:
//!
//! - `item:NAME`, `old:NAME`: the name in `crm.item.*` or in the per-entity methods, where it is
//!   not the usual name; `-` where they lack the field.
//! - `classic`: 3.0 lacks the field.
//! - `classic-write`: only the classic API may write it.
//!
//! Spaces separate words, so one inside a default is written as a JSON escape.

pub(super) const BASE: &str = "
    id int +fs;
    createdTime time +fs =long-ago old:DATE_CREATE;
    updatedTime time +fs =long-ago old:DATE_MODIFY;
    lastActivityTime time +fs =long-ago;
    createdById id/user +fs =1 item:createdBy;
    updatedById id/user +fs =1 item:updatedBy old:MODIFY_BY_ID;
    lastActivityById id/user +fs =1 item:lastActivityBy old:LAST_ACTIVITY_BY;
    assignedById id/user +wfs =1;
    opened bool +wfs =true;
    webformId id/crm.form +fs old:-;
    lastCommunication object/communication +p item:- old:-;
    entityTypeId int =$type old:-;
    canRead bool =true item:- old:-;
    url text =/crm/type/$type/details/{id}/ item:- old:-;";

pub(super) const STAGE: &str = "
    stageId status/$stages +wfs;
    movedTime time +fs =long-ago;
    movedById id/user +fs =1 item:movedBy;
    closed bool +fs;
    stageSemanticId code/crm.semantic +fs =P;";

pub(super) const MONEY: &str = "opportunity float +wfs =0;
    isManualOpportunity bool +wfs;
    taxValue float +fs =0 classic-write;
    currencyId code/crm.currency +wfs =USD;";

pub(super) const CONTACTS: &str = "
    contactsId id/crm.contact[] +wf item:contactIds old:CONTACT_IDS;
    contactId id/crm.contact +f classic-write;";

pub(super) const COMPANY: &str = "companyId id/crm.company +wfs;";

pub(super) const MY_COMPANY: &str =
    "myCompanyId id/crm.company +wfs item:mycompanyId old:MYCOMPANY_ID;";

pub(super) const DATES: &str = "
    beginTime date +wfs item:begindate old:BEGINDATE;
    closeTime date +wfs item:closedate old:CLOSEDATE;";

pub(super) const OBSERVERS: &str = "observersId id/user[] +wf item:observers old:-;";

pub(super) const SOURCE: &str = "sourceId status/SOURCE +wfs; sourceDescription text +wf;";

pub(super) const NOTE: &str = "comments text +w;";

pub(super) const UTM: &str =
    "utm object/utm +wp item:- old:-; trackingSourceId int +wf item:- old:-;";

pub(super) const FLAT_UTM: &str = "
    utmSource:utm.source text +w classic;
    utmMedium:utm.medium text +w classic;
    utmCampaign:utm.campaign text +w classic;
    utmContent:utm.content text +w classic;
    utmTerm:utm.term text +w classic;";

pub(super) const ORIGIN: &str = "originatorId text +wfs; originId text +wfs;";

pub(super) const MULTI: &str = "
    phone multifield[] +wp item:-;
    email multifield[] +wp item:-;
    web multifield[] +wp item:-;
    im multifield[] +wp item:-;
    hasPhone bool;
    hasEmail bool;
    hasWeb bool item:- old:-;
    hasIm bool item:- old:-;
    hasImol bool classic;";

pub(super) const PERSON: &str = "
    name text +wfs;
    secondName text +wfs;
    lastName text +wfs;
    post text +wfs;
    honorificId status/HONORIFIC +wfs item:honorific old:HONORIFIC;
    birthdayTime date +wfs item:birthdate old:BIRTHDATE;";

pub(super) const POSTAL: &str = "
    address text +w classic item:-;
    address2 text +w classic item:-;
    addressCity text +w classic item:-;
    addressPostalCode text +w classic item:-;
    addressRegion text +w classic item:-;
    addressProvince text +w classic item:-;
    addressCountry text +w classic item:-;
    addressCountryCode text +w classic item:-;
    addressLocAddrId int +w classic item:-;";

pub(super) const FROM_LEAD: &str = "leadId id/crm.lead +fs classic-write;";

pub(super) const CATEGORY: &str = "categoryId id/$categories +wfs =0;";

pub(super) const HIDDEN_CATEGORY: &str = "categoryId id/$categories +w =0 classic old:-;";

pub(super) const RECURRING: &str = "isRecurring bool +w classic;";

pub(super) const UNSELECTABLE_OUTCOME: &str =
    "closed bool +x item:-; stageSemanticId code/crm.semantic +x item:-;";

pub(super) const DEAL: &str = r#"
    title text +wfs ="Deal\u0020#{id}";
    url text =/crm/deal/details/{id}/ item:- old:-;
    typeId status/DEAL_TYPE +wfs;
    quoteId id/crm.quote +fs classic-write;
    previousStageId status/$stages +fs ="" item:- old:-;
    locationId int +w;
    isNew bool +fs =true;
    isRepeatedApproach bool +fs;
    isReturnCustomer bool +fs;
    probability int +w classic;
    additionalInfo text +w classic;"#;

pub(super) const LEAD: &str = r#"
    title text +wnfs ="Lead\u0020#{id}";
    url text =/crm/lead/details/{id}/ item:- old:-;
    companyTitle text +wfs;
    statusDescription text +wfs;
    stageId status/$stages +wfs old:STATUS_ID;
    stageSemanticId code/crm.semantic +fs =P old:STATUS_SEMANTIC_ID;
    closed bool +x item:- old:-;
    taxValue float +x item:- old:-;
    dateClosed time classic;
    isReturnCustomer bool classic;"#;

pub(super) const CONTACT: &str = r#"
    title text ="" item:- old:-;
    typeId status/CONTACT_TYPE +wfs;
    export bool +wfs =true;
    photo file +w;
    companiesId id/crm.company[] +w item:companyIds old:COMPANY_IDS;
    companyId id/crm.company +fs classic-write;
    originVersion text +w;
    url text =/crm/contact/details/{id}/ item:- old:-;"#;

pub(super) const COMPANY_ITSELF: &str = r#"
    title text +wnfs ="Company\u0020#{id}";
    url text =/crm/company/details/{id}/ item:- old:-;
    typeId status/COMPANY_TYPE +wfs old:COMPANY_TYPE;
    industryId status/INDUSTRY +wfs item:industry old:INDUSTRY;
    employeesId status/EMPLOYEES +wfs item:employees old:EMPLOYEES;
    revenue float +wfs;
    currencyId code/crm.currency +wfs;
    logo file +w;
    originVersion text +w;
    contactsId id/crm.contact[] +wf item:contactIds old:CONTACT_ID;
    contactId id/crm.contact +f item:- old:-;
    isMyCompany bool +w classic;
    bankingDetails text +w classic;"#;

pub(super) const QUOTE: &str = r#"
    title text +wfs ="Quote\u0020#{id}";
    quoteNumber text +wfs;
    content text +wfs;
    terms text +wfs;
    actualTime date +wfs item:actualDate old:ACTUAL_DATE;
    dealId id/crm.deal +wfs;
    leadId id/crm.lead +wfs;
    locationId int +wfs;
    personTypeId code/crm.persontype +fs =CONTACT item:- old:-;
    personTypeId:personTypeNumber int =1 classic;
    stageId status/$stages +wfs old:STATUS_ID;
    movedTime time +x item:- old:-;
    movedById id/user +x item:- old:-;
    stageSemanticId code/crm.semantic +x item:- old:-;"#;

pub(super) const INVOICE: &str = r#"
    title text +wfs ="Invoice\u0020#{id}";
    accountNumber text +wfs ="{id}";
    xmlId text +wfs;
    locationId int +wfs;"#;

pub(super) const SMART: &str = r#"title text +wfs ="Item\u0020#{id}"; xmlId text +wfs ="";"#;

pub(super) const PAST_STAGE: &str = "previousStageId status/$stages classic;";
