scope: im
docs: api-reference/chats/messages/
methods:
  im.message.add:
    summary: Posts a message to a chat and returns its id.
    effect: write
    params:
      DIALOG_ID: string +required -- A user's id, `chat` and a chat's id, or `sg` and a workgroup's id.
      MESSAGE: string +required -- The text, with BBCode. It may be empty if there is an attachment.
      ATTACH: json -- Blocks of rich content.
      KEYBOARD: im.Keyboard
      MENU: im.Menu
      SYSTEM: bool/yn -- Shows the message as the portal's, not the caller's.
      URL_PREVIEW: bool/yn
      REPLY_ID: int -- The message of the same chat that this one answers.
    result: int
  im.message.update:
    summary: Edits a message.
    effect: write
    params:
      MESSAGE_ID: int +required
      MESSAGE: string -- An empty text deletes the message.
      ATTACH: json -- Blocks of rich content, or `"N"` to remove them.
      KEYBOARD: json -- An object with `BUTTONS`, or `"N"` to remove them.
      MENU: json -- An object with `ITEMS`, or `"N"` to remove them.
      URL_PREVIEW: bool/yn
      IS_EDITED: bool/yn -- Whether a new attachment marks the message as edited.
    result: bool
  im.message.delete:
    summary: Deletes a message.
    effect: write
    params: { MESSAGE_ID: int +required }
    result: bool
  im.message.like:
    summary: Gives or withdraws the caller's like. Without an action it toggles.
    effect: write
    params: { MESSAGE_ID: int +required, ACTION: im.LikeAction }
    result: bool
  im.message.share:
    summary: Starts a chat, task, post or calendar event from a message.
    effect: write
    params:
      MESSAGE_ID: int +required
      DIALOG_ID: string +required -- A user's id, `chat` and a chat's id, or `sg` and a workgroup's id.
      TYPE: { type: im.ShareTarget +required, name: target }
    result: bool
  im.message.command:
    summary: Runs a bot's command on a message.
    effect: write
    params: { MESSAGE_ID: int +required, BOT_ID: int +required, COMMAND: string +required, COMMAND_PARAMS: string }
    result: bool

blocks:
  im-control:
    TEXT: string
    LINK: string
    COMMAND: string -- A bot's command.
    COMMAND_PARAMS: string
    ACTION: im.ControlAction
    ACTION_VALUE: string -- The text, phone number or dialog that the action works on.
    APP_ID: int
    APP_PARAMS: string
    CONTEXT: im.Device
    DISABLED: bool/yn

types:
  im.Keyboard:
    summary: The buttons under a message.
    fields:
      BUTTONS: list<im.Button> +required
  im.Button:
    summary: A button, which needs a text and one link, command or action; or a line break.
    include: [im-control]
    fields:
      TYPE: { type: im.ButtonKind, name: kind }
      BLOCK: bool/yn -- Disables a command's button once it is pressed.
      DISPLAY: im.ButtonLayout
      WIDTH: int -- In pixels.
      BG_COLOR: string
      BG_COLOR_TOKEN: im.ButtonColor
      TEXT_COLOR: string
      OFF_BG_COLOR: string
      OFF_TEXT_COLOR: string
  im.Menu:
    summary: Additions to a message's context menu.
    fields:
      ITEMS: list<im.MenuItem> +required
  im.MenuItem:
    summary: A menu entry, which needs a text and one link, command or action.
    include: [im-control]
  im.ControlAction:
    summary: What the chat client does when a button or a menu entry is chosen.
    enum: { PUT: Put, SEND: Send, COPY: Copy, CALL: Call, DIALOG: Dialog }
  im.Device:
    summary: Where a button or a menu entry is shown.
    enum: { ALL: All, MOBILE: Mobile, DESKTOP: Desktop }
  im.ButtonKind:
    summary: A keyboard element that is not a button.
    enum: { NEWLINE: NewLine }
  im.ButtonLayout:
    summary: Whether a button shares its line.
    enum: { LINE: Line, BLOCK: Block }
  im.ButtonColor:
    summary: A button colour from the chat's theme.
    enum: { primary: Primary, secondary: Secondary, alert: Alert, base: Base }
  im.LikeAction:
    summary: What to do with a like.
    enum: { auto: Toggle, plus: Like, minus: Unlike }
  im.ShareTarget:
    summary: What to make of a message.
    enum: { CHAT: Chat, TASK: Task, POST: Post, CALEND: CalendarEvent }
