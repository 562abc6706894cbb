# Calls, meetings, e-mails and other work on the timeline.
scope: crm
methods:
  crm.activity.add:
    summary: Creates an activity and gives its id.
    effect: write
    entity: crm.Activity
    params: { fields: fields/add +r }
    result: int
  crm.activity.get:
    summary: Reads an activity.
    effect: read
    params: { id: int +r }
    result: crm.Activity
  crm.activity.list:
    summary: Lists the activities that the user may see. `COMMUNICATIONS` and `FILES` come only when selected.
    effect: read
    params: { select: select, filter: filter, order: order, start: start }
    result: page<crm.Activity>
    paging: { style: start, key: ID }
  crm.activity.update:
    summary: Changes the given fields of an activity.
    effect: write
    entity: crm.Activity
    params: { id: int +r, fields: fields +r }
    result: bool
  crm.activity.delete:
    summary: Deletes an activity.
    effect: write
    params: { id: int +r }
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
    params: { activityId: int +r }
    result: { type: crm.Transcript, nullable: true }

  crm.activity.binding.add:
    summary: Shows an activity on one more item.
    effect: write
    params: { activityId: int +r, entityTypeId: int +r, entityId: int +r }
    result: bool
  crm.activity.binding.list:
    summary: Gives the items that an activity is on.
    effect: read
    params: { activityId: int +r }
    result: list<crm.BoundItem>
  crm.activity.binding.move:
    summary: Moves an activity from one item to another of the same type.
    effect: write
    params:
      activityId: int +r
      sourceEntityTypeId: int +r
      sourceEntityId: int +r
      targetEntityTypeId: int +r
      targetEntityId: int +r
    result: bool
  crm.activity.binding.delete:
    summary: Takes an activity off an item, unless that is its last.
    effect: write
    params: { activityId: int +r, entityTypeId: int +r, entityId: int +r }
    result: bool

types:
  crm.Activity:
    summary: A call, a meeting, an e-mail or another piece of work with a client.
    fields:
      ID: int +fs
      OWNER_TYPE_ID: int +anfs -- The `entityTypeId` of its main item.
      OWNER_ID: int +anfs
      TYPE_ID: crm.ActivityType +anfs
      RESPONSIBLE_ID: int +wnfs
      SUBJECT: string +wfs
      DESCRIPTION: string +wf
      DESCRIPTION_TYPE: crm.ContentType +wfs
      START_TIME: datetime +wfs
      END_TIME: datetime +wfs
      DEADLINE: datetime +wfs
      COMPLETED: bool/yn +wfs
      STATUS: crm.ActivityStatus +wfs
      PRIORITY: crm.ActivityPriority +wfs
      DIRECTION: crm.Direction +wfs
      LOCATION: string +wfs
      NOTIFY_TYPE: crm.ReminderUnit +wfs
      NOTIFY_VALUE: int +wfs -- How many of those units ahead to remind.
      CREATED: datetime +fs
      AUTHOR_ID: int +fs
      LAST_UPDATED: datetime +fs
      EDITOR_ID: int +fs
      ASSOCIATED_ENTITY_ID: int +afs -- The task or calendar event behind it.
      PROVIDER_ID: string +wfs -- The part of the portal, or the application, that handles it.
      PROVIDER_TYPE_ID: string +wfs
      PROVIDER_GROUP_ID: string +wfs
      PROVIDER_PARAMS: json +w -- Each provider has its own.
      PROVIDER_DATA: string +w
      SETTINGS: json +w -- Each provider has its own.
      ORIGINATOR_ID: string +wfs -- The outside system that it came from.
      ORIGIN_ID: string +wfs -- Its id in that system.
      ORIGIN_VERSION: string +w
      RESULT_STATUS: int +wfs
      RESULT_STREAM: int +wfs
      RESULT_SOURCE_ID: string +wfs
      RESULT_MARK: int +wfs
      RESULT_VALUE: decimal +wfs
      RESULT_SUM: decimal +wfs
      RESULT_CURRENCY_ID: string +wfs
      AUTOCOMPLETE_RULE: int +wfs
      IS_INCOMING_CHANNEL: bool/yn +a
      BINDINGS: list<crm.ActivityOwner>
      COMMUNICATIONS: list<crm.Communication> +w -- Who it is with. A call, a meeting or an e-mail needs one.
      FILES: list<file/data> +w
      WEBDAV_ELEMENTS: list<json> +w -- Attachments in a storage that portals no longer use.
  crm.Communication:
    summary: An addressee of an activity.
    fields:
      ID: int
      ACTIVITY_ID: int
      TYPE: string +w -- Such as `PHONE` or `EMAIL`.
      VALUE: string +w -- The number or the address.
      ENTITY_TYPE_ID: int +w
      ENTITY_ID: int +w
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
