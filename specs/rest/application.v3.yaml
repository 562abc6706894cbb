# The lists here ignore `filter` and `order`, although portals declare both.
scope: rest.developer
field-methods:
  rest.application: rest.App
  rest.application.access: rest.AppAccess
  rest.application.embedding: rest.Embedding
  rest.application.local: rest.App
  rest.application.personal: rest.App
  rest.application.placement: rest.Placement
methods:
  rest.application.list:
    summary: Lists the applications on the portal.
    effect: read
    params:
      attributes: map<string> -- Attribute values to look for, by code.
      select: select
      pagination: pagination
    result: page<rest.App>
    at: items
    paging: { style: offset, size: 50 }
    never-returns: { clientSecret: null, applicationToken: null }
  rest.application.getbyclientid:
    summary: Reads the application that has the given client id.
    name: rest::application::GetByClientId
    effect: read
    params: { clientId: string +required, select: select }
    result: rest.App
    at: item
    never-returns: { clientSecret: null, applicationToken: null }
  rest.application.access.get:
    summary: Reads who may use an application.
    effect: read
    params: { clientId: string +required, select: select }
    result: rest.AppAccess
    at: item
  rest.application.access.set:
    summary: Replaces the list of who may use an application. Administrators and its owner always may.
    effect: write
    params: { clientId: string +required, codes: list<access> +required }
    result: bool
    at: result
  rest.application.access.delete:
    summary: Strikes some entries from the list of who may use an application.
    effect: write
    params: { clientId: string +required, codes: list<access> +required }
    result: bool
    at: result
  rest.application.access.reset:
    summary: Opens a shared application to everyone again, or closes a personal one to all but its owner.
    effect: write
    params: { clientId: string +required }
    result: bool
    at: result
  rest.application.embedding.list:
    summary: Lists the widgets that an application shows in the portal.
    effect: read
    params: { clientId: string +required, select: select, pagination: pagination }
    result: page<rest.Embedding>
    at: items
    paging: { style: offset, size: 50 }
  rest.application.embedding.add:
    summary: Shows a page of an application as a widget.
    effect: write
    params:
      clientId: string +required
      placement: string +required -- Where it goes, such as `IM_CONTEXT_MENU`.
      handler: string +required -- The page's address.
      userId: int -- The one user who is to see it.
      title: string
      description: string
      groupName: string
      settings: map<json> -- Its keys depend on the placement.
      languages: map<rest.EmbeddingText> -- The texts for each language, keyed by its code.
    result: bool
    at: result
  rest.application.embedding.delete:
    summary: Removes an application's widgets from a placement, and tells how many went.
    effect: write
    params:
      clientId: string +required
      placement: string +required
      handler: string -- Spares the widgets with other addresses.
      userId: int -- Spares the widgets of other users.
    result: int
    at: deleted
  rest.application.placement.list:
    summary: Reads the codes of the places where widgets can go.
    effect: read
    params:
      clientId: string -- Keeps to the places that this application may use.
      scope: string -- Keeps to the places of this scope, whatever else is given.
      showAll: bool -- Overrides `clientId`.
    result: list<string>
templates:
  - each:
      - { kind: local, what: an application for the whole portal }
      - { kind: personal, what: an application of the user's own }
    methods:
      rest.application.${kind}.install:
        summary: Installs $what, and returns its secrets and first tokens.
        effect: write
        params:
          title: string +required
          handlerUrl: string +required
          scopes: list<string> +required
          mobile: bool
          menuTitles: map<string> -- Its name in the menu, by language. Without this it gets no menu item.
          clientId: string
          applicationToken: { type: string -- From 16 to 50 characters., secret: true }
          attributes: map<string> -- Up to ten values to keep with it, by code.
        result: rest.Installation
      rest.application.${kind}.uninstall:
        summary: Removes $what.
        effect: write
        params: { clientId: string +required }
        result: bool
        at: result
types:
  rest.App:
    portal: bitrix.rest.appdto
    summary: An application on the portal.
    fields:
      id: int +filter +sort
      clientId: string +filter +sort
      clientSecret: { type: string, secret: true }
      applicationToken: { type: string -- Proves that an event comes from the portal., secret: true }
      scopes: list<string>
      title: string +filter +sort
      url: string
      urlInstall: string
      urlSettings: string
      mobile: bool +filter
      version: string +sort
      active: bool +filter
      installed: bool +filter
      dateCreate: string +filter +sort -- Written in the portal's regional format.
      dateInstall: string +filter +sort -- Written in the portal's regional format.
      attributes: list<rest.Attribute> -- Lists hold these only when they are selected.
  rest.Attribute:
    summary: A value that an outside system keeps with an application or a webhook.
    fields:
      code: string
      value: string
  rest.Installation:
    summary: An application that has just been installed.
    fields:
      item: { type: rest.App, name: app }
      oauthToken: rest.OAuthToken
  rest.OAuthToken:
    portal: bitrix.rest.oauthtokendto
    summary: The tokens with which an application calls the portal.
    fields:
      accessToken: { type: string, secret: true }
      refreshToken: { type: string, secret: true }
      expiresIn: int -- In seconds.
      serverEndpoint: string
  rest.AppAccess:
    portal: bitrix.rest.accessdto
    summary: Who may use an application.
    fields:
      clientId: string
      codes: list<access>
      codesDetails: list<rest.Grantee>
  rest.Grantee:
    summary: The user or the group that an access code stands for.
    fields:
      code: access
      provider: string
      name: string
  rest.Embedding:
    portal: bitrix.rest.embeddingdto
    summary: A page of an application that the portal shows as a widget.
    fields:
      id: int
      userId: int
      placement: string
      handler: string -- The page's address.
      title: string
      description: string
      groupName: string
      additional: string
      options: map<json> -- What was given as `settings`.
      languages: list<rest.EmbeddingLanguage>
  rest.EmbeddingText:
    summary: The texts to give a widget in one language.
    fields:
      title: string
      description: string
      groupName: string
  rest.EmbeddingLanguage:
    summary: The texts that a widget has in one language.
    include: [rest.EmbeddingText]
    fields:
      languageId: string
  rest.Placement:
    portal: bitrix.rest.placementdto
    summary: A place in the portal where widgets can go.
    fields:
      placement: string
