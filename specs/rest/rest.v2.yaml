docs:
  scope: api-reference/common/system/
  profile: api-reference/common/users/
  events: api-reference/events/
methods:
  scope:
    summary: Lists the scopes granted to the caller.
    effect: read
    params:
      full: bool -- Lists every scope that the portal has instead.
    result: list<string>
  profile:
    summary: Reads the caller's name and time zone, which needs no scope.
    effect: read
    result: rest.UserProfile
  events:
    summary: Lists the names of the events that the app may subscribe to. Needs OAuth.
    effect: read
    params:
      SCOPE: string -- Lists the events of this scope instead.
      FULL: bool -- Lists every event instead, unless a scope is given.
    result: list<string>

types:
  rest.UserProfile:
    summary: The little that any app may know of its user. It is empty for a dismissed one.
    fields:
      ID: int
      ADMIN: bool -- Whether the user may manage the settings of apps.
      NAME: string
      LAST_NAME: string
      PERSONAL_GENDER: string
      PERSONAL_PHOTO: string -- The address of the picture.
      TIME_ZONE: string
      TIME_ZONE_OFFSET: int -- In seconds.
