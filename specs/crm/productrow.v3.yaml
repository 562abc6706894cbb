# The goods and services on an item.
scope: crm
templates:
  - each:
      - { type: deal, path: deal, one: a deal }
      - { type: lead, path: lead, one: a lead }
      - { type: quote, path: quote, one: a quote }
      - { type: smartinvoice, path: smartinvoice, one: an invoice }
      - { type: "smartprocess{entityTypeId}", path: smartprocess, one: an item of a smart process }
    docs:
      crm.${type}.productrow: api-reference/crm/rest-v3/product-rows/crm-entity-product-row-*-rest-v3
      crm.${type}.productrow.field: none
    field-methods:
      crm.${type}.productrow: crm.ProductRow
    methods:
      crm.${type}.productrow.add:
        summary: Adds a product row to $one and gives its id.
        effect: write
        entity: crm.ProductRow
        params: { fields: fields/add +required }
        result: int
        at: id
      crm.${type}.productrow.get:
        summary: Reads a product row of $one.
        effect: read
        params: { id: int +required, select: select }
        result: crm.ProductRow
        at: item
        default-select: [id]
      crm.${type}.productrow.list:
        summary: Lists the product rows of $one. The filter knows only `=` and `in`, once for each field.
        effect: read
        params: { filter: filter, select: select, order: order, pagination: pagination }
        result: page<crm.ProductRow>
        at: items
        filter: { dialect: flat, required: [ownerId] }
        paging: { style: offset, size: 1000 }
        default-select: [id]
      crm.${type}.productrow.update:
        summary: Changes a product row of $one.
        effect: write
        params: { id: int +required, fields: fields +required, select: select }
        result: crm.ProductRow
        at: item
        default-select: [id]
      crm.${type}.productrow.delete:
        summary: Deletes a product row of $one.
        effect: write
        params: { id: int +required }
        result: bool
        at: result
      crm.${type}.productrow.replace:
        summary: Replaces every product row of $one, with at most 1000. Only unchanged rows keep their ids.
        effect: write
        entity: crm.ProductRow
        params: { ownerId: int +required, items: list<crm.NewProductRow> +required, select: select }
        result: list<crm.ProductRow>
        at: items
        default-select: [id]
      crm.${type}.productrow.getavailableforpayment:
        summary: Lists the product rows of $one that no payment covers in full, each with the quantity left.
        docs: crm-entity-product-row-get-available-for-payment-rest-v3
        name: crm::${path}::productrow::GetAvailableForPayment
        effect: read
        params: { ownerId: int +required, select: select }
        result: page<crm.ProductRow>
        at: items
        paging: { style: none }
        default-select: [id]

types:
  crm.ProductRow:
    summary: One line of goods or services on a CRM item.
    fields:
      id: int +filter +sort
      ownerId: int +write-on-add +required-on-add +filter -- The item that it is on.
      ownerTypeId: int
      productId: int +write +filter -- The catalog's product; 0 for a line of free text.
      productName: string +write
      productTypeId: int -- The type of the catalog's product.
      price: decimal +write -- For one unit, after discount and tax.
      quantity: decimal +write
      discountTypeId: int +write -- 1 to use `discountSum`, 2 to use `discountRate`.
      discountRate: decimal +write -- A percentage.
      discountSum: decimal +write -- For one unit.
      taxRate: decimal +write -- A percentage; null if no tax applies.
      taxIncluded: bool +write
      measureCode: int +write
      measureName: string +write
      sort: int +write +sort
  crm.NewProductRow:
    summary: One line in a new set of product rows.
    include: [crm.ProductRow]
    omit: [id, ownerId, ownerTypeId, productTypeId]
