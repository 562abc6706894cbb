# A field that is not named here has no classic equivalent. docs/specs.md explains the keys.
methods:
  tasks.task.add:
    does: add
    method: tasks.task.add
    at: [task]
    # 3.0 leaves the ids of relations out of a task unless they are selected.
    omits: &links [creatorId, created, responsibleId, groupId, stageId, flowId, changedById, statusChangedById, closedById, forkedByTemplateId]
    errors: { ERROR_CORE: validation }
  tasks.task.get:
    does: get
    method: tasks.task.get
    id: taskId
    at: [task]
    selects: true
    adds-defaults: true
    omits: *links
    missing: access-denied
  tasks.task.list: { does: list }
  tasks.task.update:
    does: update
    method: tasks.task.update
    id: taskId
    at: [task]
    nulls: ignored
    errors: { "0": access-denied, "1048582": access-denied, ERROR_CORE: validation }
  tasks.task.delete:
    does: delete
    method: tasks.task.delete
    id: taskId
    at: [task]
    errors: { "0": access-denied, "1048582": access-denied }
  tasks.task.result.list:
    does: list
    errors: { "0": access-denied }

types:
  tasks.Task:
    upper: true
    list:
      method: tasks.task.list
      at: [tasks]
      selects: true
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
    fields:
      id: { filter: true, sort: true, filled: true }
      # A key without `=` searches for a part of the title, so a list, a negation and a pattern cannot be said.
      title: { filter: true, sort: true, filled: true, operators: ["=", contains] }
      description: {}
      creatorId: { name: createdBy, filter: true, filled: true }
      creator: { via: creatorId, embedded: creator }
      created: { name: createdDate, filter: true, sort: true }
      responsibleId: { filter: true, filled: true }
      responsible: { via: responsibleId, embedded: responsible }
      deadline: { filter: true, sort: true }
      needsControl: { name: taskControl }
      startPlan: { name: startDatePlan, filter: true, sort: true }
      endPlan: { name: endDatePlan, filter: true, sort: true }
      groupId: { link: true, clear: 0, filter: true, sort: true }
      group: { via: groupId, embedded: group }
      stageId: { link: true, clear: 0, filter: true, operators: &equality ["=", "!=", in] }
      stage: { via: stageId }
      flowId: { link: true, clear: 0 }
      flow: { via: flowId }
      priority: { values: { low: 0, average: 1, high: 2 }, filter: true, sort: true, filled: true }
      status:
        values: { pending: 2, in_progress: 3, supposedly_completed: 4, completed: 5, deferred: 6, declined: 7 }
        query-name: REAL_STATUS
        filter: true
        sort: true
        filled: true
      statusChanged: { name: statusChangedDate }
      accomplices: { embedded: accomplicesData, query-name: ACCOMPLICE, operators: *equality, write: true }
      auditors: { embedded: auditorsData, query-name: AUDITOR, operators: *equality, write: true }
      parentId: { link: true, clear: 0, filter: true }
      parent: { via: parentId }
      chatId: { link: true, write: false }
      chat: { via: chatId }
      plannedDuration:
        name: durationPlan
        empty: 0
        unit: { name: durationType, base: secs, factors: { days: 86400, "": 86400, hours: 3600 } }
      actualDuration: { name: durationFact, empty: 0, write: false }
      durationType:
        values: { seconds: secs, minutes: mins, hours: hours, days: days, weeks: weeks, months: monts, years: years }
        filled: true
      started: { name: dateStart, filter: true, sort: true }
      estimatedTime: { name: timeEstimate, empty: 0, clear: 0, sort: true }
      replicate: {}
      changed: { name: changedDate, filter: true, sort: true, filled: true }
      changedById: { name: changedBy, link: true, filled: true }
      changedBy: { via: changedById }
      statusChangedById: { name: statusChangedBy, link: true, filter: true, filled: true }
      statusChangedBy: { via: statusChangedById }
      closedById: { name: closedBy, link: true, clear: 0 }
      closedBy: { via: closedById }
      closed: { name: closedDate, filter: true, sort: true }
      activity: { name: activityDate, filter: true, sort: true, write: false }
      guid: { filled: true }
      xmlId: { filter: true, operators: ["="] }
      exchangeId: { write: false }
      exchangeModified: { write: false }
      outlookVersion: { write: false }
      mark: { values: { positive: P, negative: "N", none: "" }, filter: true, sort: true }
      allowsChangeDeadline: { name: allowChangeDeadline, filter: true, sort: true }
      allowsTimeTracking: { name: allowTimeTracking, filter: true, sort: true }
      matchesWorkTime: { name: matchWorkTime, filter: true, sort: true }
      addInReport: { filter: true }
      isMultitask: { name: multitask }
      siteId: { filled: true }
      forkedByTemplateId: { link: true, clear: 0 }
      forumTopicId: { link: true, clear: 0, filter: true }
      tags: { embedded: tags }
      crmItemIds: { name: ufCrmTask, filter: true, operators: ["=", in] }

  tasks.TaskResult:
    list: { method: tasks.task.result.list, whole: true, by: taskId }
    fields:
      id: { filter: true, sort: true }
      taskId: { filter: true }
      text: {}
      authorId: { name: createdBy, filter: true, sort: true }
      author: { via: authorId }
      createdAt: { sort: true }
      updatedAt: { sort: true }
      status: { values: { open: 0, closed: 1 }, filter: true, sort: true }
      fileIds: { name: files }

  tasks.User:
    sparse: true
    list: { method: user.get, roles: { filter: FILTER }, filter: { in: "" } }
    fields:
      id: { name: ID }
      name: { embedded: name, template: "{NAME} {LAST_NAME}" }
      gender: { name: PERSONAL_GENDER, values: { M: M, F: F, "N": "" } }
      email: { name: EMAIL }
  tasks.Group:
    fields: { id: {}, name: { embedded: name } }
  tasks.Tag:
    fields: { id: {}, name: { embedded: title } }
  tasks.Stage: &id-only { fields: { id: {} } }
  tasks.Flow: *id-only
  tasks.Chat: *id-only
