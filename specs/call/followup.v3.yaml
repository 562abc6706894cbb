scope: call
docs: api-reference/telephony/follow-up/
field-methods:
  call.followup: call.FollowUp
methods:
  call.followup.get:
    summary: Reads what the AI assistant made of one call.
    effect: read
    params: { callId: int +required, select: select, mentionFormat: call.MentionFormat }
    result: call.FollowUp
    at: item
  call.followup.list:
    summary: Lists the follow-ups of the calls that began in a period.
    effect: read
    # These have the names of the standard parameters, but shapes of their own.
    params:
      filter: call.FollowUpFilter +required
      select: select
      order: call.FollowUpOrder
      pagination: call.FollowUpPagination
      mentionFormat: call.MentionFormat
    result: page<call.FollowUp>
    at: items
    beside: { hasMore: bool, afterCursor: call.FollowUpCursor }
    paging: { style: cursor, size: 200, next: afterCursor, more: hasMore }
    default-select: [callId, callType, initiatorId, startDate, endDate, durationSeconds]
types:
  call.FollowUpFilter:
    summary: Which calls to list.
    fields:
      startDate: call.Period +required
      participantId: int -- Only administrators may name someone else.
  call.Period:
    summary: A span of time.
    fields:
      from: datetime +required
      to: datetime +required
  call.FollowUpOrder:
    summary: The order of a list of calls. The newest come first unless it says otherwise.
    fields:
      startDate: call.Direction
  call.Direction:
    summary: A direction of sorting.
    enum: [asc, desc]
  call.FollowUpPagination:
    summary: Which page of calls to read.
    fields:
      limit: int -- At most 200, or 20 when the transcription, the overview or the insights are selected.
      afterCursor: call.FollowUpCursor
  call.FollowUpCursor:
    summary: Where a page of calls ended.
    fields:
      startDate: string +required -- Kept as text, because it must go back exactly as it came.
      id: int +required
  call.MentionFormat:
    summary: The markup around people's names in generated text.
    enum: { bb: BbCode, html: Html, none: Plain }
  call.FollowUp:
    portal: bitrix.call.followupdto
    summary: A call, with its recordings and what the AI assistant made of it.
    fields:
      callId: int
      callType: call.CallType
      initiatorId: int
      startDate: datetime
      endDate: datetime
      durationSeconds: int
      uuid: string
      language: string
      version: int -- The newest format among the analyses.
      participants: list<call.Participant>
      outcomes: list<call.Outcome> -- The analyses that are ready.
      createdAt: datetime -- When the latest analysis was stored.
      tracks: list<call.Track>
      transcription: call.Transcription
      overview: call.Overview
      summary: call.Summary
      insights: call.Insights
      evaluation: call.Evaluation
  call.CallType:
    summary: The kind of a call.
    enum: { 1: Instant, 2: Conference, 3: LargeRoom }
  call.Outcome:
    summary: A kind of analysis of a call.
    enum: [transcription, overview, summary, insights, evaluation]
  call.Participant:
    summary: Someone who was on a call.
    fields:
      userId: int
      talkedSeconds: int
      name: string
      avatar: string
      workPosition: string
  call.Track:
    summary: A recording of a call.
    fields:
      trackId: int
      type: string
      fileId: int
      diskFileId: int
      duration: int -- In seconds.
      fileSize: int -- In bytes.
      fileName: string
      mimeType: string
      callId: int
      relUrl: string -- Like `url`, but relative to the portal's address.
      url: string
      dateCreate: datetime
  call.Transcription:
    portal: bitrix.call.transcriptiondto
    summary: Everything that was said on a call.
    fields:
      language: string
      segments: list<call.Utterance>
  call.Utterance:
    summary: One speaker's turn.
    fields:
      userId: int
      userName: string
      start: string -- Time into the call, as `HH:MM:SS`.
      end: string -- Time into the call, as `HH:MM:SS`.
      text: string
  call.Overview:
    portal: bitrix.call.overviewdto
    summary: What a call was about and what came of it.
    fields:
      topic: string
      detailedTakeaways: string
      meetingType: call.MeetingType
      agenda: call.Agenda
      agreements: list<call.Agreement>
      actionItems: list<call.ActionItem>
      meetings: list<call.Meeting>
  call.MeetingType:
    summary: The sort of meeting that a call was judged to be.
    fields:
      explanation: string
      typeTag: string
      title: string
  call.Agenda:
    summary: What a call set out to cover.
    fields:
      explanation: string
      quote: string
  call.Agreement:
    summary: Something that was settled on a call.
    fields:
      agreement: string
      quote: string
  call.ActionItem:
    summary: Something that is to be done after a call.
    fields:
      actionItem: string
      actionItemMentionLess: string -- The same text without mentions of people.
      quote: string
  call.Meeting:
    summary: A further meeting that was arranged on a call.
    fields:
      meeting: string
      meetingMentionLess: string -- The same text without mentions of people.
      quote: string
  call.Summary:
    portal: bitrix.call.summarydto
    summary: A call retold part by part.
    fields:
      segments: list<call.SummarySegment>
  call.SummarySegment:
    summary: One part of a call, in brief.
    fields:
      start: string -- Time into the call, as `HH:MM:SS`.
      end: string -- Time into the call, as `HH:MM:SS`.
      title: string
      summary: string
  call.Insights:
    portal: bitrix.call.insightsdto
    summary: Remarks on how a call and its speakers did.
    fields:
      speakerEvaluationAvailable: bool -- Speakers are rated in some regions only.
      speakerAnalysis: list<call.SpeakerAnalysis>
      meetingStrengths: list<call.Strength>
      meetingWeaknesses: list<call.Weakness>
      speechStyleInfluence: string
      engagementLevel: string
      areasOfResponsibility: string
      finalRecommendations: string
  call.SpeakerAnalysis:
    summary: How one speaker did.
    fields:
      userId: int
      detailedInsight: string
      efficiencyValue: int -- A score out of 100.
      evaluationCriteria: map<call.Criterion>
      talkPercentage: int
      duration: int -- How long they spoke, in seconds.
      durationFormat: string -- The same duration, written for people.
  call.Strength:
    summary: Something that went well on a call.
    fields:
      strengthTitle: string
      strengthExplanation: string
  call.Weakness:
    summary: Something that went badly on a call.
    fields:
      weaknessTitle: string
      weaknessExplanation: string
  call.Evaluation:
    portal: bitrix.call.evaluationdto
    summary: The score of a call and the grounds for it.
    fields:
      efficiencyValue: int -- A score out of 100.
      calendar: call.Timekeeping
      criteria: map<call.Criterion>
  call.Timekeeping:
    summary: How a call kept to its slot in the calendar.
    fields:
      overhead: bool -- Whether it ran over.
  call.Criterion:
    summary: One test that a call or a speaker was put to.
    fields:
      value: bool -- Whether it was met.
      criteria: string -- What was tested.
      thoughts: string -- The reasoning. Speakers' criteria have none.
      title: string
