# The included blocks are in blocks.v3.yaml, and the methods are in item.v3.yaml.
types:
  crm.SmartInvoice:
    summary: An invoice.
    crm-type: 31
    custom: [UF_, related]
    include: [item, stage, moved, refused-semantic, amount, contacts, company, my-company, dates, observers, source, sales-parents]
    fields:
      title: string +write +filter +sort
      accountNumber: string +write +filter +sort -- The invoice's number.
      xmlId: string +write +filter +sort -- Its id in an outside system.
      locationId: int +write +filter +sort -- The place that taxes are worked out for; 0 if there is none.
      taxValue: decimal +filter +sort
      comments: { type: string +write, matches: unchecked }
      closed: bool +unselectable
