scope: tasks
docs:
  tasks.task.result: api-reference/tasks/result/
  tasks.task.result.field: none
field-methods:
  tasks.task.result: tasks.TaskResult
methods:
  tasks.task.result.add:
    summary: Records an outcome of a task.
    effect: write
    params: { fields: fields/add +required }
    result: tasks.TaskResult
    at: item
  tasks.task.result.addfromchatmessage:
    summary: Turns a message in a task's chat into a result of that task.
    name: tasks::task::result::AddFromChatMessage
    effect: write
    params: { fields: tasks.ResultFromMessage +required }
    result: tasks.TaskResult
    at: item
  tasks.task.result.list:
    summary: Lists the results of the task that the filter names.
    docs: tasks-task-result-list-rest-v3
    effect: read
    params: { select: select, filter: filter, order: order, pagination: pagination }
    result: page<tasks.TaskResult>
    at: items
    paging: { style: offset, size: 50, key: id }
    filter: { required: [taskId] }
  tasks.task.result.update:
    summary: Replaces the text of a result.
    effect: write
    params: { id: int +required, fields: fields +required }
    result: tasks.TaskResult
    at: item
  tasks.task.result.delete:
    summary: Deletes a result.
    effect: write
    entity: tasks.TaskResult
    params: { id: int +required }
    result: bool
    at: result
types:
  tasks.TaskResult:
    portal: bitrix.tasks.resultdto
    summary: A report of what was done on a task.
    fields:
      id: int +filter +sort
      taskId: int +write-on-add +required-on-add +filter
      text: string +write +required-on-add
      authorId: int +filter +sort
      author: tasks.User
      createdAt: datetime +sort
      updatedAt: datetime +sort
      status: tasks.ResultStatus +filter +sort
      fileIds: list<int>
      rights: map<bool> -- Whether the user may `edit` and `remove` the result.
      messageId: int +filter +sort -- The chat message that the result was made from.
  tasks.ResultStatus:
    summary: The state of a task's result.
    enum: [open, closed]
  tasks.ResultFromMessage:
    summary: The chat message to turn into a result.
    fields:
      messageId: int +required
      text: string -- Accepted, but the result takes the message's own text.
