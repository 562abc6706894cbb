# The included blocks are in blocks.v2.yaml, and the methods are in per-type-methods.v2.yaml.
types:
  crm.Lead:
    summary: A prospect that has yet to become a deal.
    crm-type: 1
    custom: [UF_, PARENT_ID_]
    include: [record, sale, record-source, record-person, record-multifields, record-address]
    fields:
      COMPANY_TITLE: string +write +filter +sort
      STATUS_ID: string +write +filter +sort -- The stage.
      STATUS_DESCRIPTION: string +write +filter
      STATUS_SEMANTIC_ID: crm.SemanticId +filter +sort
      IS_RETURN_CUSTOMER: bool/yn +filter +sort
      DATE_CLOSED: datetime +filter +sort
