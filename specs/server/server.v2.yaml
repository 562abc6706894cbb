methods:
  server.time:
    summary: Reads the portal's clock.
    effect: read
    result: datetime
