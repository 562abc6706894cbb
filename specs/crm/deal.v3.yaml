# The included blocks are in blocks.v3.yaml, and the methods are in item.v3.yaml.
types:
  crm.Deal:
    summary: A sale on its way through a pipeline.
    crm-type: 2
    custom: [UF_, related]
    include: [item, stage, moved, semantic, amount, contacts, company, my-company, dates, observers, source, tracking, origin, from-lead]
    fields:
      title: string +write +filter +sort
      categoryId: int +write +filter +sort -- The pipeline; 0 is the default one.
      category: crm.Category
      typeId: string +write +filter +sort
      type: crm.DealType
      quoteId: int +filter +sort -- The quote that it was made from.
      quote: crm.Quote +join
      previousStageId: string +filter +sort
      previousStage: crm.Stage
      closed: bool +filter +sort
      taxValue: decimal +filter +sort
      locationId: int +write -- The place that taxes are worked out for.
      isNew: bool +filter +sort
      isRepeatedApproach: bool +filter +sort
      isReturnCustomer: bool +filter +sort
      comments: { type: string +write, matches: unchecked }
