# What a portal says about its own API, and an application's requests for more of it. None of these needs a scope.
field-methods:
  rest.app.scoperequest: rest.ScopeRequest
methods:
  rest.documentation.openapi:
    summary: Reads the portal's OpenAPI document.
    docs: api-reference/rest-v3
    name: rest::documentation::OpenApi
    aliases: [documentation]
    effect: read
    result: json
    bare: true
  rest.scope.list:
    summary: Reads the scopes that can be granted, keyed by module, controller and method. `*` stands for all.
    docs: api-reference/rest-v3
    aliases: [scopes]
    effect: read
    params: { filterModule: string, filterController: string, filterMethod: string }
    result: map<map<map<rest.Scope>>>
  rest.app.scoperequest.add:
    summary: Asks for more scopes for the calling application. Webhooks are refused.
    effect: write
    params: { fields: fields/add +required }
    result: rest.ScopeRequest
    at: item
  rest.app.scoperequest.get:
    summary: Reads one of the calling application's requests for scopes, with its history.
    effect: read
    params: { id: int +required, select: select }
    result: rest.ScopeRequest
    at: item
  rest.app.scoperequest.list:
    summary: Lists the calling application's requests for scopes.
    effect: read
    # The portal declares `filter`, `order` and `pagination`, and ignores them.
    params: { select: select }
    result: page<rest.ScopeRequest>
    at: items
    paging: { style: none }
types:
  rest.Scope:
    summary: A right that a webhook or an application can be given.
    fields:
      scope: string
      title: string
      description: string
      fields: list<rest.ScopeField> -- The fields that a grant can be narrowed to.
  rest.ScopeField:
    summary: A field that a scope covers.
    fields:
      name: string
      title: string
      description: string
  rest.ScopeRequest:
    portal: bitrix.rest.scoperequestdto
    summary: An application's request for more scopes.
    fields:
      id: int +filter +sort
      appId: int
      scopes: list<string> +write-on-add +required-on-add
      status: rest.ScopeRequestStatus
      currentState: rest.ScopeRequestState
      comment: string +write-on-add +required-on-add
      createdAt: datetime
      history: list<rest.ScopeRequestState>
  rest.ScopeRequestState:
    portal: bitrix.rest.scoperequeststatusdto
    summary: One step in the life of a request for scopes.
    fields:
      id: int
      requestId: int
      status: rest.ScopeRequestStatus
      comment: string
      createdAt: datetime
  rest.ScopeRequestStatus:
    summary: What was decided about a request for scopes.
    enum: [pending, approved, rejected]
