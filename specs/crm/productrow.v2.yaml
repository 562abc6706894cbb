# The goods and services on an item of any CRM type.
scope: crm
docs: api-reference/crm/universal/product-rows/
methods:
  crm.item.productrow.add:
    summary: Adds a product row to an item.
    effect: write
    params: { fields: fields/add +required }
    result: crm.ItemProductRow
    at: productRow
  crm.item.productrow.get:
    summary: Reads a product row.
    effect: read
    params: { id: int +required }
    result: crm.ItemProductRow
    at: productRow
  crm.item.productrow.list:
    summary: Lists the product rows of one item.
    effect: read
    params: { filter: filter, order: order, start: start }
    result: page<crm.ItemProductRow>
    at: productRows
    filter: { required: [ownerType, ownerId] }
    paging: { style: start }
  crm.item.productrow.update:
    summary: Changes a product row.
    effect: write
    params: { id: int +required, fields: fields +required }
    result: crm.ItemProductRow
    at: productRow
  crm.item.productrow.delete:
    summary: Deletes a product row.
    effect: write
    params: { id: int +required }
    result: none
  crm.item.productrow.set:
    summary: Replaces every product row of an item.
    effect: write
    params: { ownerType: string +required, ownerId: int +required, productRows: list<crm.NewItemProductRow> +required }
    result: list<crm.ItemProductRow>
    at: productRows
  crm.item.productrow.getAvailableForPayment:
    summary: Gives the product rows of an item that no payment covers yet.
    effect: read
    params: { ownerType: string +required, ownerId: int +required }
    result: list<crm.ItemProductRow>
    at: productRows
  crm.item.productrow.fields:
    summary: Describes the fields of product rows, by name.
    effect: read
    result: map<crm.FieldInfo>
    at: fields
types:
  crm.NewItemProductRow:
    summary: One line in a new set of product rows.
    fields:
      productId: int +write +filter +sort -- The catalog's product; 0 for a line of free text.
      productName: { type: string +write +filter +sort, matches: unchecked }
      price: decimal +write +filter +sort -- For one unit, after discount and tax.
      quantity: decimal +write +filter +sort
      discountTypeId: int +write +filter +sort -- 1 to use `discountSum`, 2 to use `discountRate`.
      discountRate: decimal +write +filter +sort -- A percentage.
      discountSum: decimal +write +filter +sort
      taxRate: decimal +write +filter +sort -- A percentage.
      taxIncluded: bool/yn +write +filter +sort
      measureCode: int +write +filter +sort
      measureName: string +write +filter +sort
      sort: int +write +filter +sort
  crm.ItemProductRow:
    summary: One line of goods or services on a CRM item.
    include: [crm.NewItemProductRow]
    fields:
      id: int +filter +sort
      ownerType: string +write-on-add +required-on-add +filter +sort -- The short code of the item's type, such as `D` or `Tb1`.
      ownerId: int +write-on-add +required-on-add +filter +sort
      priceExclusive: decimal +filter +sort -- After discount, before tax.
      priceNetto: decimal +filter +sort -- Before discount and tax.
      priceBrutto: decimal +filter +sort -- Before discount, after tax.
      priceAccount: decimal -- `price` in the currency of reports.
      customized: bool/yn +filter +sort
      xmlId: string
      type: int +filter +sort -- The type of the catalog's product.
      storeId: int
