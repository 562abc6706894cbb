scope: task
docs:
  tasks.task: api-reference/tasks/
  tasks.task.favorite: api-reference/tasks/user-actions/
  tasks.task.result: api-reference/tasks/result/
  tasks.task.start: api-reference/tasks/status/
  tasks.task.pause: api-reference/tasks/status/
  tasks.task.defer: api-reference/tasks/status/
  tasks.task.complete: api-reference/tasks/status/
  tasks.task.renew: api-reference/tasks/status/
  tasks.task.startwatch: api-reference/tasks/user-actions/tasks-task-start-watch
  tasks.task.stopwatch: api-reference/tasks/user-actions/tasks-task-stop-watch
  tasks.task.mute: api-reference/tasks/user-actions/
  tasks.task.unmute: api-reference/tasks/user-actions/
  tasks.task.pin: api-reference/tasks/user-actions/
  tasks.task.unpin: api-reference/tasks/user-actions/
methods:
  tasks.task.add:
    summary: Creates a task and returns it.
    effect: write
    successor: tasks.task.add
    params: { fields: fields/add +required }
    result: tasks.Task
    at: task
  tasks.task.get:
    summary: Reads one task. A task that is missing or hidden gives an empty reply, not an error code.
    effect: read
    successor: tasks.task.get
    params: { taskId: int +required, select: select }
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
    custom-on-request: true
    filter:
      # The tasks module knows neither `@` nor `=%`, and negates members only by `!`. It would drop the condition.
      dialect: subfilter
      in: ""
      not: "!"
      like: ""
      drops: ["!=%"]
      refuses:
        - fields: [ID, PRIORITY, CREATED_BY, RESPONSIBLE_ID, STAGE_ID, TITLE, MARK, XML_ID, SITE_ID, ADD_IN_REPORT,
            ALLOW_CHANGE_DEADLINE, ALLOW_TIME_TRACKING, MATCH_WORK_TIME, FAVORITE, ACCOMPLICE, AUDITOR, TAG, DEPENDS_ON]
          values: ["", null]
          because: &dropped the portal drops a condition with an empty value
        - { fields: [ACCOMPLICE, AUDITOR, TAG, DEPENDS_ON], values: [0, "0"], because: *dropped }
        - { fields: [TITLE, XML_ID, SITE_ID], values: ["0"], prefixes: ["=", ""], because: the portal takes "0" for an empty value }
        - fields: [PARENT_ID, STATUS_CHANGED_BY, FORUM_TOPIC_ID]
          prefixes: ["="]
          values: [null]
          because: the portal looks for 0, and misses the tasks that have no value
        - { fields: [TITLE], prefixes: ["="], characters: "!_%", because: the portal escapes a character of this text; use `contains` }
        - { fields: [ACTIVITY_DATE], with: CHANGED_DATE, because: &both the portal drops the bounds on the activity beside those on the change }
        - { fields: [CHANGED_DATE], with: ACTIVITY_DATE, because: *both }
        - { fields: [ACCOMPLICE, AUDITOR], prefixes: ["!"], because: the portal finds the tasks that have any other such member }
        - { fields: [ACCOMPLICE], with: ACCOMPLICE, because: &one the portal tests both conditions on the same member }
        - { fields: [AUDITOR], with: AUDITOR, because: *one }
        - { custom: true, prefixes: ["!"], values: [null], because: &negation the portal ignores this negation on a custom field }
        - { custom: true, prefixes: ["!%"], because: *negation }
  tasks.task.update:
    summary: Changes the given fields of a task and returns it.
    effect: write
    successor: tasks.task.update
    params: { taskId: int +required, fields: fields +required }
    result: tasks.Task
    at: task
  tasks.task.delete:
    summary: Deletes a task.
    effect: write
    successor: tasks.task.delete
    params: { taskId: int +required }
    result: bool
    at: task
  tasks.task.delegate:
    summary: Hands a task over to another user.
    effect: write
    params: { taskId: int +required, userId: int +required }
    result: tasks.Task
    at: task
  tasks.task.getFields:
    summary: Describes the standard and custom fields of tasks, by upper-case name.
    effect: read
    successor: tasks.task.field.list
    result: map<tasks.FieldInfo>
    at: fields
  tasks.task.getaccess:
    docs: tasks-task-get-access
    name: tasks::task::GetAccess
    summary: Tells what users may do with a task, by user id and then by action.
    effect: read
    successor: tasks.task.access.get
    params:
      taskId: int +required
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
    params: { taskId: int +required }
    result: bool
  tasks.task.favorite.remove:
    summary: Takes a task out of the caller's favourites.
    effect: write
    params: { taskId: int +required }
    result: bool
  tasks.task.files.attach:
    summary: Attaches a Drive file to a task and returns the attachment's id.
    effect: write
    successor: tasks.task.file.attach
    params: { taskId: int +required, fileId: int +required }
    result: int
    at: attachmentId
  tasks.task.history.list:
    summary: Lists the changes made to a task.
    effect: read
    params: { taskId: int +required, filter: filter, order: order }
    result: page<tasks.Change>
    at: list
    paging: { style: none }
    filter:
      dialect: equal
      refuses: [{ values: ["", null], because: the portal drops a condition with an empty value }]
  tasks.task.result.list:
    summary: Lists the results reported on a task.
    effect: read
    successor: tasks.task.result.list
    params: { taskId: int +required }
    result: page<tasks.TaskResult>
    paging: { style: none }
  tasks.task.result.addFromComment:
    summary: Makes a comment a result of its task. Does not work where tasks have chats.
    effect: write
    successor: tasks.task.result.addfromchatmessage
    params: { commentId: int +required }
    result: tasks.TaskResult
  tasks.task.result.deleteFromComment:
    summary: Turns a result back into a plain comment. Does not work where tasks have chats.
    effect: write
    successor: tasks.task.result.delete
    params: { commentId: int +required }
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
        params: { $key: int +required }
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
      createdDate: datetime +sort
      field:
        type: string +filter -- The field that changed, such as `DEADLINE`, or an event, such as `NEW` or `COMMENT`.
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
  tasks.Task:
    summary: A task.
    params: upper
    custom: [UF_, uf]
    fields:
      id: int +filter +sort
      parentId: int +write +filter
      # A key without `=` searches for a part of the title, so a list, a negation and a pattern cannot be said.
      title: { type: string +write +required-on-add +filter +sort, operators: ["=", contains] }
      description: string +write
      descriptionInBbcode: bool/yn +write
      chatId: int
      mark: tasks.Mark +write +filter +sort
      priority: tasks.Priority +write +filter +sort
      # Selecting `STATUS` brings both of these, but in a filter or an order it means the second.
      status:
        type: tasks.Status +write +filter -- To sort by it, use `real_status`.
        filter-param: REAL_STATUS
      subStatus:
        type: tasks.SubStatus +filter -- The status, unless the task is unseen, nearly due or overdue.
        matches: unchecked
        param: STATUS
      multitask: bool/yn +write
      notViewed: bool/yn
      replicate: bool/yn +write -- Whether the task recurs.
      groupId: int +write +filter +sort -- The workgroup or project; 0 if there is none.
      stageId: int +write +filter
      sprintId: int +write +filter
      backlogId: int +write +filter
      flowId: int +write
      createdBy: int +write +filter
      createdDate: datetime +write +filter +sort
      responsibleId: int +write +required-on-add +filter
      accomplices: { type: list<int> +write +filter -- The users who help with the work., filter-param: ACCOMPLICE, operators: &member ["=", "!=", in] }
      auditors: { type: list<int> +write +filter -- The users who observe., filter-param: AUDITOR, operators: *member }
      changedBy: int +write
      changedDate: datetime +write +filter +sort
      statusChangedBy: int +write +filter
      statusChangedDate: datetime +write
      closedBy: int +write -- 0 or absent while the task is open.
      closedDate: datetime +write +filter +sort
      activityDate: datetime +filter +sort
      dateStart: datetime +write +filter +sort -- When work really began.
      deadline: datetime +write +filter +sort
      startDatePlan: datetime +write +filter +sort -- Write it together with the planned end.
      endDatePlan: datetime +write +filter +sort -- Write it together with the planned start.
      guid: string +write
      xmlId: { type: string +write +filter -- The task's id in another system., operators: &whole ["=", "!=", in] }
      commentsCount: int
      serviceCommentsCount: int
      newCommentsCount: int
      allowChangeDeadline: bool/yn +write +filter +sort
      allowTimeTracking: bool/yn +write +filter +sort
      taskControl: bool/yn +write -- Whether the creator must approve the work.
      addInReport: bool/yn +write +filter
      forkedByTemplateId: int +write
      timeEstimate: int +write +sort -- In seconds.
      timeSpentInLogs: int +sort -- In seconds.
      matchWorkTime: bool/yn +write +filter +sort -- Whether dates skip days off.
      forumTopicId: int +write +filter
      forumId: int +write
      siteId: { type: string +write +filter, operators: *whole }
      subordinate: bool/yn
      favorite: bool/yn +filter +sort
      exchangeModified: datetime
      exchangeId: string
      outlookVersion: int
      viewedDate: datetime
      sorting: float +sort
      durationPlan: int +write -- In the unit that `duration_type` names.
      durationFact: int -- In minutes.
      durationType: tasks.DurationUnit +write
      isMuted: bool/yn
      isPinned: bool/yn +sort
      isPinnedInGroup: bool/yn +sort
      lengthDeadline: string
      ufCrmTask: list<binding> +write +filter -- The CRM items that the task concerns. Returned only when selected.
      ufTaskWebdavFiles: list<string> +write -- Ids of attachments. To attach a Drive file, write `n` before its id.
      ufMailMessage: string +write
      tags: map<tasks.Tag> -- By tag id. Write them with `tag_names`.
      checklist: map<tasks.ChecklistItem> -- By item id.
      checkListTree: { type: tasks.ChecklistNode, name: checklist_tree, param: CHECKLIST }
      checkListCanAdd: { type: bool, name: checklist_can_add, param: CHECKLIST }
      action: map<bool> -- What the caller may do with the task.

      # The portal adds each of these when the field that it stems from is selected.
      group: { type: tasks.Group, param: GROUP_ID }
      creator: { type: tasks.User, param: CREATED_BY }
      responsible: { type: tasks.User, param: RESPONSIBLE_ID }
      accomplicesData: { type: map<tasks.User>, param: ACCOMPLICES }
      auditorsData: { type: map<tasks.User>, param: AUDITORS }
      counter: { type: tasks.Badge, param: COUNTERS }

      # Only the methods that change a task's status send these.
      declineReason: string +unselectable
      statusComplete: { type: int +unselectable -- 2 for a completed task and 1 for any other., name: completion }
      responsibleName: string +unselectable
      responsibleLastName: string +sort
      responsibleSecondName: string +unselectable
      responsibleLogin: string +unselectable
      responsibleWorkPosition: string +unselectable
      responsiblePhoto: int +unselectable -- The id of a file.
      createdByName: string +unselectable
      createdByLastName: string +sort
      createdBySecondName: string +unselectable
      createdByLogin: string +unselectable
      createdByWorkPosition: string +unselectable
      createdByPhoto: int +unselectable -- The id of a file.
      deadlineOrig: string +unselectable -- The deadline in the site's format.
      deadlineCounted: int +unselectable
      durationPlanSeconds: int +unselectable
      durationTypeAll: tasks.DurationUnit +unselectable
      scenarioName: list<string> +unselectable
      isRegular: bool/yn +unselectable
      files: list<int> +unselectable
      dependsOn: { type: list<int> +unselectable -- The tasks that come before this one., name: predecessors }

      taskRequireResult: bool/yn -- Comes with `with_result_info`.
      taskHasResult: bool/yn -- Comes with `with_result_info`.
      taskHasOpenResult: bool/yn -- Comes with `with_result_info`.
      timeElapsed: int -- In seconds, a running timer included. Comes with `with_timer_info`.
      timerIsRunningForCurrentUser: bool/yn -- Comes with `with_timer_info`.
      parsedDescription: string -- Comes with `with_parsed_description`.

      tagNames: { type: list<string> +write +input-only -- Replaces the task's tags., param: TAGS }
      seParameter: { type: list<tasks.Rule> +write +input-only, name: rules }
      tag: { type: string +filter +input-only -- A tag that the task has., operators: ["="] }
      DEPENDS_ON: { type: int +filter +input-only -- A task that follows this one., operators: ["=", in] }
      onlyRootTasks:
        type: bool/yn +filter +input-only -- Leaves out subtasks whose parent the user may see. Only `true` has an effect.
        equals: ""
      realStatus: tasks.Status +sort +input-only
      STATUS_COMPLETE: bool/yn +sort +input-only
  tasks.Status:
    summary: How far a task has come.
    enum: { "2": Pending, "3": InProgress, "4": SupposedlyCompleted, "5": Completed, "6": Deferred, "7": Declined }
  tasks.SubStatus:
    summary: A task's status as lists show it, where urgency comes first.
    enum:
      "-3": AlmostOverdue
      "-2": Unviewed
      "-1": Overdue
      "2": Pending
      "3": InProgress
      "4": SupposedlyCompleted
      "5": Completed
      "6": Deferred
      "7": Declined
  tasks.Priority:
    summary: How urgent a task is.
    enum: { "0": Low, "1": Average, "2": High }
  tasks.Mark:
    summary: The rating of the work on a task.
    enum: { "P": Positive, "N": Negative }
  tasks.DurationUnit:
    summary: The unit of a planned duration.
    # The portal spells months without the h.
    enum: { secs: Seconds, mins: Minutes, hours: Hours, days: Days, weeks: Weeks, monts: Months, years: Years }
  tasks.Rule:
    summary: Switches one of a task's rules on or off.
    fields:
      CODE: tasks.RuleCode +required
      VALUE: bool/yn +required
  tasks.RuleCode:
    summary: A rule that a task can follow.
    enum: { "1": DatesFromSubtasks, "2": CompleteWithSubtasks, "3": ResultRequired }
  tasks.Tag:
    summary: A label on a task.
    fields: { id: int, title: string }
  tasks.User:
    summary: A member of a task.
    fields:
      id: int
      name: string -- The full name.
      link: string -- The path of the profile page.
      icon: string -- The address of the avatar.
      workPosition: string
  tasks.Group:
    summary: The workgroup or project of a task.
    fields:
      id: int
      name: string
      opened: bool -- Whether anyone may join.
      membersCount: int
      image: string
      additionalData: json
  tasks.Badge:
    summary: The number shown beside a task in lists.
    fields:
      counters: map<int> -- Its parts, such as `expired` and `newComments`.
      color: string
      value: int
  tasks.ChecklistItem:
    summary: A checklist, or one of its items, as a task holds it.
    include: [tasks-checklist]
    fields:
      taskId: int
      toggledBy: int
      toggledDate: datetime
      ufChecklistFiles: json
      action: tasks.ChecklistRights
  tasks.ChecklistNode:
    summary: A node in the tree of a task's checklists. The root stands for no item.
    fields:
      nodeId: int
      fields: tasks.ChecklistEntry
      action: tasks.ChecklistRights
      descendants: list<tasks.ChecklistNode>
  tasks.ChecklistEntry:
    summary: The item at a node of the checklist tree.
    include: [tasks-checklist]
    fields:
      copiedId: int
      userId: int
      displaySortIndex: string -- The item's number, such as `2.1`.
      completedCount: int
      nodeId: string
  tasks.ChecklistRights:
    summary: What the caller may do with a checklist item.
    fields: { modify: bool, remove: bool, toggle: bool, add: bool, addAccomplice: bool }

blocks:
  tasks-checklist:
    id: int
    entityId: int -- The task.
    parentId: int -- 0 for a checklist itself.
    createdBy: int
    title: string
    sortIndex: int
    isComplete: bool
    isImportant: bool
    members: json
    attachments: json
