scope: tasks
described:
  tasks.task: tasks.Task
  tasks.task.access: tasks.Task
  tasks.task.chat.message: tasks.ChatMessage
  tasks.task.file: tasks.Attachment
methods:
  tasks.task.add:
    summary: Creates a task and returns it.
    effect: write
    params: { fields: fields/add +r }
    result: tasks.Task
    at: item
  tasks.task.get:
    summary: Reads one task, with any related objects that are selected.
    effect: read
    params: { id: int +r, select: select }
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
    summary: Changes the given fields of a task. A null leaves its field as it is.
    effect: write
    entity: tasks.Task
    params: { id: int +r, fields: fields +r }
    result: bool
    at: result
  tasks.task.delete:
    summary: Deletes a task.
    effect: write
    entity: tasks.Task
    params: { id: int +r }
    result: bool
    at: result
  tasks.task.access.get:
    summary: Tells, for each action such as `edit` or `complete`, whether the user may take it on a task.
    effect: read
    params: { id: int +r }
    result: map<bool>
  tasks.task.chat.message.send:
    summary: Posts a message to a task's chat.
    effect: write
    entity: tasks.ChatMessage
    params: { fields: fields/add +r }
    result: bool
    at: result
  tasks.task.file.attach:
    summary: Attaches files that are already on Drive to a task.
    effect: write
    params: { taskId: int +r, fileIds: list<int> +r }
    result: bool
    at: result
types:
  tasks.Task:
    portal: bitrix.tasks.taskdto
    summary: A task.
    fields:
      id: int +fsc
      title: string +wns
      description: string +w
      creatorId: int +wnsu
      creator: tasks.User
      created: datetime +s
      responsibleId: int +wns -- The user who is to do the task.
      responsible: tasks.User -- The user who is to do the task.
      deadline: datetime +ws
      needsControl: bool +w -- Whether the creator must accept the work before the task closes.
      startPlan: datetime +ws
      endPlan: datetime +ws
      fileIds: list<int> +w
      checklist: list<int> +w -- The ids of the checklist's items.
      groupId: int +ws
      group: tasks.Group
      stageId: int +w
      stage: tasks.Stage
      epicId: int +w
      storyPoints: int +w
      flowId: int +w
      flow: tasks.Flow
      priority: tasks.Priority +ws
      status: tasks.Status +ws
      statusChanged: datetime +w
      accomplices: list<tasks.User> -- Those who work on the task beside the responsible user.
      auditors: list<tasks.User> -- Those who watch the task.
      parentId: int +w
      parent: tasks.Task
      containsChecklist: bool +c
      containsSubTasks: bool +c
      containsRelatedTasks: bool +c
      containsGanttLinks: bool +c
      containsPlacements: bool +c -- Whether applications show widgets in the task.
      containsResults: bool +c
      numberOfReminders: int +c
      chatId: int +w
      chat: tasks.Chat
      plannedDuration: int +w
      actualDuration: int +w
      durationType: tasks.DurationUnit +w -- The unit of the planned duration.
      started: datetime +ws
      estimatedTime: int +ws -- In seconds.
      replicate: bool +w -- Whether the task recurs.
      changed: datetime +ws
      changedById: int +w
      changedBy: tasks.User
      statusChangedById: int +w
      statusChangedBy: tasks.User
      closedById: int +w
      closedBy: tasks.User
      closed: datetime +ws
      activity: datetime +ws -- When anything last happened in the task.
      guid: string +w
      xmlId: string +w -- The task's key in an outside system.
      exchangeId: string +w
      exchangeModified: string +w
      outlookVersion: int +w
      mark: tasks.Mark +ws
      allowsChangeDeadline: bool +ws
      allowsTimeTracking: bool +ws
      matchesWorkTime: bool +w -- Whether planned dates skip days off.
      addInReport: bool +w
      isMultitask: bool +w
      siteId: string +w
      forkedByTemplateId: int +w
      forkedByTemplate: tasks.Template -- The template that the task was made from.
      deadlineCount: int +w
      declineReason: string +w
      forumTopicId: int +w
      tags: list<tasks.Tag>
      link: string +c -- The task's page, relative to the portal's address.
      userFields: list<tasks.UserField> -- The values of the portal's custom task fields.
      rights: map<bool> +c -- Whether the user may take each action, such as `edit`.
      archiveLink: string +c -- Where all attached files download as one archive, relative to the portal's address.
      crmItemIds: list<binding> +w -- The CRM records that the task is about.
      crmItems: list<tasks.CrmItem> +c
      reminders: list<tasks.Reminder> +w
      elapsedTime: tasks.ElapsedTime
      requireResult: bool +w -- Whether the task needs a result before it closes.
      matchesSubTasksTime: bool +w -- Whether planned dates follow those of the subtasks.
      autocompleteSubTasks: bool +w
      allowsChangeDatePlan: bool +w
      emailId: int +w
      email: tasks.Email -- The message that the task was made from.
      maxDeadlineChangeDate: datetime +w
      maxDeadlineChanges: int +w
      requireDeadlineChangeReason: bool +w
      inFavorite: list<int> +w -- Holds the user's own id if the task is among their favorites.
      inPin: list<int> +w -- Holds the user's own id if they pinned the task.
      inGroupPin: list<int> +w -- Holds the user's own id if they pinned the task in its group.
      inMute: list<int> +w -- Holds the user's own id if they muted the task.
      source: tasks.Source
      dependsOn: list<int> +w -- The ids of related tasks.
      scenarios: list<tasks.Scenario> +w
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
      id: int +fsc
      taskId: int +an
      text: string +an
