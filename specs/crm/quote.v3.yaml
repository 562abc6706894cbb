# The included blocks are in blocks.v3.yaml, and the methods are in item.v3.yaml.
types:
  crm.Quote:
    summary: A priced offer to a client.
    crm-type: 7
    custom: [UF_, related]
    include: [item, stage, refused-semantic, amount, contacts, company, my-company, dates, tracking]
    fields:
      title: string +write +filter +sort
      quoteNumber: string +write +filter +sort
      content: { type: string +write +filter +sort, matches: unchecked }
      terms: { type: string +write +filter +sort, matches: unchecked }
      actualTime: date +write +filter +sort -- The last day that the offer holds.
      dealId: int +write +filter +sort
      deal: crm.Deal +join
      leadId: int +write +filter +sort
      lead: crm.Lead +join
      locationId: int +write +filter +sort -- The place that taxes are worked out for.
      personTypeId: crm.PersonTypeId +filter +sort
      personType: crm.PersonType
      closed: bool +filter +sort
      taxValue: decimal +filter +sort
      comments: { type: string +write, matches: unchecked }
      movedTime: datetime +unselectable
      movedById: int +unselectable
      movedBy: crm.User +unselectable
