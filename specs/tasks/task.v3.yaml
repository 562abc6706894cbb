scope: tasks
docs: api-reference/tasks/
field-methods:
  tasks.task: tasks.Task
  tasks.task.access: tasks.Task
  tasks.task.chat.message: tasks.ChatMessage
  tasks.task.file: tasks.Attachment
methods:
  tasks.task.add:
    summary: Creates a task and returns it.
    docs: tasks-task-add-rest-v3
    effect: write
    params: { fields: fields/add +required }
    result: tasks.Task
    at: item
  tasks.task.get:
    summary: Reads one task, with any related objects that are selected. The ids of its responsible user, group, stage and flow come only when they are selected too, as by `select_all`.
    docs: tasks-task-get-rest-v3
    effect: read
    params: { id: int +required, select: select }
    result: tasks.Task
    at: item
    never-returns:
      responsibleId: responsible.id
      groupId: group.id
      stageId: stage.id
      flowId: flow.id
      closedById: closedBy.id
      statusChangedById: statusChangedBy.id
      created: null
      crmItems: null
  tasks.task.list:
    summary: Lists the tasks that the user may see.
    docs: tasks-task-list-rest-v3
    effect: read
    params: { select: select, filter: filter, order: order, pagination: pagination }
    result: page<tasks.Task>
    at: items
    paging: { style: offset, size: 50, key: id }
    default-select: [id]
    never-returns:
      stageId: null
      checklist: null
      fileIds: null
      link: null
      rights: null
      userFields: null
      parent: null
      chat: null
  tasks.task.update:
    summary: Changes the given fields of a task. `Null` clears a field, which takes the classic API, since REST 3.0 ignores it.
    docs: tasks-task-update-rest-v3
    effect: write
    entity: tasks.Task
    params: { id: int +required, fields: fields +required }
    result: bool
    at: result
  tasks.task.delete:
    summary: Deletes a task.
    docs: tasks-task-delete-rest-v3
    effect: write
    entity: tasks.Task
    params: { id: int +required }
    result: bool
    at: result
  tasks.task.access.get:
    summary: Tells, for each action such as `edit` or `complete`, whether the user may take it on a task.
    effect: read
    params: { id: int +required }
    result: map<bool>
  tasks.task.chat.message.send:
    summary: Posts a message to a task's chat.
    effect: write
    entity: tasks.ChatMessage
    params: { fields: fields/add +required }
    result: bool
    at: result
  tasks.task.file.attach:
    summary: Attaches files that are already on Drive to a task.
    effect: write
    params: { taskId: int +required, fileIds: list<int> +required }
    result: bool
    at: result
types:
  tasks.Task:
    portal: bitrix.tasks.taskdto
    summary: A task.
    fields:
      id: int +filter +sort +computed
      title: string +write +required-on-add +sort
      description: string +write
      creatorId: int +write +required-on-add +sort +undeclared
      creator: tasks.User
      created: datetime +sort
      responsibleId: int +write +required-on-add +sort -- The user who is to do the task.
      responsible: tasks.User -- The user who is to do the task.
      deadline: datetime +write +sort
      needsControl: bool +write -- Whether the creator must accept the work before the task closes.
      startPlan: datetime +write +sort
      endPlan: datetime +write +sort
      fileIds: list<int> +write
      checklist: list<int> +write -- The ids of the checklist's items.
      groupId: int +write +sort
      group: tasks.Group
      stageId: int +write
      stage: tasks.Stage
      epicId: int +write
      storyPoints: int +write
      flowId: int +write
      flow: tasks.Flow
      priority: tasks.Priority +write +sort
      status: tasks.Status +write +sort
      statusChanged: datetime +write
      accomplices: list<tasks.User> -- Those who work on the task beside the responsible user.
      auditors: list<tasks.User> -- Those who watch the task.
      parentId: int +write
      parent: tasks.Task
      containsChecklist: bool +computed
      containsSubTasks: bool +computed
      containsRelatedTasks: bool +computed
      containsGanttLinks: bool +computed
      containsPlacements: bool +computed -- Whether applications show widgets in the task.
      containsResults: bool +computed
      numberOfReminders: int +computed
      chatId: int +write
      chat: tasks.Chat
      plannedDuration: int +write
      actualDuration: int +write
      durationType: tasks.DurationUnit +write -- The unit of the planned duration.
      started: datetime +write +sort
      estimatedTime: int +write +sort -- In seconds.
      replicate: bool +write -- Whether the task recurs.
      changed: datetime +write +sort
      changedById: int +write
      changedBy: tasks.User
      statusChangedById: int +write
      statusChangedBy: tasks.User
      closedById: int +write
      closedBy: tasks.User
      closed: datetime +write +sort
      activity: datetime +write +sort -- When anything last happened in the task.
      guid: string +write
      xmlId: string +write -- The task's key in an outside system.
      exchangeId: string +write
      exchangeModified: string +write
      outlookVersion: int +write
      mark: tasks.Mark +write +sort
      allowsChangeDeadline: bool +write +sort
      allowsTimeTracking: bool +write +sort
      matchesWorkTime: bool +write -- Whether planned dates skip days off.
      addInReport: bool +write
      isMultitask: bool +write
      siteId: string +write
      forkedByTemplateId: int +write
      forkedByTemplate: tasks.Template -- The template that the task was made from.
      deadlineCount: int +write
      declineReason: string +write
      forumTopicId: int +write
      tags: list<tasks.Tag>
      link: string +computed -- The task's page, relative to the portal's address.
      userFields: list<tasks.UserField> -- The values of the portal's custom task fields.
      rights: map<bool> +computed -- Whether the user may take each action, such as `edit`.
      archiveLink: string +computed -- Where all attached files download as one archive, relative to the portal's address.
      crmItemIds: list<binding> +write -- The CRM records that the task is about.
      crmItems: list<tasks.CrmItem> +computed
      reminders: list<tasks.Reminder> +write
      elapsedTime: tasks.ElapsedTime
      requireResult: bool +write -- Whether the task needs a result before it closes.
      matchesSubTasksTime: bool +write -- Whether planned dates follow those of the subtasks.
      autocompleteSubTasks: bool +write
      allowsChangeDatePlan: bool +write
      emailId: int +write
      email: tasks.Email -- The message that the task was made from.
      maxDeadlineChangeDate: datetime +write
      maxDeadlineChanges: int +write
      requireDeadlineChangeReason: bool +write
      inFavorite: list<int> +write -- Holds the user's own id if the task is among their favorites.
      inPin: list<int> +write -- Holds the user's own id if they pinned the task.
      inGroupPin: list<int> +write -- Holds the user's own id if they pinned the task in its group.
      inMute: list<int> +write -- Holds the user's own id if they muted the task.
      source: tasks.Source
      dependsOn: list<int> +write -- The ids of related tasks.
      scenarios: list<tasks.Scenario> +write
  tasks.Status:
    summary: How far a task has come. `supposedly_completed` waits for the creator to accept it.
    enum: [pending, in_progress, supposedly_completed, completed, deferred, declined]
  tasks.Priority:
    summary: How urgent a task is.
    enum: [low, average, high]
  tasks.Mark:
    summary: How the work on a task was rated.
    enum: [positive, negative, none]
  tasks.DurationUnit:
    summary: The unit of a task's planned duration.
    enum: [seconds, minutes, hours, days, weeks, months, years]
  tasks.Scenario:
    summary: The way in which a task was created.
    enum: [default, crm, mobile, voice, video]
  tasks.Attachment:
    summary: The Drive files to attach to a task.
    fields:
      taskId: int
      fileIds: list<int>
  tasks.ChatMessage:
    portal: bitrix.tasks.messagedto
    summary: A message in a task's chat.
    fields:
      id: int +filter +sort +computed
      taskId: int +write-on-add +required-on-add
      text: string +write-on-add +required-on-add
