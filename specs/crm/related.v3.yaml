# What the relations of CRM items hold, other than items.
types:
  crm.User:
    summary: An employee, as CRM shows one.
    fields:
      id: int
      firstName: string
      lastName: string
      personalGender: string -- `M` or `F`.
      personalPhoto: string -- The photo's address.
      url: string -- The path of the profile on the portal.
  crm.Form:
    summary: A CRM web form.
    fields: { id: int, name: string }
  crm.Stage:
    summary: The stage that an item stands at.
    fields: { id: string, name: string, sort: int, color: string, semanticId: crm.SemanticId }
  crm.SemanticId:
    summary: Whether a stage means that work goes on, has succeeded or has failed.
    enum: { P: Process, S: Success, F: Failure }
  crm.StageSemantic:
    summary: The meaning of a stage, with its label.
    fields: { id: crm.SemanticId, name: string }
  crm.DictionaryValue:
    summary: An entry of a CRM dictionary, such as a source or an industry.
    fields: { id: string, name: string, sort: int }
  crm.DealType:
    summary: An entry of the dictionary of deal types.
    include: [crm.DictionaryValue]
    fields: { isSystem: bool }
  crm.PersonTypeId:
    summary: Whether a quote is made out to a person or to a company.
    enum: { CONTACT: Contact, COMPANY: Company }
  crm.PersonType:
    summary: The kind of a quote's client, with its label.
    fields: { id: crm.PersonTypeId, name: string }
  crm.Utm:
    summary: The advertising tags of an item. A write keeps the tags that it leaves out.
    fields:
      source: string +write +filter
      medium: string +write +filter
      campaign: string +write +filter
      content: string +write +filter
      term: string +write +filter
  crm.LastCommunication:
    summary: When the client was last in touch, by channel.
    fields:
      communicationTime: datetime +filter -- By any channel.
      callTime: datetime +filter
      emailTime: datetime +filter
      imolTime: datetime +filter -- By an open channel.
      webformTime: datetime +filter
  crm.Currency:
    summary: A currency, with its rate and how amounts are shown.
    fields:
      id: string -- The three-letter code.
      fullName: string
      formatString: string -- HTML in which `#` stands for the amount.
      decPoint: string
      thousandsSep: string
      decimals: int
      hideZero: bool -- Whether zeros at the end of the fraction are dropped.
      amount: decimal -- What `amountCount` units cost in the base currency.
      amountCount: int
      base: bool
      sort: int
      numericCode: string
      languageId: string
      createdTime: datetime
      updatedTime: datetime
      createdById: int
      updatedById: int
