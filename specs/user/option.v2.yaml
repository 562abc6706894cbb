# These methods need no scope.
docs:
  user: api-reference/common/users/
  user.option: api-reference/common/settings/
methods:
  user.option.get:
    summary: Reads what the app has stored for the caller, either one value or an object of all.
    effect: read
    params:
      option: string -- The key of the one value to read.
    result: json
  user.option.set:
    summary: Stores values for the caller and this app. Keys that are left out keep theirs.
    effect: write
    params: { options: map<json> +required }
    result: bool
  user.admin:
    summary: Tells whether the caller may manage the settings of apps.
    effect: read
    result: bool
  user.access:
    summary: Tells whether any of the access codes covers the caller. An administrator always passes.
    effect: read
    params: { ACCESS: list<access> +required }
    result: bool
