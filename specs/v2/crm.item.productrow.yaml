# The goods and services on an item of any CRM type.
scope: crm
methods:
  crm.item.productrow.add:
    summary: Adds a product row to an item.
    effect: write
    params: { fields: fields/add +r }
    result: crm.ItemProductRow
    at: productRow
  crm.item.productrow.get:
    summary: Reads a product row.
    effect: read
    params: { id: int +r }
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
    params: { id: int +r, fields: fields +r }
    result: crm.ItemProductRow
    at: productRow
  crm.item.productrow.delete:
    summary: Deletes a product row.
    effect: write
    params: { id: int +r }
    result: none
  crm.item.productrow.set:
    summary: Replaces every product row of an item.
    effect: write
    params: { ownerType: string +r, ownerId: int +r, productRows: list<crm.NewItemProductRow> +r }
    result: list<crm.ItemProductRow>
    at: productRows
  crm.item.productrow.getAvailableForPayment:
    summary: Gives the product rows of an item that no payment covers yet.
    effect: read
    params: { ownerType: string +r, ownerId: int +r }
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
      productId: int +wfs -- The catalog's product; 0 for a line of free text.
      productName: string +wfs
      price: decimal +wfs -- For one unit, after discount and tax.
      quantity: decimal +wfs
      discountTypeId: int +wfs -- 1 to use `discountSum`, 2 to use `discountRate`.
      discountRate: decimal +wfs -- A percentage.
      discountSum: decimal +wfs
      taxRate: decimal +wfs -- A percentage.
      taxIncluded: bool/yn +wfs
      measureCode: int +wfs
      measureName: string +wfs
      sort: int +wfs
  crm.ItemProductRow:
    summary: One line of goods or services on a CRM item.
    include: [crm.NewItemProductRow]
    fields:
      id: int +fs
      ownerType: string +anfs -- The short code of the item's type, such as `D` or `Tb1`.
      ownerId: int +anfs
      priceExclusive: decimal +fs -- After discount, before tax.
      priceNetto: decimal +fs -- Before discount and tax.
      priceBrutto: decimal +fs -- Before discount, after tax.
      priceAccount: decimal -- `price` in the currency of reports.
      customized: bool/yn +fs
      xmlId: string
      type: int +fs -- The type of the catalog's product.
      storeId: int
