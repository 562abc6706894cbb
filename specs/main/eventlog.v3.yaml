scope: main
docs: api-reference/event-log/
field-methods:
  main.eventlog: main.EventLog
methods:
  main.eventlog.get:
    summary: Reads one entry of the event log.
    effect: read
    params: { id: int +required, select: select }
    result: main.EventLog
    at: item
  main.eventlog.list:
    summary: Lists entries of the event log.
    effect: read
    params: { select: select, filter: filter, order: order, pagination: pagination }
    result: page<main.EventLog>
    at: items
    paging: { style: offset, size: 1000, key: id }
  main.eventlog.tail:
    summary: Lists the entries that lie past a cursor. The cursor's field must not be in the filter.
    effect: read
    params: { select: select, filter: filter, cursor: cursor }
    result: page<main.EventLog>
    at: items
    paging: { style: tail, size: 1000, key: id }
types:
  main.EventLog:
    portal: bitrix.main.eventlogdto
    summary: An entry of the portal's audit log.
    fields:
      id: int +filter +sort
      timestampX: datetime +filter +sort -- When it happened.
      severity: main.Severity
      auditTypeId: string +filter +sort -- What happened, such as `USER_AUTHORIZE`.
      moduleId: string
      itemId: string -- What it happened to. The meaning depends on `auditTypeId`.
      remoteAddr: string
      userAgent: string
      requestUri: string
      siteId: string
      userId: int +filter +sort
      guestId: int +filter +sort
      description: string -- Free text, which is often JSON.
  main.Severity:
    summary: How grave a logged event is.
    enum: [SECURITY, EMERGENCY, ALERT, CRITICAL, ERROR, WARNING, NOTICE, INFO, DEBUG]
