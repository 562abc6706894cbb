scope: catalog
described:
  catalog.product: catalog.Product
methods:
  catalog.product.list:
    summary: Lists the products, variations and services of one catalog.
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
      id: int +fs
      iblockId: int +fs -- The catalog.
      name: string +fs
      code: string +fs
      xmlId: string +fs -- Its id in an outside system.
      active: bool/yn +fs
      sort: int +fs
      createdBy: int +f
      modifiedBy: int +f
      dateCreate: datetime +fs
      timestampX: datetime +fs -- When it last changed.
      dateActiveFrom: datetime +fs
      dateActiveTo: datetime +fs
      previewText: string
      previewTextType: catalog.TextType
      previewPicture: string -- The id of the file.
      detailText: string
      detailTextType: catalog.TextType
      detailPicture: string -- The id of the file.
      iblockSectionId: int +f -- Its main section.
      iblockSection: list<int> -- Every section that it is in.
      type: int +fs -- 1 plain, 2 a bundle, 3 with variations, 4 a variation, 7 a service.
      available: bool/yn +f
      bundle: bool/yn +f
      quantity: decimal +fs
      quantityReserved: decimal +f
      quantityTrace: bool/yn +f -- Whether stock is counted.
      quantityTraceRaw: catalog.Setting
      canBuyZero: bool/yn +f -- Whether it sells when out of stock.
      canBuyZeroRaw: catalog.Setting
      subscribe: bool/yn +f -- Whether buyers may ask to hear when it is back in stock.
      subscribeRaw: catalog.Setting
      vatId: int +f
      vatIncluded: bool/yn +f
      purchasingPrice: decimal +f
      purchasingCurrency: string +f
      barcodeMulti: bool/yn +f -- Whether each unit has its own barcode.
      weight: float +f
      length: float +f
      width: float +f
      height: float +f
      measure: int +f -- The id of its unit.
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
