scope: im
docs: api-reference/chats/notifications/
templates:
  - each:
      - method: im.notify
        does: Notifies a user and returns the notification's id.
        sender: { type: im.Sender, name: sender }
      - method: im.notify.personal.add
        does: Notifies a user in the caller's name and returns the notification's id.
        sender: null
      - method: im.notify.system.add
        does: Notifies a user in the portal's name and returns the notification's id.
        sender: null
    methods:
      $method:
        summary: $does
        effect: write
        params:
          USER_ID: int +required
          TYPE: $sender
          MESSAGE: string +required -- The text, with BBCode.
          MESSAGE_OUT: string -- The text for e-mail and other outside channels.
          TAG: string -- Replaces the app's earlier notifications that have this tag.
          SUB_TAG: string -- A tag that several notifications may share.
          ATTACH: json -- Blocks of rich content.
          CLIENT_ID: string -- Stands for the app when a webhook uses tags.
        result: int

methods:
  im.notify.delete:
    summary: Deletes notifications by id, tag or sub-tag; give one of the three.
    effect: write
    params:
      ID: int
      TAG: string
      SUB_TAG: string
      CLIENT_ID: string -- Stands for the app when a webhook uses tags.
    result: bool
  im.notify.get:
    summary: Reads a page of the caller's notifications, with those that ask for a decision first.
    effect: read
    params:
      LAST_ID: int -- The last notification of the previous page.
      LAST_TYPE: im.Stage -- Needed with `last_id`.
      LIMIT: int -- At most 50.
      CONVERT_TEXT: bool/yn
    result: im.Inbox
  im.notify.history.search:
    summary: Reads a page of the caller's notifications that match, newest first.
    effect: read
    params:
      SEARCH_TEXT: string -- At least three characters, unless a type or a date is given.
      SEARCH_TYPE: string -- A module, or the id of one of its notification types.
      SEARCH_TYPES: list<string>
      SEARCH_DATE: datetime
      SEARCH_DATE_FROM: datetime -- Needs `search_date_to`.
      SEARCH_DATE_TO: datetime -- Needs `search_date_from`.
      SEARCH_AUTHORS: list<int>
      LAST_ID: int -- The last notification of the previous page.
      LIMIT: int -- At most 50.
      CONVERT_TEXT: bool/yn
      GROUP_TAG: string
    result: im.Matches
  im.notify.read:
    summary: Marks a notification, and by default every later one, as read or unread.
    effect: write
    params:
      ID: int +required
      ACTION: { type: bool/yn -- True if left out., name: read }
      ONLY_CURRENT: bool/yn -- Leaves later notifications alone.
    result: bool
  im.notify.read.list:
    summary: Marks the given notifications as read or unread.
    effect: write
    params:
      IDS: list<int> +required
      ACTION: { type: bool/yn -- True if left out., name: read }
    result: bool
  im.notify.read.all:
    summary: Marks all the caller's notifications as read.
    effect: write
    result: im.ReadOutcome
  im.notify.answer:
    summary: Sends a quick reply to a notification.
    effect: write
    params: { NOTIFY_ID: int +required, ANSWER_TEXT: string +required }
    result: im.Feedback
  im.notify.confirm:
    summary: Presses the button of a notification that has the given value.
    effect: write
    params: { NOTIFY_ID: int +required, NOTIFY_VALUE: string +required }
    result: im.Feedback
  im.notify.schema.get:
    summary: Lists the types of notification, by module.
    effect: read
    result: map<im.NotifyingModule>

blocks:
  im-notifications:
    chat_id: int -- The chat that holds the caller's notifications.
    notifications: list<im.Notification>
    users: list<im.User> -- Their authors.

types:
  im.Sender:
    summary: In whose name a notification comes.
    enum: { USER: User, SYSTEM: System }
  im.Stage:
    summary: The group of notifications that the previous page ended in.
    enum: { "1": Confirmations, "3": Regular }
  im.Inbox:
    summary: A page of notifications.
    include: [im-notifications]
    fields:
      total_count: int
      total_unread_count: int
  im.Matches:
    summary: A page of notifications that a search found.
    include: [im-notifications]
    fields:
      total_results: int -- On the first page only.
  im.Notification:
    summary: A notification.
    fields:
      id: int
      chat_id: int
      author_id: int
      date: datetime
      notify_type: int
      notify_module: string
      notify_event: string
      notify_tag: string
      notify_sub_tag: string
      notify_title: string
      setting_name: string
      text: string
      notify_read: bool/yn
      notify_buttons: string -- The buttons of a confirmation, as JSON text.
      params: json
  im.User:
    summary: A user as chats show one.
    fields:
      id: int
      active: bool
      name: string
      first_name: string
      last_name: string
      work_position: string
      color: string
      avatar: string
      avatar_hr: string -- The avatar in high resolution.
      gender: string
      birthday: string -- Day and month, as `31-12`.
      extranet: bool
      network: bool
      bot: bool
      connector: bool -- Whether the user writes through an open channel.
      external_auth_id: string
      status: string
      idle: datetime -- Since when the user has been idle.
      last_activity_date: datetime
      mobile_last_date: datetime
      desktop_last_date: datetime
      absent: datetime -- When the user's absence ends.
      departments: list<int>
      phones: im.Phones
      bot_data: json
      type: string
      website: string
      email: string
  im.Phones:
    summary: A user's phone numbers.
    fields: { work_phone: string, personal_mobile: string, personal_phone: string, inner_phone: string }
  im.ReadOutcome:
    summary: The state after all notifications were marked as read.
    fields:
      result: bool
      newCounter: int -- How many are still unread.
  im.Feedback:
    summary: What a notification's handler said to an answer.
    fields:
      result_message: list<string>
  im.NotifyingModule:
    summary: A module that sends notifications.
    fields:
      MODULE_ID: string
      NAME: string
      LIST: list<im.NotificationType>
  im.NotificationType:
    summary: A type of notification.
    fields:
      ID: string -- The module and the event, joined by a vertical bar.
      NAME: string
