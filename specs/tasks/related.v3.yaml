# The objects that a task embeds. They have no methods of their own, and are reached through `select`.
scope: tasks
types:
  tasks.User:
    portal: bitrix.tasks.userdto
    summary: A user, as tasks show one.
    fields:
      id: int
      name: string
      role: string
      image: tasks.File
      gender: tasks.Gender
      email: string
      externalAuthId: string -- Set for users who sign in from elsewhere, such as by e-mail.
      rights: json
  tasks.Gender:
    summary: A user's gender.
    enum: { M: Male, F: Female, "N": Unstated }
  tasks.File:
    portal: bitrix.tasks.filedto
    summary: The picture of a user or a group.
    fields:
      id: int
      src: string -- The file's address.
      name: string
      width: int
      height: int
      size: int
      subDir: string
      contentType: string
      file: json -- The portal's raw record of the file.
  tasks.Group:
    portal: bitrix.tasks.groupdto
    summary: The workgroup or project that a task belongs to.
    fields:
      id: int
      name: string
      image: tasks.File
      type: string
      isVisible: bool
  tasks.Stage:
    portal: bitrix.tasks.stagedto
    summary: A column of a group's kanban board.
    fields:
      id: int
      title: string
      color: string
  tasks.Flow:
    portal: bitrix.tasks.flowdto
    summary: A queue that hands tasks out to a team.
    fields:
      id: int
      name: string
  tasks.Chat:
    portal: bitrix.tasks.chatdto
    summary: The chat in which a task is discussed.
    fields:
      id: int
      entityId: int
      entityType: string
  tasks.Tag:
    portal: bitrix.tasks.tagdto
    summary: A label on a task.
    fields:
      id: int
      name: string
      ownerId: int
      owner: tasks.User
      groupId: int
      group: tasks.Group
      taskId: int
      task: tasks.Task
  tasks.UserField:
    portal: bitrix.tasks.userfielddto
    summary: The value of one custom field of a task.
    fields:
      id: int
      key: string -- The field's `UF_` name.
      value: json -- Its shape depends on the field's type.
  tasks.CrmItem:
    portal: bitrix.tasks.crmitemdto
    summary: A CRM record that a task is about.
    fields:
      id: int
      type: string
      title: string
  tasks.ElapsedTime:
    portal: bitrix.tasks.elapsedtimedto
    summary: A stretch of time logged against a task.
    fields:
      id: int
      userId: int
      taskId: int
      minutes: int
      seconds: int
      source: string
      text: string
      createdAtTs: int -- In seconds since 1970.
      startTs: int -- In seconds since 1970.
      stopTs: int -- In seconds since 1970.
  tasks.Email:
    portal: bitrix.tasks.emaildto
    summary: The e-mail message that a task was made from.
    fields:
      id: int
      taskId: int
      mailboxId: int
      title: string
      body: string
      from: string
      dateTs: int -- When it was sent, in seconds since 1970.
      link: string
  tasks.Source:
    portal: bitrix.tasks.sourcedto
    summary: Where a task came from.
    fields:
      type: string
      data: tasks.SourceData
  tasks.SourceData:
    summary: The thing that a task came from, such as a chat, and the part of it.
    fields:
      entityId: int
      subEntityId: int
  tasks.Reminder:
    summary: A notice about a task that is sent at a set time.
    fields:
      id: int
      userId: int
      taskId: int
      nextRemindTs: int -- In seconds since 1970.
      remindBy: tasks.ReminderTrigger
      remindVia: tasks.ReminderChannel
      recipient: tasks.ReminderRecipient
      rrule: json -- The schedule of a recurring reminder.
      before: int -- How long ahead of the deadline it is sent.
  tasks.ReminderTrigger:
    summary: What decides when a reminder is sent.
    enum: [deadline, date, recurring]
  tasks.ReminderChannel:
    summary: How a reminder arrives.
    enum: [notification, email]
  tasks.ReminderRecipient:
    summary: Who gets a reminder.
    enum: [responsible, creator, accomplice, myself]
  tasks.Template:
    portal: bitrix.tasks.templatedto
    summary: A pattern from which tasks are made.
    fields:
      id: int
      task: tasks.Task
      title: string
      description: string
      creator: tasks.User
      responsibleCollection: list<tasks.User>
      deadlineAfterTs: int -- Seconds from a task's creation to its deadline.
      startDatePlanTs: int
      endDatePlanTs: int
      replicate: bool -- Whether tasks are made on a schedule.
      fileIds: list<int>
      checklist: json
      group: tasks.Group
      priority: tasks.Priority
      accomplices: list<tasks.User>
      auditors: list<tasks.User>
      parent: tasks.Template
      replicateParams: tasks.Recurrence
  tasks.Recurrence:
    portal: bitrix.tasks.replicateparamsdto
    summary: The schedule on which a template makes tasks. The portal sends every part as text.
    fields:
      period: string
      everyDay: string
      workdayOnly: string
      dailyMonthInterval: string
      everyWeek: string
      monthlyType: string
      monthlyDayNum: string
      monthlyMonthNum1: string
      monthlyWeekDayNum: string
      monthlyWeekDay: string
      monthlyMonthNum2: string
      yearlyType: string
      yearlyDayNum: string
      yearlyMonth1: string
      yearlyWeekDayNum: string
      yearlyWeekDay: string
      yearlyMonth2: string
      time: string
      timezoneOffset: string
      startDate: string
      repeatTill: string
      endDate: string
      times: string
