overlay: 1.0.0
info: { title: A stored overlay, version: "1" }
actions:
  - target: $.components.schemas.*.properties.opportunity
    update: { x-b24-name: amount_at_stake }
  - target: $.paths['/crm.deal.delete']
    remove: true
