# The lists here ignore `filter` and `order`, although portals declare both. Their own parameters narrow them.
scope: mail
docs:
  mail.mailbox: api-reference/mail/mailbox/
  mail.message: api-reference/mail/message/
  mail.recipient: api-reference/mail/recipient/
field-methods:
  mail.mailbox: mail.Mailbox
  mail.message: mail.Message
  mail.recipient: mail.Recipient
methods:
  mail.mailbox.get:
    summary: Reads one of the user's mailboxes.
    effect: read
    params: { id: int +required, select: select }
    result: mail.Mailbox
    at: item
  mail.mailbox.list:
    summary: Lists the user's mailboxes.
    effect: read
    params:
      name: string -- Text that the name must contain.
      email: string -- Text that the address must contain.
      select: select
      pagination: pagination
    result: page<mail.Mailbox>
    at: items
    paging: { style: offset, size: 100 }
  mail.mailbox.senders:
    summary: Lists the addresses that the user may send from.
    effect: read
    params: { pagination: pagination }
    result: page<mail.Sender>
    at: items
    paging: { style: offset, size: 100 }
  mail.message.get:
    summary: Reads one message, text included.
    effect: read
    params: { id: int +required, select: select }
    result: mail.Message
    at: item
  mail.message.list:
    summary: Finds messages in one of the user's mailboxes, or in all of them.
    effect: read
    params:
      mailboxId: int
      searchQuery: string
      dateFrom: datetime
      dateTo: datetime
      isSeen: bool
      hasAttachments: bool
      folder: string -- A folder's name or path.
      select: select
      pagination: pagination
    result: page<mail.Message>
    at: items
    paging: { style: offset, size: 200 }
  mail.message.thread:
    summary: Reads the conversation that a message is part of, oldest first.
    effect: read
    params:
      id: int +required
      limit: int -- At most 50, and 20 unless given.
    result: list<mail.ThreadMessage>
  mail.message.send:
    summary: Sends a new message.
    effect: write
    params:
      from: string +required
      to: list<string> +required
      subject: string +required
      body: string +required -- Text, or simple HTML.
      cc: list<string>
      bcc: list<string>
    result: mail.Sent
  mail.message.reply:
    summary: Answers a message, quoting it.
    effect: write
    params:
      replyToMessageId: int +required
      from: string +required
      to: list<string> +required
      subject: string +required
      body: string +required -- Text, or simple HTML.
      cc: list<string>
      bcc: list<string>
    result: mail.Sent
  mail.message.forward:
    summary: Passes a message on, with its attachments.
    effect: write
    params:
      forwardMessageId: int +required
      from: string +required
      to: list<string> +required
      subject: string +required
      body: string +required -- Text, or simple HTML.
      cc: list<string>
      bcc: list<string>
    result: mail.Sent
  mail.message.movetofolder:
    summary: Files messages in another folder, as spam or as rubbish.
    name: mail::message::MoveToFolder
    effect: write
    params:
      messageIds: list<int> +required -- They must share a mailbox and a folder.
      action: mail.MoveAction +required
      folder: string -- The name or path of the folder that `move` needs.
    result: mail.Moved
  mail.message.createtask:
    summary: Makes a task out of a message.
    name: mail::message::CreateTask
    effect: write
    params:
      messageId: int +required
      title: string -- The message's subject unless given.
      responsibleId: int -- The calling user unless given.
      description: string
    result: mail.CreatedTask
  mail.message.createcalendarevent:
    summary: Makes a calendar event out of a message.
    name: mail::message::CreateCalendarEvent
    effect: write
    params:
      messageId: int +required
      dateFrom: localtime +required
      dateTo: localtime +required
      name: string -- The message's subject unless given.
      description: string
    result: mail.CreatedEvent
  mail.message.createchat:
    summary: Opens a chat about a message, or finds the one that it has.
    name: mail::message::CreateChat
    effect: write
    params: { messageId: int +required }
    result: mail.CreatedChat
  mail.message.createfeedpost:
    summary: Posts a message to the feed.
    name: mail::message::CreateFeedPost
    effect: write
    params:
      messageId: int +required
      title: string -- The message's subject unless given.
    result: mail.CreatedPost
  mail.message.createcrmactivity:
    summary: Records a message in CRM as an activity.
    name: mail::message::CreateCrmActivity
    effect: write
    params: { messageId: int +required }
    result: bool
    at: result
  mail.message.removecrmactivity:
    summary: Unlinks a message from its CRM activity.
    name: mail::message::RemoveCrmActivity
    effect: write
    params: { messageId: int +required }
    result: bool
    at: result
  mail.recipient.listcontacts:
    summary: Finds people in the user's address book.
    name: mail::recipient::ListContacts
    effect: read
    params:
      query: string -- Part of a name or an address. Without it, recent contacts come back.
      select: select
      pagination: pagination
    result: page<mail.Recipient>
    at: items
    paging: { style: offset, size: 200 }
  mail.recipient.listemployees:
    summary: Finds colleagues to write to.
    name: mail::recipient::ListEmployees
    effect: read
    params:
      query: string +required -- Part of a name or an address.
      select: select
      pagination: pagination
    result: page<mail.Recipient>
    at: items
    paging: { style: offset, size: 200 }
types:
  mail.Mailbox:
    portal: bitrix.mail.mailboxdto
    summary: An e-mail account that is connected to the portal.
    fields:
      id: int
      name: string
      email: string
      senderName: string
  mail.Sender:
    summary: An address that mail may be sent from.
    fields:
      email: string
      name: string
      sender: string -- The name and the address together, as in a `From` header.
  mail.Recipient:
    portal: bitrix.mail.recipientdto
    summary: Someone that mail may be sent to.
    fields:
      id: int
      email: string
      name: string
  mail.Message:
    portal: bitrix.mail.messagedto
    summary: An e-mail message.
    fields:
      id: int
      mailboxId: int
      mailboxEmail: string
      subject: string
      from: string
      to: string
      cc: string -- Lists may leave it null.
      date: string -- Kept as text, because it comes either in RFC 3339 or as `YYYY-MM-DD HH:MM:SS` with no zone.
      isSeen: bool
      hasAttachments: bool
      url: string
      bindings: list<mail.Link> -- What was made from the message.
      body: string -- Lists may leave it null.
  mail.Link:
    summary: A tie between a message and something else on the portal.
    fields:
      type: mail.LinkType
      entityTypeId: int -- The CRM type, for a link to CRM.
      entityId: int
  mail.LinkType:
    summary: What a message is tied to.
    enum: [crm, task, chat, calendarEvent, blogPost]
  mail.ThreadMessage:
    summary: One message of a conversation.
    fields:
      id: int
      subject: string
      from: string
      to: string
      cc: string
      date: localtime
      body: string
  mail.Sent:
    summary: The outcome of sending a message.
    fields:
      success: bool
      to: list<string>
  mail.MoveAction:
    summary: Where messages go. `delete` means the folder for deleted mail.
    enum: [move, spam, delete]
  mail.Moved:
    summary: The outcome of moving messages.
    fields:
      success: bool
      movedCount: int
      action: mail.MoveAction
  mail.CreatedTask:
    summary: The task that was made from a message.
    include: [made]
    fields:
      taskId: int
  mail.CreatedEvent:
    summary: The calendar event that was made from a message.
    include: [made]
    fields:
      eventId: int
  mail.CreatedChat:
    summary: The chat about a message.
    include: [made]
    fields:
      chatId: int
      existing: bool -- Whether the chat was there before the call.
  mail.CreatedPost:
    summary: The feed post that was made from a message.
    include: [made]
    fields:
      postId: int
blocks:
  made:
    success: bool
    messageId: int
