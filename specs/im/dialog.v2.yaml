scope: im
docs: api-reference/chats/messages/
methods:
  im.dialog.messages.get:
    summary: Reads the messages of a chat. A stream yields them newest first.
    effect: read
    params:
      DIALOG_ID: string +required -- A user's id, `chat` and a chat's id, or `sg` and a group's id.
      LAST_ID: int -- Only messages with a smaller id.
      FIRST_ID: int -- Only messages with a larger id.
      LIMIT: int -- At most 50, and 20 if left out.
    result: page<im.DialogMessage>
    at: messages
    beside:
      chat_id: int
      users: list<im.User> -- The authors.
      files: list<json> -- The attached files.
    paging: { style: before, bounds: [LAST_ID, FIRST_ID], limit: LIMIT, size: 50, key: id }
types:
  im.DialogMessage:
    summary: A message of a chat.
    fields:
      id: int
      chat_id: int
      author_id: int -- 0 for a message of the system.
      date: datetime
      text: string
      unread: bool
      uuid: string
      replaces: json
      params: json -- Likes, attachments, keyboards and the like.
      disappearing_date: datetime
