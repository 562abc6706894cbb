# The goods and services on an item.
scope: crm
templates:
  - each:
      - { type: deal, path: deal, one: a deal }
      - { type: lead, path: lead, one: a lead }
      - { type: quote, path: quote, one: a quote }
      - { type: smartinvoice, path: smartinvoice, one: an invoice }
      - { type: "smartprocess{entityTypeId}", path: smartprocess, one: an item of a smart process }
    described:
      crm.${type}.productrow: crm.ProductRow
    methods:
      crm.${type}.productrow.add:
        summary: Adds a product row to $one and gives its id.
        effect: write
        entity: crm.ProductRow
        params: { fields: fields/add +r }
        result: int
        at: id
      crm.${type}.productrow.get:
        summary: Reads a product row of $one.
        effect: read
        params: { id: int +r, select: select }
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
        params: { id: int +r, fields: fields +r, select: select }
        result: crm.ProductRow
        at: item
        default-select: [id]
      crm.${type}.productrow.delete:
        summary: Deletes a product row of $one.
        effect: write
        params: { id: int +r }
        result: bool
        at: result
      crm.${type}.productrow.replace:
        summary: Replaces every product row of $one, with at most 1000. Only unchanged rows keep their ids.
        effect: write
        entity: crm.ProductRow
        params: { ownerId: int +r, items: list<crm.NewProductRow> +r, select: select }
        result: list<crm.ProductRow>
        at: items
        default-select: [id]
      crm.${type}.productrow.getavailableforpayment:
        summary: Lists the product rows of $one that no payment covers in full, each with the quantity left.
        name: crm::${path}::productrow::GetAvailableForPayment
        effect: read
        params: { ownerId: int +r, select: select }
        result: page<crm.ProductRow>
        at: items
        paging: { style: none }
        default-select: [id]

types:
  crm.ProductRow:
    summary: One line of goods or services on a CRM item.
    fields:
      id: int +fs
      ownerId: int +anf -- The item that it is on.
      ownerTypeId: int
      productId: int +wf -- The catalog's product; 0 for a line of free text.
      productName: string +w
      productTypeId: int -- The type of the catalog's product.
      price: decimal +w -- For one unit, after discount and tax.
      quantity: decimal +w
      discountTypeId: int +w -- 1 to use `discountSum`, 2 to use `discountRate`.
      discountRate: decimal +w -- A percentage.
      discountSum: decimal +w -- For one unit.
      taxRate: decimal +w -- A percentage; null if no tax applies.
      taxIncluded: bool +w
      measureCode: int +w
      measureName: string +w
      sort: int +ws
  crm.NewProductRow:
    summary: One line in a new set of product rows.
    include: [crm.ProductRow]
    omit: [id, ownerId, ownerTypeId, productTypeId]
