scope: rest.developer
field-methods:
  rest.incomingwebhook: rest.IncomingWebhook
methods:
  rest.incomingwebhook.add:
    summary: Creates a webhook that acts as the user, and returns its address.
    effect: write
    params:
      title: string +required
      scopes: list<string> +required
      attributes: map<string> -- Up to ten values to keep with it, by code.
      select: select
    result: rest.IncomingWebhook
    at: item
  rest.incomingwebhook.list:
    summary: Lists the user's webhooks.
    effect: read
    # The portal declares `filter` and `order`, and ignores them.
    params: { select: select, pagination: pagination }
    result: page<rest.IncomingWebhook>
    at: items
    paging: { style: offset, size: 50 }
  # Portals declare these two ids as integers, going by the name alone.
  rest.incomingwebhook.update:
    summary: Changes a webhook's title or scopes.
    effect: write
    entity: rest.IncomingWebhook
    params:
      id: { type: string +required -- The webhook's address or the secret in it., declared: integer, secret: true }
      fields: fields +required
    result: bool
    at: result
  rest.incomingwebhook.delete:
    summary: Deletes a webhook.
    effect: write
    entity: rest.IncomingWebhook
    params:
      id: { type: string +required -- The webhook's address or the secret in it., declared: integer, secret: true }
    result: bool
    at: result
  rest.portal.license.get:
    summary: Reads the portal's plan and its Market subscription.
    effect: read
    result: rest.License
types:
  rest.IncomingWebhook:
    portal: bitrix.rest.incomingwebhookdto
    summary: An address through which its holder calls the portal as one user.
    fields:
      url: { type: string, secret: true }
      scopes: list<string> +write
      title: string +write +filter
      active: bool +filter
      userId: int +filter
      dateCreate: string +filter +sort -- Written in the portal's regional format.
      attributes: list<rest.Attribute>
  rest.License:
    summary: What a portal has paid for.
    fields:
      portal: rest.Plan
      market: rest.MarketSubscription
  rest.Plan:
    summary: The plan that a portal is on.
    fields:
      licenseName: string
      licenseType: string -- In the cloud only.
      licenseFamily: string -- In the cloud only.
      region: string
      isPaid: bool
      isDemo: bool
      isFree: bool
      isLicenseNeverPaid: bool -- In the cloud only.
      isTimeBound: bool -- On self-hosted portals only.
  rest.MarketSubscription:
    summary: A portal's subscription to the Market.
    fields:
      isEnabled: bool
      isPaid: bool
      isDemo: bool
      isDemoUsed: bool
      isActive: bool
      startDate: int -- In seconds since 1970, or 0 if there is none.
      finalDate: int -- In seconds since 1970, or 0 if there is none.
