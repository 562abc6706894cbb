# Comments on an item's timeline. Editing them and attaching files need the classic API.
scope: crm
templates:
  - each:
      - { type: deal, one: a deal }
      - { type: lead, one: a lead }
      - { type: contact, one: a contact }
      - { type: company, one: a client company }
      - { type: mycompany, one: an own company }
      - { type: quote, one: a quote }
      - { type: smartinvoice, one: an invoice }
      - { type: "smartprocess{entityTypeId}", one: an item of a smart process }
    docs:
      crm.${type}: api-reference/crm/rest-v3/timeline-comments/crm-entity-*-rest-v3
      crm.${type}.timeline.comment.field: none
    field-methods:
      crm.${type}.timeline.comment: crm.Comment
    methods:
      crm.${type}.timeline.comment.add:
        summary: Comments on $one as the calling user, and gives the comment's id.
        effect: write
        entity: crm.Comment
        params: { fields: fields/add +required }
        result: int
        at: id
      crm.${type}.timeline.comment.get:
        summary: Reads a comment on $one.
        effect: read
        params: { id: int +required, select: select }
        result: crm.Comment
        at: item
        default-select: [id]
      crm.${type}.timeline.comment.list:
        summary: Lists the comments on $one, by default the newest first.
        effect: read
        params: { filter: filter, select: select, order: order, pagination: pagination }
        result: page<crm.Comment>
        at: items
        filter: { dialect: flat, required: [ownerId] }
        paging: { style: offset, size: 1000 }
        default-select: [id]

types:
  crm.Comment:
    summary: A comment on the timeline of a CRM item.
    fields:
      id: int
      ownerTypeId: int
      ownerId: int +write-on-add +required-on-add +filter -- The item that it is on.
      text: string +write-on-add +required-on-add -- The portal silently cuts it at 65,535 bytes.
      authorId: int
      createdTime: datetime +sort
