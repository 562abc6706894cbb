# The included blocks are in blocks.v3.yaml, and the methods are in item.v3.yaml.
types:
  crm.Lead:
    summary: A prospect that has yet to become a deal.
    crm-type: 1
    custom: [UF_, related]
    include: [item, stage, moved, semantic, amount, contacts, company, observers, source, tracking, origin, multifields, person]
    fields:
      title: string +write +required-on-add +filter +sort
      companyTitle: string +write +filter +sort
      statusDescription: string +write +filter +sort -- A note on its stage.
      comments: { type: string +write, matches: unchecked }
      closed: bool +unselectable
      taxValue: decimal +unselectable
