scope: catalog
docs: api-reference/catalog/product/
field-methods:
  catalog.product: catalog.Product
methods:
  catalog.product.list:
    summary: Lists the products, variations and services of one catalog.
    docs: catalog-product-list-rest-v3
    effect: read
    params: { filter: filter, select: select, order: order, pagination: pagination }
    result: page<catalog.Product>
    at: items
    filter: { dialect: flat, required: [iblockId] }
    paging: { style: offset, size: 50, aligned: true, key: id }
types:
  catalog.Product:
    summary: Anything that a catalog sells.
    fields:
      id: int +filter +sort
      iblockId: int +filter +sort -- The catalog.
      name: string +filter +sort
      code: string +filter +sort
      xmlId: string +filter +sort -- Its id in an outside system.
      active: bool/yn +filter +sort
      sort: int +filter +sort
      createdBy: int +filter
      modifiedBy: int +filter
      dateCreate: datetime +filter +sort
      timestampX: datetime +filter +sort -- When it last changed.
      dateActiveFrom: datetime +filter +sort
      dateActiveTo: datetime +filter +sort
      previewText: string
      previewTextType: catalog.TextType
      previewPicture: string -- The id of the file.
      detailText: string
      detailTextType: catalog.TextType
      detailPicture: string -- The id of the file.
      iblockSectionId: int +filter -- Its main section.
      iblockSection: list<int> -- Every section that it is in.
      type: int +filter +sort -- 1 plain, 2 a bundle, 3 with variations, 4 a variation, 7 a service.
      available: bool/yn +filter
      bundle: bool/yn +filter
      quantity: decimal +filter +sort
      quantityReserved: decimal +filter
      quantityTrace: bool/yn +filter -- Whether stock is counted.
      quantityTraceRaw: catalog.Setting
      canBuyZero: bool/yn +filter -- Whether it sells when out of stock.
      canBuyZeroRaw: catalog.Setting
      subscribe: bool/yn +filter -- Whether buyers may ask to hear when it is back in stock.
      subscribeRaw: catalog.Setting
      vatId: int +filter
      vatIncluded: bool/yn +filter
      purchasingPrice: decimal +filter
      purchasingCurrency: string +filter
      barcodeMulti: bool/yn +filter -- Whether each unit has its own barcode.
      weight: float +filter
      length: float +filter
      width: float +filter
      height: float +filter
      measure: int +filter -- The id of its unit.
      recurSchemeLength: int
      recurSchemeType: string
      trialPriceId: int
      withoutOrder: bool/yn
      paymentType: string
      properties: map<json> -- By `PROPERTY_<id>`. Each is null, an object of `VALUE` and `VALUE_ID`, or a list of those.
  catalog.TextType:
    summary: How a product's text is marked up.
    enum: [text, html]
  catalog.Setting:
    summary: A product's own switch, which may defer to the catalog's.
    enum: { "Y": Enabled, "N": Disabled, D: Inherited }
