# The included blocks are in blocks.v2.yaml, and the methods are in per-type-methods.v2.yaml.
types:
  crm.Deal:
    summary: A sale on its way through a pipeline.
    crm-type: 2
    custom: [UF_, PARENT_ID_]
    include: [record, sale, record-source]
    fields:
      TYPE_ID: string +write +filter +sort
      CATEGORY_ID: int +write-on-add +filter +sort -- The pipeline; 0 is the default one. Only `crm.item.update` moves a deal to another.
      STAGE_ID: string +write +filter +sort
      STAGE_SEMANTIC_ID: crm.SemanticId +filter +sort
      IS_NEW: bool/yn +filter +sort
      IS_RECURRING: bool/yn +write +filter +sort -- Whether it is the template of a recurring deal.
      IS_RETURN_CUSTOMER: bool/yn +write +filter +sort
      IS_REPEATED_APPROACH: bool/yn +write +filter +sort
      CLOSED: bool/yn +write +filter +sort
      PROBABILITY: int +write +filter +sort -- A percentage.
      TAX_VALUE: decimal +write +filter +sort
      BEGINDATE: date +write +filter +sort
      CLOSEDATE: date +write +filter +sort
      LEAD_ID: int +filter +sort -- The lead that it was converted from.
      QUOTE_ID: int +filter +sort -- The quote that it was made from.
      LOCATION_ID: int +write +filter +sort -- The place that taxes are worked out for.
      ADDITIONAL_INFO: string +write +filter
      TRACE: string +write-on-add +input-only -- The visit's trace for sales intelligence.
