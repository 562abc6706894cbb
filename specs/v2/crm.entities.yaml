# Deals, leads, contacts and companies, as their own classic methods give them.
# A list silently drops a filter key that it does not know, so only what is known to work is filterable.
blocks:
  record:
    ID: int +fs
    ASSIGNED_BY_ID: int +wfs -- The user who is responsible.
    OPENED: bool/yn +wfs -- Whether every employee may see it.
    COMMENTS: string +wf
    ORIGINATOR_ID: string +wfs -- The outside system that it came from.
    ORIGIN_ID: string +wfs -- Its id in that system.
    LAST_ACTIVITY_TIME: datetime +fs
    LAST_ACTIVITY_BY: int +fs
    LAST_COMMUNICATION_TIME: string -- The portal declares it as text, in no stated format.
    UTM_SOURCE: string +wfs
    UTM_MEDIUM: string +wfs
    UTM_CAMPAIGN: string +wfs
    UTM_CONTENT: string +wfs
    UTM_TERM: string +wfs
  sale:
    TITLE: string +wfs
    DATE_CREATE: datetime +fs
    DATE_MODIFY: datetime +fs
    CREATED_BY_ID: int +fs
    MODIFY_BY_ID: int +fs
    MOVED_TIME: datetime +fs -- When it reached its stage.
    MOVED_BY_ID: int +fs
    OPPORTUNITY: decimal +wfs -- The amount, in `CURRENCY_ID`.
    IS_MANUAL_OPPORTUNITY: bool/yn +wfs -- Whether the amount is fixed rather than summed from the product rows.
    CURRENCY_ID: string +wfs
    COMPANY_ID: int +wfs
    CONTACT_ID: int +wfs -- The main contact.
    CONTACT_IDS: list<int> +wi -- Every contact. Read them with `contact.items.get`.
  client:
    DATE_CREATE: datetime +afs -- Written only with the `IMPORT` option.
    DATE_MODIFY: datetime +afs -- Written only with the `IMPORT` option.
    CREATED_BY_ID: int +afs -- Written only with the `IMPORT` option.
    MODIFY_BY_ID: int +afs -- Written only with the `IMPORT` option.
    LEAD_ID: int +fs -- The lead that it was converted from.
    ORIGIN_VERSION: string +wfs
  record-source:
    SOURCE_ID: string +wfs
    SOURCE_DESCRIPTION: string +wf
  record-person:
    HONORIFIC: string +wfs
    NAME: string +wfs -- The first name.
    SECOND_NAME: string +wfs -- The middle name or patronymic.
    LAST_NAME: string +wfs
    POST: string +wfs -- The job title.
    BIRTHDATE: date +wfs
  record-multifields:
    PHONE:
      type: list<multifield/upper> +wf -- A write adds to the numbers, or changes those whose ids it gives. A filter matches the exact text; `crm.duplicate.findbycomm` ignores formatting.
      operators: ["="]
      equals: ""
    EMAIL: { type: list<multifield/upper> +wf -- Written and searched like `PHONE`., operators: ["="], equals: "" }
    WEB: list<multifield/upper> +w
    IM: list<multifield/upper> +w -- Messenger accounts.
    LINK: list<multifield/upper> +w -- Users linked through open channels.
    HAS_PHONE: bool/yn +fs
    HAS_EMAIL: bool/yn +fs
    HAS_IMOL: bool/yn +fs -- Whether it has an open-channel account.
  record-address:
    ADDRESS: string +wfs
    ADDRESS_2: string +wfs
    ADDRESS_CITY: string +wfs
    ADDRESS_POSTAL_CODE: string +wfs
    ADDRESS_REGION: string +wfs -- The district.
    ADDRESS_PROVINCE: string +wfs
    ADDRESS_COUNTRY: string +wfs
    ADDRESS_COUNTRY_CODE: string +wfs
    ADDRESS_LOC_ADDR_ID: int +w

types:
  crm.Deal:
    summary: A sale on its way through a pipeline.
    crm-type: 2
    custom: [UF_, PARENT_ID_]
    include: [record, sale, record-source]
    fields:
      TYPE_ID: string +wfs
      CATEGORY_ID: int +afs -- The pipeline; 0 is the default one. Only `crm.item.update` moves a deal to another.
      STAGE_ID: string +wfs
      STAGE_SEMANTIC_ID: crm.SemanticId +fs
      IS_NEW: bool/yn +fs
      IS_RECURRING: bool/yn +wfs -- Whether it is the template of a recurring deal.
      IS_RETURN_CUSTOMER: bool/yn +wfs
      IS_REPEATED_APPROACH: bool/yn +wfs
      CLOSED: bool/yn +wfs
      PROBABILITY: int +wfs -- A percentage.
      TAX_VALUE: decimal +wfs
      BEGINDATE: date +wfs
      CLOSEDATE: date +wfs
      LEAD_ID: int +fs -- The lead that it was converted from.
      QUOTE_ID: int +fs -- The quote that it was made from.
      LOCATION_ID: int +wfs -- The place that taxes are worked out for.
      ADDITIONAL_INFO: string +wf
      TRACE: string +ai -- The visit's trace for sales intelligence.

  crm.Lead:
    summary: A prospect that has yet to become a deal.
    crm-type: 1
    custom: [UF_, PARENT_ID_]
    include: [record, sale, record-source, record-person, record-multifields, record-address]
    fields:
      COMPANY_TITLE: string +wfs
      STATUS_ID: string +wfs -- The stage.
      STATUS_DESCRIPTION: string +wf
      STATUS_SEMANTIC_ID: crm.SemanticId +fs
      IS_RETURN_CUSTOMER: bool/yn +fs
      DATE_CLOSED: datetime +fs

  crm.Contact:
    summary: A person. A new one needs `NAME` or `LAST_NAME`.
    crm-type: 3
    custom: [UF_, PARENT_ID_]
    include: [record, client, record-source, record-person, record-multifields, record-address]
    fields:
      TYPE_ID: string +wfs -- A code of the portal's own dictionary, such as `CLIENT`.
      PHOTO: file/data +w
      EXPORT: bool/yn +wfs -- Whether exports include it.
      COMPANY_ID: int +wfs -- The main company.
      COMPANY_IDS: list<int> +wi -- Every company. Read them with `crm.contact.company.items.get`.
      FACE_ID: int
      TRACE: string +ai -- The visit's trace for sales intelligence.

  crm.Company:
    summary: An organisation, whether a client or one of the portal owner's own.
    crm-type: 4
    custom: [UF_, PARENT_ID_]
    include: [record, client, record-multifields, record-address]
    fields:
      TITLE: string +wfs
      COMPANY_TYPE: string +wfs
      INDUSTRY: string +wfs
      EMPLOYEES: string +wfs -- The code of its head-count band.
      REVENUE: decimal +wfs -- Yearly, in `CURRENCY_ID`.
      CURRENCY_ID: string +wfs
      LOGO: file/data +w
      IS_MY_COMPANY: bool/yn +wfs
      CONTACT_ID: list<int> +wi -- Every contact. Read them with `crm.company.contact.items.get`.
      BANKING_DETAILS: string +wf
      ADDRESS_LEGAL: string +w
      REG_ADDRESS: string +w -- The registered address.
      REG_ADDRESS_2: string +w
      REG_ADDRESS_CITY: string +w
      REG_ADDRESS_POSTAL_CODE: string +w
      REG_ADDRESS_REGION: string +w
      REG_ADDRESS_PROVINCE: string +w
      REG_ADDRESS_COUNTRY: string +w
      REG_ADDRESS_COUNTRY_CODE: string +w
      REG_ADDRESS_LOC_ADDR_ID: int +w
