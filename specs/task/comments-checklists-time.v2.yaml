# Every method here reads its parameters by order. Filters refuse the prefixes `=` and `@`.
scope: task
docs:
  task.commentitem: api-reference/tasks/comment-item/task-comment-item-*
  task.checklistitem: api-reference/tasks/checklist-item/task-checklist-item-*
  task.elapseditem: api-reference/tasks/elapsed-item/task-elapsed-item-*
methods:
  task.commentitem.add:
    name: task::comment_item::Add
    summary: Comments on a task and returns the comment's id.
    effect: write
    positional: true
    successor: tasks.task.chat.message.send
    entity: task.Comment
    params: { TASKID: &task { type: int +required, name: task_id }, FIELDS: fields/add +required }
    result: int
  task.commentitem.get:
    name: task::comment_item::Get
    summary: Reads one comment. Does not work where tasks have chats.
    effect: read
    positional: true
    params: { TASKID: *task, ITEMID: &item { type: int +required, name: item_id } }
    result: task.Comment
  task.commentitem.getlist:
    docs: task-comment-item-get-list
    name: task::comment_item::GetList
    summary: Lists the comments on a task. Does not work where tasks have chats.
    effect: read
    positional: true
    params: { TASKID: *task, ORDER: order, FILTER: filter }
    result: page<task.Comment>
    paging: { style: none }
    filter: { dialect: prefix, equals: "", in: "", not: "!", drops: ["%", "!%", "=%", "!=%"] }
  task.commentitem.update:
    name: task::comment_item::Update
    summary: Changes a comment. Does not work where tasks have chats.
    effect: write
    positional: true
    entity: task.Comment
    params: { TASKID: *task, ITEMID: *item, FIELDS: fields +required }
    result: bool
  task.commentitem.delete:
    name: task::comment_item::Delete
    summary: Deletes a comment. Does not work where tasks have chats.
    effect: write
    positional: true
    params: { TASKID: *task, ITEMID: *item }
    result: bool

  task.checklistitem.add:
    name: task::checklist_item::Add
    summary: Adds a checklist, or an item of one, to a task and returns its id.
    effect: write
    positional: true
    entity: task.ChecklistItem
    params: { TASKID: *task, FIELDS: fields/add +required }
    result: int
  task.checklistitem.get:
    name: task::checklist_item::Get
    summary: Reads one checklist item.
    effect: read
    positional: true
    params: { TASKID: *task, ITEMID: *item }
    result: task.ChecklistItem
  task.checklistitem.getlist:
    docs: task-checklist-item-get-list
    name: task::checklist_item::GetList
    summary: Lists a task's checklists and their items.
    effect: read
    positional: true
    params: { TASKID: *task, ORDER: order }
    result: page<task.ChecklistItem>
    paging: { style: none }
  task.checklistitem.update:
    name: task::checklist_item::Update
    summary: Changes the given fields of a checklist item.
    effect: write
    positional: true
    entity: task.ChecklistItem
    params: { TASKID: *task, ITEMID: *item, FIELDS: fields +required }
    result: none
  task.checklistitem.delete:
    name: task::checklist_item::Delete
    summary: Deletes a checklist item.
    effect: write
    positional: true
    params: { TASKID: *task, ITEMID: *item }
    result: bool
  task.checklistitem.complete:
    name: task::checklist_item::Complete
    summary: Ticks a checklist item. Gives `false` if there is no such item.
    effect: write
    positional: true
    params: { TASKID: *task, ITEMID: *item }
    result: bool
  task.checklistitem.renew:
    name: task::checklist_item::Renew
    summary: Unticks a checklist item. Gives `false` if there is no such item.
    effect: write
    positional: true
    params: { TASKID: *task, ITEMID: *item }
    result: bool
  task.checklistitem.moveafteritem:
    docs: task-checklist-item-move-after-item
    name: task::checklist_item::MoveAfterItem
    summary: Places a checklist item after another, under that one's parent.
    effect: write
    positional: true
    params: { TASKID: *task, ITEMID: *item, AFTERITEMID: { type: int +required, name: after_item_id } }
    result: none

  task.elapseditem.add:
    name: task::elapsed_item::Add
    summary: Logs time spent on a task and returns the entry's id.
    effect: write
    positional: true
    entity: task.ElapsedItem
    params: { TASKID: *task, ARFIELDS: { type: fields/add +required, name: fields } }
    result: int
  task.elapseditem.get:
    name: task::elapsed_item::Get
    summary: Reads one time entry.
    effect: read
    positional: true
    params: { TASKID: *task, ITEMID: *item }
    result: task.ElapsedItem
  task.elapseditem.getlist:
    docs: task-elapsed-item-get-list
    name: task::elapsed_item::GetList
    summary: Lists the time entries of a task, or of all tasks if the task id is 0.
    effect: read
    positional: true
    # The id is required because the portal takes a list in the first place, even an empty one, for the order.
    numbers: [TASKID]
    params: { TASKID: *task, ORDER: order, FILTER: filter, SELECT: select, PARAMS: task.ListOptions }
    result: page<task.ElapsedItem>
    paging: { style: pages, number: PARAMS.NAV_PARAMS.iNumPage, limit: PARAMS.NAV_PARAMS.nPageSize, size: 50 }
    filter: { dialect: prefix, equals: "", in: "", not: "!", drops: ["%", "!%", "=%", "!=%"] }
  task.elapseditem.update:
    name: task::elapsed_item::Update
    summary: Changes a time entry.
    effect: write
    positional: true
    entity: task.ElapsedItem
    params: { TASKID: *task, ITEMID: *item, ARFIELDS: { type: fields +required, name: fields } }
    result: none
  task.elapseditem.delete:
    name: task::elapsed_item::Delete
    summary: Deletes a time entry.
    effect: write
    positional: true
    params: { TASKID: *task, ITEMID: *item }
    result: none

templates:
  - each:
      - { kind: commentitem, page: comment-item, path: comment_item, noun: comment, check: isactionallowed, Action: Action }
      - { kind: checklistitem, page: checklist-item, path: checklist_item, noun: checklist item, check: isactionallowed, Action: ChecklistAction }
      - { kind: elapseditem, page: elapsed-item, path: elapsed_item, noun: time entry, check: isActionAllowed, Action: Action }
    methods:
      task.${kind}.${check}:
        docs: task-${page}-is-action-allowed
        name: task::${path}::IsActionAllowed
        summary: Tells whether the caller may do something with a $noun.
        effect: read
        positional: true
        params: { TASKID: *task, ITEMID: *item, ACTIONID: { type: task.$Action +required, name: action } }
        result: bool
      task.${kind}.getmanifest:
        docs: task-${page}-get-manifest
        name: task::${path}::GetManifest
        summary: Describes the $noun methods, in a format that may change at any time.
        effect: read
        positional: true
        result: json

types:
  task.Comment:
    summary: A comment on a task.
    fields:
      ID: int +filter +sort
      AUTHOR_ID: int +write +filter +sort
      AUTHOR_NAME: { type: string +filter +sort, matches: unchecked }
      AUTHOR_EMAIL: string +sort
      POST_DATE: datetime +write +filter +sort
      POST_MESSAGE: string +write +required-on-add -- The text, with BBCode.
      POST_MESSAGE_HTML: string
      UF_FORUM_MESSAGE_DOC: list<string> +write -- Replaces the attachments. Write `n` before the id of each Drive file.
      ATTACHED_OBJECTS: map<task.Attachment> -- By attachment id.
  task.Attachment:
    summary: A Drive file attached to a comment or a checklist item.
    fields:
      ATTACHMENT_ID: int
      FILE_ID: int
      NAME: string
      SIZE: int -- In bytes.
      DOWNLOAD_URL: { type: string -- May hold the caller's credential., secret: true }
      VIEW_URL: { type: string -- May hold the caller's credential., secret: true }
  task.ChecklistItem:
    summary: A checklist, or one of its items.
    fields:
      ID: int +sort
      TASK_ID: int
      PARENT_ID: int +write +sort -- 0 for a checklist itself. A new item without it joins an existing checklist.
      CREATED_BY: int +sort
      TITLE: string +write +required-on-add +sort
      SORT_INDEX: int +write +sort
      IS_COMPLETE: bool/yn +write +sort
      IS_IMPORTANT: bool/yn +write +sort
      TOGGLED_BY: int +sort
      TOGGLED_DATE: datetime +sort
      MEMBERS: list<task.Member> -- Write them with `member_roles`.
      MEMBER_ROLES:
        type: map<task.Membership> +write +input-only -- Replaces the members, by user id. They join the task in the same roles.
        param: MEMBERS
      ATTACHMENTS: map<task.Attachment> -- By attachment id.
  task.Member:
    summary: A user named on a checklist item.
    fields:
      ID: int
      TYPE: { type: task.Role, name: role }
      NAME: string
      PERSONAL_PHOTO: int -- The id of the avatar's file.
      PERSONAL_GENDER: string
      IMAGE: string -- The address of the avatar.
      IS_COLLABER: bool -- Whether the user is a guest from outside.
  task.Membership:
    summary: The role to give a user on a checklist item.
    fields:
      TYPE: { type: task.Role +required, name: role }
  task.Role:
    summary: Whether a member helps with the work or observes it.
    enum: { "A": Accomplice, "U": Auditor }
  task.ElapsedItem:
    summary: Time that a user spent on a task.
    fields:
      ID: int +filter +sort
      TASK_ID: int +filter +sort
      USER_ID: int +write +filter +sort
      COMMENT_TEXT: string +write
      SECONDS: int +write +required-on-add +sort
      MINUTES: int +sort
      SOURCE: task.TimeSource +write
      CREATED_DATE: datetime +write +filter +sort -- On an entry made by hand, when the work began.
      DATE_START: datetime +write +sort
      DATE_STOP: datetime +write +sort
  task.TimeSource:
    summary: How a time entry came about.
    enum: { "1": Undefined, "2": Manual, "3": Timer }
  task.ListOptions:
    summary: Options of a list of time entries.
    fields:
      NAV_PARAMS: task.Navigation
  task.Navigation:
    summary: The page to read.
    fields:
      nPageSize: { type: int -- At most 50., name: page_size }
      iNumPage: { type: int -- Counted from 1., name: page }
  task.Action:
    summary: What can be done with a comment or a time entry.
    enum: { "1": Add, "2": Modify, "3": Remove }
  task.ChecklistAction:
    summary: What can be done with a checklist item.
    enum: { "1": Add, "2": Modify, "3": Remove, "4": Toggle, "5": Reorder }
