# These methods need OAuth, and those of the offline queue an administrator. No scope guards them.
docs: api-reference/events/
methods:
  event.bind:
    summary: Subscribes the app to an event. Needs OAuth.
    effect: write
    params:
      event: string +required
      handler: string -- The public address to post to. Needed unless the delivery is offline.
      auth_type: int -- The user whose token comes with each event; by default, whoever caused it.
      event_type: event.Delivery
      auth_connector: string -- Names a separate offline queue.
      options: event.Options
    result: bool
  event.unbind:
    summary: Ends the app's matching subscriptions to an event and tells how many there were. Needs OAuth.
    effect: write
    params:
      event: string +required
      handler: string -- Needed unless the delivery is offline.
      auth_type: int -- Only those bound to this user; 0 for those bound to none.
      event_type: event.Delivery
      auth_connector: string -- Names a separate offline queue.
    result: int
    at: count
  event.get:
    summary: Lists the app's subscriptions. Needs OAuth.
    effect: read
    result: page<event.Subscription>
    paging: { style: none }
  event.offline.get:
    summary: Takes the oldest events off the offline queue. They are deleted unless `clear` is false.
    effect: write
    entity: event.OfflineEvent
    params:
      filter: filter
      order: order
      limit: int -- 50 if left out.
      clear: bool/bit -- False reserves the events instead, which not every plan allows.
      process_id: string -- Reads an earlier reservation again.
      error: bool/bit -- Takes the events that were marked as failed.
      auth_connector: string -- Names a separate offline queue.
    result: event.Taken
    filter: { needed: false, user-time: true }
  event.offline.list:
    summary: Lists the offline queue and leaves it as it is.
    effect: read
    params:
      filter: filter
      order: order
      auth_connector: string -- Names a separate offline queue.
      start: start
    result: page<event.QueuedEvent>
    paging: { style: start, size: 50, key: ID }
    filter: { user-time: true }
  event.offline.clear:
    summary: Deletes reserved events. With no ids, or an empty list of them, it deletes the whole reservation.
    effect: write
    params:
      process_id: string +required
      id: list<int>
      message_id: list<string> -- Ignored if `id` is given.
      auth_connector: string -- Names a separate offline queue.
    result: bool
  event.offline.error:
    summary: Releases reserved events and marks them as failed. One that has failed before stays reserved.
    effect: write
    params:
      process_id: string +required
      message_id: list<string>
      auth_connector: string -- Names a separate offline queue.
    result: bool

types:
  event.Delivery:
    summary: Whether events are posted to a handler or queued for polling.
    enum: { online: Online, offline: Offline }
  event.Options:
    summary: The settings of a subscription.
    fields:
      minTimeout: int -- For `ONOFFLINEEVENT`, the fewest seconds between two signals.
  event.Subscription:
    summary: An app's subscription to an event.
    fields:
      event: string
      handler: string
      auth_type: int -- The user whose token comes with each event; 0 for whoever caused it.
      offline: bool/bit
      connector_id: string -- The name of its offline queue.
  event.Taken:
    summary: Events taken off the offline queue.
    fields:
      process_id: string -- The reservation, if one was made. Its events never return to the queue by themselves, so keep it.
      events: list<event.OfflineEvent>
  event.OfflineEvent:
    summary: An event from the offline queue. Repeats on one record merge into one.
    fields:
      ID: int +filter +sort
      TIMESTAMP_X: datetime +filter +sort -- When it last happened.
      EVENT_NAME: string +filter +sort
      EVENT_DATA: json
      EVENT_ADDITIONAL: event.Origin
      MESSAGE_ID: string +filter +sort -- A hash of name and data. Later changes repeat it, so it cannot detect duplicates.
  event.QueuedEvent:
    summary: An event that is still in the offline queue, with its state there.
    include: [event.OfflineEvent]
    fields:
      PROCESS_ID: string +filter +sort -- The reservation that holds it.
      ERROR: bool/bit +filter +sort
  event.Origin:
    summary: Who caused an event.
    fields: { user_id: int }
