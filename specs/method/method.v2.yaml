docs: api-reference/common/system/
methods:
  method.get:
    summary: Tells whether the portal has a classic method, and whether the caller's scopes cover it.
    effect: read
    params:
      name: string +required -- In lower case.
    result: method.Availability

types:
  method.Availability:
    summary: Whether a method exists and may be called.
    fields: { isExisting: bool, isAvailable: bool }
