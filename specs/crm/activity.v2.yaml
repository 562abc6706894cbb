# Calls, meetings, e-mails and other work on the timeline.
scope: crm
docs:
  crm.activity: api-reference/crm/timeline/activities/activity-base/
  crm.activity.binding: api-reference/crm/timeline/activities/binding/
methods:
  crm.activity.add:
    summary: Creates an activity and gives its id.
    effect: write
    entity: crm.Activity
    params: { fields: fields/add +required }
    result: int
  crm.activity.get:
    summary: Reads an activity.
    effect: read
    params: { id: int +required }
    result: crm.Activity
  crm.activity.list:
    summary: Lists the activities that the user may see. `COMMUNICATIONS` and `FILES` come only when selected.
    effect: read
    params: { select: select, filter: filter, order: order, start: start }
    result: page<crm.Activity>
    paging: { style: start, key: ID }
    filter:
      refuses:
        - { custom: false, prefixes: ["!%", "!=%"], because: the portal ignores the negation of a text search }
        - { prefixes: ["%", "=%"], values: [""], because: the portal takes an empty search for a search for empty fields }
  crm.activity.update:
    summary: Changes the given fields of an activity.
    effect: write
    entity: crm.Activity
    params: { id: int +required, fields: fields +required }
    result: bool
  crm.activity.delete:
    summary: Deletes an activity.
    effect: write
    params: { id: int +required }
    result: bool
  crm.activity.fields:
    summary: Describes the fields of activities, by name.
    effect: read
    result: map<crm.FieldInfo>
  crm.activity.communication.fields:
    summary: Describes the fields of an activity's addressees, by name.
    effect: read
    result: map<crm.FieldInfo>
  crm.activity.call.getTranscript:
    summary: Gives the transcript of a call, if there is one.
    effect: read
    params: { activityId: int +required }
    result: { type: crm.Transcript, nullable: true }

  crm.activity.binding.add:
    summary: Shows an activity on one more item.
    effect: write
    params: { activityId: int +required, entityTypeId: int +required, entityId: int +required }
    result: bool
  crm.activity.binding.list:
    summary: Gives the items that an activity is on.
    effect: read
    params: { activityId: int +required }
    result: list<crm.BoundItem>
  crm.activity.binding.move:
    summary: Moves an activity from one item to another of the same type.
    effect: write
    params:
      activityId: int +required
      sourceEntityTypeId: int +required
      sourceEntityId: int +required
      targetEntityTypeId: int +required
      targetEntityId: int +required
    result: bool
  crm.activity.binding.delete:
    summary: Takes an activity off an item, unless that is its last.
    effect: write
    params: { activityId: int +required, entityTypeId: int +required, entityId: int +required }
    result: bool

types:
  crm.Activity:
    summary: A call, a meeting, an e-mail or another piece of work with a client.
    fields:
      ID: int +filter +sort
      OWNER_TYPE_ID: int +write-on-add +required-on-add +filter +sort -- The `entityTypeId` of its main item.
      OWNER_ID: int +write-on-add +required-on-add +filter +sort
      TYPE_ID: crm.ActivityType +write-on-add +required-on-add +filter +sort
      RESPONSIBLE_ID: int +write +required-on-add +filter +sort
      SUBJECT: string +write +filter +sort
      DESCRIPTION: { type: string +write +filter, matches: unchecked }
      DESCRIPTION_TYPE: crm.ContentType +write +filter +sort
      START_TIME: datetime +write +filter +sort
      END_TIME: datetime +write +filter +sort
      DEADLINE: datetime +write +filter +sort
      COMPLETED: bool/yn +write +filter +sort
      STATUS: crm.ActivityStatus +write +filter +sort
      PRIORITY: crm.ActivityPriority +write +filter +sort
      DIRECTION: crm.Direction +write +filter +sort
      LOCATION: string +write +filter +sort
      NOTIFY_TYPE: crm.ReminderUnit +write +filter +sort
      NOTIFY_VALUE: int +write +filter +sort -- How many of those units ahead to remind.
      CREATED: datetime +filter +sort
      AUTHOR_ID: int +filter +sort
      LAST_UPDATED: datetime +filter +sort
      EDITOR_ID: int +filter +sort
      ASSOCIATED_ENTITY_ID: int +write-on-add +filter +sort -- The task or calendar event behind it.
      PROVIDER_ID: string +write +filter +sort -- The part of the portal, or the application, that handles it.
      PROVIDER_TYPE_ID: string +write +filter +sort
      PROVIDER_GROUP_ID: string +write +filter +sort
      PROVIDER_PARAMS: json +write -- Each provider has its own.
      PROVIDER_DATA: string +write
      SETTINGS: json +write -- Each provider has its own.
      ORIGINATOR_ID: string +write +filter +sort -- The outside system that it came from.
      ORIGIN_ID: string +write +filter +sort -- Its id in that system.
      ORIGIN_VERSION: string +write
      RESULT_STATUS: int +write +filter +sort
      RESULT_STREAM: int +write +filter +sort
      RESULT_SOURCE_ID: string +write +filter +sort
      RESULT_MARK: int +write +filter +sort
      RESULT_VALUE: decimal +write +filter +sort
      RESULT_SUM: decimal +write +filter +sort
      RESULT_CURRENCY_ID: string +write +filter +sort
      AUTOCOMPLETE_RULE: int +write +filter +sort
      IS_INCOMING_CHANNEL: bool/yn +write-on-add
      BINDINGS: list<crm.ActivityOwner>
      COMMUNICATIONS: list<crm.Communication> +write -- Who it is with. A call, a meeting or an e-mail needs one.
      FILES: list<file/data> +write
      WEBDAV_ELEMENTS: list<json> +write -- Attachments in a storage that portals no longer use.
  crm.Communication:
    summary: An addressee of an activity.
    fields:
      ID: int
      ACTIVITY_ID: int
      TYPE: string +write -- Such as `PHONE` or `EMAIL`.
      VALUE: string +write -- The number or the address.
      ENTITY_TYPE_ID: int +write
      ENTITY_ID: int +write
      ENTITY_SETTINGS: map<json> -- The addressee's names. The keys depend on its type.
  crm.ActivityOwner:
    summary: An item that an activity is on, as the activity lists it.
    fields: { OWNER_TYPE_ID: int, OWNER_ID: int }
  crm.BoundItem:
    summary: An item that an activity is on.
    fields: { entityTypeId: int, entityId: int }
  crm.Transcript:
    summary: What was said in a call.
    fields: { transcription: string }
  crm.ActivityType:
    summary: The kind of an activity.
    enum: { 0: Undefined, 1: Meeting, 2: Call, 3: Task, 4: Email, 5: Action, 6: Provider }
  crm.ActivityStatus:
    summary: Whether an activity is done.
    enum: { 0: Undefined, 1: Waiting, 2: Completed, 3: AutoCompleted }
  crm.ActivityPriority:
    summary: How much an activity matters.
    enum: { 0: Undefined, 1: Low, 2: Medium, 3: High }
  crm.Direction:
    summary: Which side began a call or sent an e-mail.
    enum: { 0: Undefined, 1: Incoming, 2: Outgoing }
  crm.ReminderUnit:
    summary: The unit of an activity's reminder.
    enum: { 0: Undefined, 1: Minutes, 2: Hours, 3: Days }
  crm.ContentType:
    summary: How a text is marked up.
    enum: { 0: Undefined, 1: Plain, 2: BbCode, 3: Html }
