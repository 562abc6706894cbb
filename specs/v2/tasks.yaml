scope: task
methods:
  tasks.task.add:
    summary: Creates a task and returns it.
    effect: write
    successor: tasks.task.add
    params: { fields: fields/add +r }
    result: tasks.Task
    at: task
  tasks.task.get:
    summary: Reads one task. A task that is missing or hidden gives an empty reply, not an error code.
    effect: read
    successor: tasks.task.get
    params: { taskId: int +r, select: select }
    result: tasks.Task
    at: task
  tasks.task.list:
    summary: Lists the tasks that the user may see.
    effect: read
    successor: tasks.task.list
    params:
      order: order
      filter: filter
      select: select
      params: tasks.ListExtras -- Computed values to add to each row.
      start: start
    result: page<tasks.Task>
    at: tasks
    paging: { style: start, size: 50, key: id }
    # The tasks module knows neither `@` nor `=%`, and negates members only by `!`. It would drop the condition.
    filter: { dialect: subfilter, in: "", not: "!", like: "", drops: ["!=%"] }
  tasks.task.update:
    summary: Changes the given fields of a task and returns it.
    effect: write
    successor: tasks.task.update
    params: { taskId: int +r, fields: fields +r }
    result: tasks.Task
    at: task
  tasks.task.delete:
    summary: Deletes a task.
    effect: write
    successor: tasks.task.delete
    params: { taskId: int +r }
    result: bool
    at: task
  tasks.task.delegate:
    summary: Hands a task over to another user.
    effect: write
    params: { taskId: int +r, userId: int +r }
    result: tasks.Task
    at: task
  tasks.task.getFields:
    summary: Describes the standard and custom fields of tasks, by upper-case name.
    effect: read
    successor: tasks.task.field.list
    result: map<tasks.FieldInfo>
    at: fields
  tasks.task.getaccess:
    name: tasks::task::GetAccess
    summary: Tells what users may do with a task, by user id and then by action.
    effect: read
    successor: tasks.task.access.get
    params:
      taskId: int +r
      users: list<int> -- Whom to ask about; the caller if left out.
    result: map<map<bool>>
    at: allowedActions
  tasks.task.counters.get:
    summary: Counts a user's overdue tasks and unread comments, by counter name.
    effect: read
    params:
      userId: int -- The caller if left out.
      groupId: int -- One workgroup; 0 stands for all.
      type: { type: tasks.CounterRole, name: role }
    result: map<tasks.Counter>
  tasks.task.favorite.add:
    summary: Puts a task among the caller's favourites.
    effect: write
    params: { taskId: int +r }
    result: bool
  tasks.task.favorite.remove:
    summary: Takes a task out of the caller's favourites.
    effect: write
    params: { taskId: int +r }
    result: bool
  tasks.task.files.attach:
    summary: Attaches a Drive file to a task and returns the attachment's id.
    effect: write
    successor: tasks.task.file.attach
    params: { taskId: int +r, fileId: int +r }
    result: int
    at: attachmentId
  tasks.task.history.list:
    summary: Lists the changes made to a task.
    effect: read
    params: { taskId: int +r, filter: filter, order: order }
    result: page<tasks.Change>
    at: list
    paging: { style: none }
    filter: { dialect: equal }
  tasks.task.result.list:
    summary: Lists the results reported on a task.
    effect: read
    successor: tasks.task.result.list
    params: { taskId: int +r }
    result: page<tasks.TaskResult>
    paging: { style: none }
  tasks.task.result.addFromComment:
    summary: Makes a comment a result of its task. Does not work where tasks have chats.
    effect: write
    successor: tasks.task.result.addfromchatmessage
    params: { commentId: int +r }
    result: tasks.TaskResult
  tasks.task.result.deleteFromComment:
    summary: Turns a result back into a plain comment. Does not work where tasks have chats.
    effect: write
    successor: tasks.task.result.delete
    params: { commentId: int +r }
    result: none

templates:
  - each:
      - { verb: start, Verb: Start, key: taskId, does: Starts work on a task. }
      - { verb: pause, Verb: Pause, key: taskId, does: Returns a task in progress to pending. }
      - { verb: defer, Verb: Defer, key: taskId, does: Puts a task off. }
      - { verb: complete, Verb: Complete, key: taskId, does: Finishes a task. }
      - { verb: renew, Verb: Renew, key: taskId, does: Reopens a finished task. }
      - { verb: approve, Verb: Approve, key: taskId, does: Accepts the work on a task that awaits review. }
      - { verb: disapprove, Verb: Disapprove, key: taskId, does: Sends a task that awaits review back for more work. }
      - { verb: startwatch, Verb: StartWatch, key: taskId, does: Makes the caller an observer of a task. }
      - { verb: stopwatch, Verb: StopWatch, key: taskId, does: Removes the caller from a task's observers. }
      - { verb: mute, Verb: Mute, key: id, does: Silences a task's notifications for the caller. }
      - { verb: unmute, Verb: Unmute, key: id, does: Lets a task notify the caller again. }
      - { verb: pin, Verb: Pin, key: id, does: Keeps a task at the top of the caller's list. }
      - { verb: unpin, Verb: Unpin, key: id, does: Releases a task from the top of the caller's list. }
    methods:
      tasks.task.$verb:
        name: tasks::task::$Verb
        summary: $does
        effect: write
        params: { $key: int +r }
        result: tasks.Task
        at: task

types:
  tasks.ListExtras:
    summary: Computed values that a list can add. Setting one asks for it, even with `false`.
    fields:
      WITH_RESULT_INFO: bool
      WITH_TIMER_INFO: bool
      WITH_PARSED_DESCRIPTION: bool
  tasks.FieldInfo:
    summary: The description of a task field.
    fields:
      title: string
      type: string
      primary: bool
      required: bool
      values: json -- For an enumeration, labels by value or a plain list of values.
      default: { type: json, name: default_value }
  tasks.CounterRole:
    summary: The part that a user plays in the tasks being counted.
    enum:
      view_all: All
      view_role_responsible: Responsible
      view_role_accomplice: Accomplice
      view_role_auditor: Auditor
      view_role_originator: Originator
  tasks.Counter:
    summary: One of a user's task counters.
    fields:
      counter: int -- The count.
      code: int
  tasks.Change:
    summary: An entry in a task's history.
    fields:
      id: int
      createdDate: datetime +s
      field:
        type: string +f -- The field that changed, such as `DEADLINE`, or an event, such as `NEW` or `COMMENT`.
        filter-param: FIELD
      value: tasks.ChangedValue
      user: tasks.ChangeAuthor
  tasks.ChangedValue:
    summary: A value before and after a change, as text.
    fields: { from: string, to: string }
  tasks.ChangeAuthor:
    summary: The user who changed a task.
    fields: { id: int, name: string, lastName: string, secondName: string, login: string }
  tasks.TaskResult:
    summary: A comment that reports the outcome of a task.
    fields:
      id: int
      taskId: int
      commentId: int
      createdBy: int
      createdAt: datetime
      updatedAt: datetime
      status: tasks.ResultStatus
      text: string -- With BBCode.
      formattedText: string -- With HTML.
      files: list<int>
  tasks.ResultStatus:
    summary: A result is open until its task is completed.
    enum: { "0": Open, "1": Closed }
