# Pipelines and their stages. Leads and invoices have neither on 3.0.
# The methods of pipelines and of their stages silently ignore `select` and `order`, so they are not offered.
scope: crm
docs:
  crm.quote.stage: api-reference/crm/rest-v3/categories/crm-quote-stage-*-rest-v3
templates:
  - each:
      - { type: deal, Category: Category, many: deals }
      - { type: contact, Category: ItemCategory, many: contacts }
      - { type: company, Category: ItemCategory, many: companies }
      - { type: "smartprocess{entityTypeId}", Category: ItemCategory, many: a smart process }
    docs:
      crm.${type}: api-reference/crm/rest-v3/categories/crm-entity-*-rest-v3
      crm.${type}.category.field: none
    field-methods:
      crm.${type}.category: crm.$Category
    methods:
      crm.${type}.category.add:
        summary: Creates a pipeline for $many and gives its id.
        effect: write
        entity: crm.$Category
        params: { fields: fields/add +required }
        result: int
        at: id
      crm.${type}.category.get:
        summary: Reads a pipeline of $many.
        effect: read
        params: { id: int +required }
        result: crm.$Category
        at: item
      crm.${type}.category.list:
        summary: Lists the pipelines of $many that the user may read, in their order.
        effect: read
        params: { pagination: pagination }
        result: page<crm.$Category>
        at: items
        paging: { style: offset, size: 100 }
      crm.${type}.category.update:
        summary: Changes a pipeline of $many.
        effect: write
        entity: crm.$Category
        params: { id: int +required, fields: fields +required }
        result: bool
        at: result
      crm.${type}.category.delete:
        summary: Deletes a pipeline of $many that holds no items.
        effect: write
        params: { id: int +required }
        result: bool
        at: result

  - each:
      - { type: deal, many: deals }
      - { type: "smartprocess{entityTypeId}", many: a smart process }
    docs:
      crm.${type}: api-reference/crm/rest-v3/categories/crm-entity-*-rest-v3
      crm.${type}.category.stage.field: none
    field-methods:
      crm.${type}.category.stage: crm.CategoryStage
    methods:
      crm.${type}.category.stage.get:
        summary: Reads a stage of $many.
        effect: read
        params: { id: string +required }
        result: crm.CategoryStage
        at: item
      crm.${type}.category.stage.list:
        summary: Lists the stages in one pipeline of $many, in their order.
        effect: read
        params: { filter: filter, pagination: pagination }
        result: page<crm.CategoryStage>
        at: items
        filter: { dialect: bare, required: [categoryId] }
        paging: { style: offset, size: 100 }
      crm.${type}.category.stage.update:
        summary: Changes a stage of $many.
        effect: write
        entity: crm.CategoryStage
        params: { id: string +required, fields: fields +required }
        result: bool
        at: result
      crm.${type}.category.stage.replace:
        summary: Sets the working stages in one pipeline of $many, deleting those left out, and gives all its stages.
        effect: write
        params: { categoryId: int +required, stages: list<crm.WorkingStage> +required }
        result: list<crm.CategoryStage>
        at: items

  - each:
      - { group: deal.category.stage, Stage: CategoryStage, many: deals, page: entity-category-stage }
      - { group: "smartprocess{entityTypeId}.category.stage", Stage: CategoryStage, many: a smart process, page: entity-category-stage }
      - { group: quote.stage, Stage: QuoteStage, many: quotes, page: quote-stage }
    docs:
      crm.${group}: api-reference/crm/rest-v3/categories/crm-${page}-*-rest-v3
    methods:
      crm.${group}.add:
        summary: Creates a stage for $many.
        effect: write
        params: { fields: fields/add +required }
        result: crm.$Stage
        at: item
      crm.${group}.delete:
        summary: Deletes a stage of $many that holds no items and is not a system one.
        effect: write
        params: { id: string +required }
        result: bool
        at: result

methods:
  crm.quote.stage.get:
    summary: Reads a stage of quotes.
    effect: read
    params: { id: string +required, select: select }
    result: crm.QuoteStage
    at: item
  crm.quote.stage.list:
    summary: Lists the stages of quotes, in their order.
    effect: read
    params: { select: select, pagination: pagination }
    result: page<crm.QuoteStage>
    at: items
    paging: { style: offset, size: 100 }
  crm.quote.stage.update:
    summary: Changes a stage of quotes.
    effect: write
    params: { id: string +required, fields: fields +required }
    result: crm.QuoteStage
    at: item
  crm.quote.stage.replace:
    summary: Sets the working stages of quotes, deleting those left out, and gives all the stages.
    effect: write
    params: { stages: list<crm.WorkingStage> +required }
    result: list<crm.QuoteStage>
    at: items

types:
  crm.Category:
    summary: A pipeline of deals, or the pipeline that an item is in.
    fields:
      id: int
      name: string +write +required-on-add
      sort: int +write
      isDefault: bool
  crm.ItemCategory:
    summary: A pipeline of contacts, companies or a smart process.
    include: [crm.Category]
    omit: [isDefault]
    fields:
      isDefault: bool +write
      isSystem: bool
      code: string -- Empty unless it is a system one.
  crm.CategoryStage:
    summary: A stage of a pipeline.
    fields:
      stageId: string
      categoryId: int +write-on-add +required-on-add +filter
      name: string +write +required-on-add
      color: string +write -- As `#RRGGBB`, or empty.
      description: string +write
      semantics: crm.Semantics +write
      sort: int +write -- Working stages come first, then the successful one, then the failed ones.
      isSystem: bool -- Such a stage cannot be deleted, nor its `semantics` changed.
  crm.QuoteStage:
    summary: A stage of quotes, which have no pipelines.
    include: [crm.CategoryStage]
    omit: [categoryId, description]
  crm.WorkingStage:
    summary: One stage in a new set of working stages.
    fields:
      stageId: string -- The stage to keep. Without it a new one is made.
      name: string +required
      color: string
  crm.Semantics:
    summary: The group that a stage belongs to.
    enum: [process, success, failure]
