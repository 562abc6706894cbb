docs: api-reference/common/system/
methods:
  app.info:
    summary: Describes the calling app and the portal's plan.
    effect: read
    result: app.App

types:
  app.App:
    summary: An app as it is installed on a portal.
    fields:
      ID: int
      CODE: string
      VERSION: int
      STATUS: app.Status
      INSTALLED: bool -- False until the app reports that its installation is over.
      PAYMENT_EXPIRED: bool/yn
      DAYS: int -- What is left of the paid or trial period; negative once it is over.
      LANGUAGE_ID: string
      LICENSE: string -- The portal's region and plan, such as `de_ent250`.
      LICENSE_TYPE: string
      LICENSE_FAMILY: string
      SCOPE: list<string> -- The scopes of a webhook, which has no app to describe.
  app.Status:
    summary: The terms on which an app is used.
    enum: { "F": Free, "D": Demo, "T": Trial, "P": Paid, "L": Local, "S": Subscription }
