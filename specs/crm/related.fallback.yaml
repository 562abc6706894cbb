# Where the records that CRM items link to are read.
blocks:
  status:
    id: { name: STATUS_ID }
    name: { name: NAME }
    sort: { name: SORT }
    color: { name: COLOR }
    semanticId: { name: SEMANTICS, link: true, empty: P }
    isSystem: { name: SYSTEM }
types:
  crm.User:
    sparse: true
    list: { method: user.get, roles: { filter: FILTER }, filter: { in: "" } }
    fields:
      id: { name: ID }
      firstName: { name: NAME }
      lastName: { name: LAST_NAME }
      personalGender: { name: PERSONAL_GENDER, link: true }
      personalPhoto: { name: PERSONAL_PHOTO, link: true }
      url: { template: "/company/personal/user/{ID}/" }
  crm.Stage: &status
    list: { method: crm.status.list, whole: true }
    include: [status]
  crm.DictionaryValue: *status
  crm.DealType: *status
  crm.Category:
    inherits-params: true
    list: { method: crm.category.list, at: [categories], whole: true }
    fields: { id: {}, name: {}, sort: {}, isDefault: {} }
  crm.Currency:
    list: { method: crm.currency.list, whole: true }
    fields:
      id: { name: CURRENCY }
      fullName: { name: FULL_NAME }
      formatString: { name: FORMAT_STRING }
      decPoint: { name: DEC_POINT }
      decimals: { name: DECIMALS }
      amount: { name: AMOUNT }
      amountCount: { name: AMOUNT_CNT }
      base: { name: BASE }
      sort: { name: SORT }
      languageId: { name: LID }
      updatedTime: { name: DATE_UPDATE }
  crm.Form: &id-only { fields: { id: {} } }
  crm.StageSemantic: *id-only
