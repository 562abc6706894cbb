docs: api-reference/common/system/
methods:
  server.time:
    summary: Reads the portal's clock.
    effect: read
    result: datetime
