scope: timeman
docs: api-reference/timeman/record/
field-methods:
  timeman.record: timeman.Record
methods:
  timeman.record.list:
    summary: Lists the working days of the user that the filter names.
    effect: read
    params: { select: select, filter: filter, order: order, pagination: pagination }
    result: page<timeman.Record>
    at: items
    paging: { style: offset, size: 50 }
    filter: { dialect: flat, required: [userId] }
types:
  timeman.Record:
    portal: bitrix.timeman.recorddto
    summary: One working day of one user.
    fields:
      id: int +sort
      userId: int +filter +sort
      startTime: { type: datetime +filter +sort, operators: ["=", ">", ">=", "<", "<=", between] }
      endTime: datetime +sort
      duration: int +sort -- In seconds.
      breakLength: int -- In seconds.
      state: timeman.RecordState
      isApproved: bool
  timeman.RecordState:
    portal: bitrix.timeman.recordstatedto
    summary: Where a working day stands.
    fields:
      status: timeman.RecordStatus
      recommendedCloseTime: int
  timeman.RecordStatus:
    summary: Whether a working day is running.
    enum: [opened, paused, closed]
