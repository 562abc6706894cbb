scope: crm
docs: api-reference/crm/timeline/comments/
blocks:
  comment:
    ENTITY_TYPE:
      type: string +write-on-add +required-on-add +filter -- The item's type, such as `deal` or `dynamic_177`.
      matches: unchecked
    ENTITY_ID:
      type: int +write-on-add +required-on-add +filter -- The item that it is on.
      matches: unchecked
    COMMENT: string +write +required-on-add
    AUTHOR_ID: int +write-on-add +sort
methods:
  crm.timeline.comment.add:
    summary: Comments on a CRM item and gives the comment's id.
    effect: write
    entity: crm.CommentDraft
    params: { fields: fields/add +required }
    result: int
  crm.timeline.comment.get:
    summary: Reads a comment.
    effect: read
    params: { id: int +required }
    result: crm.Comment
  crm.timeline.comment.list:
    summary: Lists the comments on one CRM item.
    effect: read
    params: { filter: filter, select: select, order: order, start: start }
    result: page<crm.Comment>
    filter: { dialect: equal, required: [ENTITY_ID, ENTITY_TYPE] }
    paging: { style: start }
  crm.timeline.comment.update:
    summary: Changes a comment's text or files, and gives its id.
    effect: write
    entity: crm.CommentDraft
    params: { id: int +required, fields: fields +required, ownerTypeId: int, ownerId: int }
    result: int
  crm.timeline.comment.delete:
    summary: Deletes a comment.
    effect: write
    params: { id: int +required, ownerTypeId: int, ownerId: int }
    result: none
  crm.timeline.comment.fields:
    summary: Describes the fields of comments, by name.
    effect: read
    result: map<crm.FieldInfo>
types:
  crm.Comment:
    summary: A comment on the timeline of a CRM item.
    include: [comment]
    fields:
      ID: int +sort
      CREATED: datetime +sort
      FILES: map<crm.CommentFile> -- By file id.
  crm.CommentDraft:
    summary: A comment as it is written.
    include: [comment]
    fields:
      FILES: list<file/pair> +write
  crm.CommentFile:
    summary: A file attached to a comment.
    fields:
      id: int
      name: string
      type: string -- Such as `image` or `file`.
      size: int -- In bytes.
      date: datetime
      image: crm.ImageSize
      authorId: int
      authorName: string
      urlPreview: string
      urlShow: string
      urlDownload: string
  crm.ImageSize:
    summary: The size of a picture in pixels.
    fields: { width: int, height: int }
