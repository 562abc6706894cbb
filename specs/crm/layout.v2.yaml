# Which fields an item's page shows, and in which sections.
scope: crm
docs: api-reference/crm/universal/item-details-configuration/
methods:
  crm.item.details.configuration.get:
    summary: Gives the sections of a CRM type's page, or none if the layout has never been changed.
    effect: read
    params: &layout { entityTypeId: int +required, userId: int, scope: crm.LayoutScope, extras: crm.LayoutVariant }
    result: list<crm.LayoutSection>
  crm.item.details.configuration.set:
    summary: Replaces the sections of a CRM type's page.
    effect: write
    params:
      entityTypeId: int +required
      data: list<crm.LayoutSection> +required
      userId: int
      scope: crm.LayoutScope
      extras: crm.LayoutVariant
    result: bool
  crm.item.details.configuration.reset:
    summary: Puts a CRM type's page back to its default layout.
    effect: write
    params: *layout
    result: bool
  crm.item.details.configuration.forceCommonScopeForAll:
    summary: Gives every user the shared layout of a CRM type's page, in place of their own.
    docs: crm-item-details-configuration-forceCommonScopeForAll
    effect: write
    params: { entityTypeId: int +required, extras: crm.LayoutVariant }
    result: bool
types:
  crm.LayoutScope:
    summary: Whether a layout is one user's or everyone's.
    enum: { P: Personal, C: Common }
  crm.LayoutVariant:
    summary: Picks one of the several layouts that a CRM type may have.
    fields:
      categoryId: int -- The pipeline of a smart process.
      dealCategoryId: int
      leadCustomerType: int -- 1 for new leads, 2 for repeat ones.
  crm.LayoutSection:
    summary: A group of fields on an item's page.
    fields:
      name: string +required
      title: string +required
      type: string +required -- Always `section`.
      elements: list<crm.LayoutField>
  crm.LayoutField:
    summary: A field on an item's page.
    fields:
      name: string +required
      optionFlags: int -- 1 to show it even when empty.
      options: map<json> -- The keys depend on the field.
