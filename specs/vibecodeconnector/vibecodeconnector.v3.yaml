scope: rest.developer
field-methods:
  vibecodeconnector.catalog.item: vibecodeconnector.CatalogItem
  vibecodeconnector.catalog.item.access: vibecodeconnector.Access
  vibecodeconnector.catalog.item.pin: vibecodeconnector.CatalogItem
methods:
  vibecodeconnector.catalog.item.add:
    summary: Enters an application or a bot of the user's in the catalog, and returns the entry's id.
    effect: write
    params:
      title: string +required
      type: vibecodeconnector.ItemType +required
      accessType: vibecodeconnector.AccessType +required
      description: string
      editUrl: string
      viewUrl: string
      iconUrl: string
      chatId: int
      externalId: string
      iss: string -- The issuer that the portal is paired with. Newer portals ignore it.
    result: int
    at: id
  vibecodeconnector.catalog.item.update:
    summary: Changes the given fields of one of the user's entries.
    effect: write
    entity: vibecodeconnector.CatalogItem
    params: { catalogItemId: int +required, fields: fields +required }
    result: bool
    at: result
  vibecodeconnector.catalog.item.delete:
    summary: Takes one of the user's entries out of the catalog.
    effect: write
    params: { catalogItemId: int +required }
    result: bool
    at: result
  vibecodeconnector.catalog.item.access.set:
    summary: Says anew who may see one of the user's entries.
    effect: write
    params: { catalogItemId: int +required, accessCodes: list<access> +required }
    result: bool
    at: result
  vibecodeconnector.catalog.item.pin.set:
    summary: Adds an entry to those that the user has pinned.
    effect: write
    params: { catalogItemId: int +required }
    result: bool
    at: result
  vibecodeconnector.catalog.item.pin.delete:
    summary: Unpins an entry for the user.
    effect: write
    params: { catalogItemId: int +required }
    result: bool
    at: result
types:
  vibecodeconnector.CatalogItem:
    portal: bitrix.vibecodeconnector.catalogitemdto
    summary: An entry in the portal's catalog of things built with VibeCode.
    fields:
      catalogItemId: int
      title: string +write
      type: vibecodeconnector.ItemType
      accessType: vibecodeconnector.AccessType +write
      description: string +write
      editUrl: string +write
      viewUrl: string +write
      iconUrl: string +write
      chatId: int +write
      externalId: string +write
      ownerId: int
      color: string
      createdAt: datetime
      updatedAt: datetime
  vibecodeconnector.ItemType:
    summary: What a catalog entry stands for.
    enum: [application, bot]
  vibecodeconnector.AccessType:
    summary: Who sees a catalog entry. With `acl`, its access codes decide.
    enum: [private, public, acl]
  vibecodeconnector.Access:
    portal: bitrix.vibecodeconnector.accessdto
    summary: Who may see a catalog entry.
    fields:
      catalogItemId: int
      accessCodes: list<access>
