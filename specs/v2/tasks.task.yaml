types:
  tasks.Task:
    summary: A task.
    params: upper
    custom: [UF_, uf]
    fields:
      id: int +fs
      parentId: int +wf
      # A key without `=` is a pattern, so neither a list nor a negation of titles is exact.
      title: { type: string +wnfs, operators: ["=", contains, like] }
      description: string +w
      descriptionInBbcode: bool/yn +w
      chatId: int
      mark: tasks.Mark +wfs
      priority: tasks.Priority +wfs
      # Selecting `STATUS` brings both of these, but in a filter or an order it means the second.
      status:
        type: tasks.Status +wf -- To sort by it, use `real_status`.
        filter-param: REAL_STATUS
      subStatus:
        type: tasks.SubStatus +f -- The status, unless the task is unseen, nearly due or overdue.
        param: STATUS
      multitask: bool/yn +w
      notViewed: bool/yn
      replicate: bool/yn +w -- Whether the task recurs.
      groupId: int +wfs -- The workgroup or project; 0 if there is none.
      stageId: int +wf
      sprintId: int +wf
      backlogId: int +wf
      flowId: int +w
      createdBy: int +wf
      createdDate: datetime +wfs
      responsibleId: int +wnf
      accomplices: { type: list<int> +wf -- The users who help with the work., filter-param: ACCOMPLICE, operators: &member ["=", "!=", in] }
      auditors: { type: list<int> +wf -- The users who observe., filter-param: AUDITOR, operators: *member }
      changedBy: int +w
      changedDate: datetime +wfs
      statusChangedBy: int +wf
      statusChangedDate: datetime +w
      closedBy: int +w -- 0 or absent while the task is open.
      closedDate: datetime +wfs
      activityDate: datetime +fs
      dateStart: datetime +wfs -- When work really began.
      deadline: datetime +wfs
      startDatePlan: datetime +wfs -- Write it together with the planned end.
      endDatePlan: datetime +wfs -- Write it together with the planned start.
      guid: string +w
      xmlId: { type: string +wf -- The task's id in another system., operators: &whole ["=", "!=", in] }
      commentsCount: int
      serviceCommentsCount: int
      newCommentsCount: int
      allowChangeDeadline: bool/yn +wfs
      allowTimeTracking: bool/yn +wfs
      taskControl: bool/yn +w -- Whether the creator must approve the work.
      addInReport: bool/yn +wf
      forkedByTemplateId: int +w
      timeEstimate: int +ws -- In seconds.
      timeSpentInLogs: int +s -- In seconds.
      matchWorkTime: bool/yn +wfs -- Whether dates skip days off.
      forumTopicId: int +wf
      forumId: int +w
      siteId: { type: string +wf, operators: *whole }
      subordinate: bool/yn
      favorite: bool/yn +fs
      exchangeModified: datetime
      exchangeId: string
      outlookVersion: int
      viewedDate: datetime
      sorting: float +s
      durationPlan: int +w -- In the unit that `duration_type` names.
      durationFact: int -- In minutes.
      durationType: tasks.DurationUnit +w
      isMuted: bool/yn
      isPinned: bool/yn +s
      isPinnedInGroup: bool/yn +s
      lengthDeadline: string
      ufCrmTask: list<binding> +wf -- The CRM items that the task concerns. Returned only when selected.
      ufTaskWebdavFiles: list<string> +w -- Ids of attachments. To attach a Drive file, write `n` before its id.
      ufMailMessage: string +w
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

      taskRequireResult: bool/yn -- Comes with `with_result_info`.
      taskHasResult: bool/yn -- Comes with `with_result_info`.
      taskHasOpenResult: bool/yn -- Comes with `with_result_info`.
      timeElapsed: int -- In seconds, a running timer included. Comes with `with_timer_info`.
      timerIsRunningForCurrentUser: bool/yn -- Comes with `with_timer_info`.
      parsedDescription: string -- Comes with `with_parsed_description`.

      tagNames: { type: list<string> +wi -- Replaces the task's tags., param: TAGS }
      seParameter: { type: list<tasks.Rule> +wi, name: rules }
      tag: { type: string +fi -- A tag that the task has., operators: ["="] }
      dependsOn: { type: int +fi -- A task that follows this one., operators: ["=", in] }
      onlyRootTasks: bool/yn +fi -- Leaves out subtasks whose parent the user may see. Only `true` has an effect.
      realStatus: tasks.Status +si
      statusComplete: bool/yn +si
      createdByLastName: string +si
      responsibleLastName: string +si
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
      CODE: tasks.RuleCode +r
      VALUE: bool/yn +r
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
