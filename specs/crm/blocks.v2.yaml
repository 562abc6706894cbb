# The fields that deals, leads, contacts and companies share, as their own classic methods give them.
# A list silently drops a filter key that it does not know, so only what is known to work is filterable.
blocks:
  record:
    ID: int +filter +sort
    ASSIGNED_BY_ID: int +write +filter +sort -- The user who is responsible.
    OPENED: bool/yn +write +filter +sort -- Whether every employee may see it.
    COMMENTS: { type: string +write +filter, matches: unchecked }
    ORIGINATOR_ID: string +write +filter +sort -- The outside system that it came from.
    ORIGIN_ID: string +write +filter +sort -- Its id in that system.
    LAST_ACTIVITY_TIME: datetime +filter +sort
    LAST_ACTIVITY_BY: int +filter +sort
    LAST_COMMUNICATION_TIME: string -- The portal declares it as text, in no stated format.
    UTM_SOURCE: string +write +filter +sort
    UTM_MEDIUM: string +write +filter +sort
    UTM_CAMPAIGN: string +write +filter +sort
    UTM_CONTENT: string +write +filter +sort
    UTM_TERM: string +write +filter +sort
  sale:
    TITLE: string +write +filter +sort
    DATE_CREATE: datetime +filter +sort
    DATE_MODIFY: datetime +filter +sort
    CREATED_BY_ID: int +filter +sort
    MODIFY_BY_ID: int +filter +sort
    MOVED_TIME: datetime +filter +sort -- When it reached its stage.
    MOVED_BY_ID: int +filter +sort
    OPPORTUNITY: decimal +write +filter +sort -- The amount, in `CURRENCY_ID`.
    IS_MANUAL_OPPORTUNITY: bool/yn +write +filter +sort -- Whether the amount is fixed rather than summed from the product rows.
    CURRENCY_ID: string +write +filter +sort
    COMPANY_ID: int +write +filter +sort
    CONTACT_ID: int +write +filter +sort -- The main contact.
    CONTACT_IDS: list<int> +write +input-only -- Every contact. Read them with `contact.items.get`.
  client:
    DATE_CREATE: datetime +write-on-add +filter +sort -- Written only with the `IMPORT` option.
    DATE_MODIFY: datetime +write-on-add +filter +sort -- Written only with the `IMPORT` option.
    CREATED_BY_ID: int +write-on-add +filter +sort -- Written only with the `IMPORT` option.
    MODIFY_BY_ID: int +write-on-add +filter +sort -- Written only with the `IMPORT` option.
    LEAD_ID: int +filter +sort -- The lead that it was converted from.
    ORIGIN_VERSION: string +write +filter +sort
  record-source:
    SOURCE_ID: string +write +filter +sort
    SOURCE_DESCRIPTION: string +write +filter
  record-person:
    HONORIFIC: string +write +filter +sort
    NAME: string +write +filter +sort -- The first name.
    SECOND_NAME: string +write +filter +sort -- The middle name or patronymic.
    LAST_NAME: string +write +filter +sort
    POST: string +write +filter +sort -- The job title.
    BIRTHDATE: date +write +filter +sort
  record-multifields:
    # The portal searches for the start of a value, and the client drops the rows that merely start alike.
    PHONE:
      type: list<multifield/upper> +write +filter -- A write adds to the numbers, or changes those whose ids it gives. A filter matches the exact text; `crm.duplicate.findbycomm` ignores formatting.
      operators: ["="]
      equals: ""
      matches: more
    EMAIL:
      type: list<multifield/upper> +write +filter -- Written and searched like `PHONE`.
      operators: ["="]
      equals: ""
      matches: more
    WEB: list<multifield/upper> +write
    IM: list<multifield/upper> +write -- Messenger accounts.
    LINK: list<multifield/upper> +write -- Users linked through open channels.
    HAS_PHONE: bool/yn +filter +sort
    HAS_EMAIL: bool/yn +filter +sort
    HAS_IMOL: bool/yn +filter +sort -- Whether it has an open-channel account.
  record-address:
    ADDRESS: string +write +filter +sort
    ADDRESS_2: string +write +filter +sort
    ADDRESS_CITY: string +write +filter +sort
    ADDRESS_POSTAL_CODE: string +write +filter +sort
    ADDRESS_REGION: string +write +filter +sort -- The district.
    ADDRESS_PROVINCE: string +write +filter +sort
    ADDRESS_COUNTRY: string +write +filter +sort
    ADDRESS_COUNTRY_CODE: string +write +filter +sort
    ADDRESS_LOC_ADDR_ID: int +write
