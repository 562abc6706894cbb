scope: user
docs: api-reference/user/
methods:
  user.current:
    summary: Reads the user on whose behalf the call is made.
    effect: read
    result: user.User
  user.get:
    summary: Lists users, leaving out bots and other accounts that are not people.
    effect: read
    params:
      FILTER: filter
      order: order
      select: select
      ADMIN_MODE: bool -- Lets an administrator see every user.
      IMAGE_RESIZE: user.PhotoSize
      start: start
    result: page<user.User>
    paging: { style: start, size: 50, key: ID, sort: [SORT, ORDER] }
    filter: { drops: ["!=%"] }
  user.search:
    summary: Finds users through the search index, where `eq` on a name or position matches the start of a word.
    effect: read
    entity: user.Searchable
    params:
      FILTER: filter
      order: order
      select: select
      ADMIN_MODE: bool -- Lets an administrator see every user.
      IMAGE_RESIZE: user.PhotoSize
      start: start
    result: page<user.User>
    paging: { style: start, size: 50, key: ID, sort: [SORT, ORDER] }
    # Only a key without a prefix goes to the search index.
    filter: { dialect: prefix, equals: "", drops: ["!=%"] }
  user.fields:
    summary: Gives the label of each user field that the scope allows.
    effect: read
    result: map<string>

templates:
  # Both methods take the fields of a user as top-level parameters.
  - each:
      - verb: add
        does: Invites a user by e-mail and returns the new id. An employee needs a department.
        id: null
        email: string +required
        extranet: bool/yn -- Invites an outside user, who needs workgroups in place of a department.
        groups: list<int> -- The workgroups of an outside user.
        returns: int
      - verb: update
        does: Changes the given fields of a user.
        id: int +required
        email: string
        extranet: null
        groups: null
        returns: bool
    methods:
      user.$verb:
        summary: $does
        effect: write
        params:
          ID: $id
          EMAIL: $email
          EXTRANET: $extranet
          SONET_GROUP_ID: $groups
          ACTIVE: bool/yn -- Writing `false` dismisses the user.
          XML_ID: string
          NAME: string
          LAST_NAME: string
          SECOND_NAME: string
          PERSONAL_GENDER: user.Gender
          PERSONAL_PROFESSION: string
          PERSONAL_WWW: string
          PERSONAL_BIRTHDAY: date
          PERSONAL_PHOTO: file/pair
          PERSONAL_ICQ: string
          PERSONAL_PHONE: string
          PERSONAL_FAX: string
          PERSONAL_MOBILE: string
          PERSONAL_PAGER: string
          PERSONAL_STREET: string
          PERSONAL_CITY: string
          PERSONAL_STATE: string
          PERSONAL_ZIP: string
          PERSONAL_COUNTRY: string
          PERSONAL_MAILBOX: string
          PERSONAL_NOTES: string
          WORK_PHONE: string
          WORK_COMPANY: string
          WORK_POSITION: string
          WORK_DEPARTMENT: string
          WORK_WWW: string
          WORK_FAX: string
          WORK_PAGER: string
          WORK_STREET: string
          WORK_MAILBOX: string
          WORK_CITY: string
          WORK_STATE: string
          WORK_ZIP: string
          WORK_COUNTRY: string
          WORK_PROFILE: string
          WORK_LOGO: json
          WORK_NOTES: string
          UF_DEPARTMENT: list<int>
          UF_PHONE_INNER: string
          UF_DISTRICT: string
          UF_INTERESTS: string
          UF_SKILLS: string
          UF_WEB_SITES: string
          UF_SKYPE: string
          UF_SKYPE_LINK: string
          UF_ZOOM: string
          UF_XING: string
          UF_LINKEDIN: string
          UF_FACEBOOK: string
          UF_TWITTER: string
        result: $returns

types:
  user.User:
    summary: A user. The scopes `user_brief` and `user_basic` show fewer fields, and ignore conditions on the others.
    fields:
      ID: int +filter +sort
      XML_ID: string +filter +sort -- The user's id in another system.
      ACTIVE: bool/yn +filter +sort -- False once the user is dismissed.
      USER_TYPE: { type: user.Kind +filter, matches: unchecked }
      EMAIL: string +filter +sort
      TITLE: string +filter +sort
      LAST_LOGIN: datetime +filter +sort
      DATE_REGISTER: { type: datetime +filter +sort, matches: unchecked }
      TIME_ZONE: string +filter +sort
      TIME_ZONE_OFFSET: int
      IS_ONLINE: bool/yn +filter
      TIMESTAMP_X: string -- The last change, in the portal's own date format. Filter and sort by `changed_at`.
      LAST_ACTIVITY_DATE: localtime +filter +sort
      NAME: string +filter +sort
      LAST_NAME: string +filter +sort
      SECOND_NAME: string +filter +sort
      PERSONAL_GENDER: user.Gender +filter +sort
      PERSONAL_PROFESSION: string +filter +sort
      PERSONAL_WWW: string +filter +sort
      PERSONAL_BIRTHDAY: date +filter +sort
      PERSONAL_PHOTO: string -- The address of the picture.
      PERSONAL_ICQ: string +filter +sort
      PERSONAL_PHONE: string +filter +sort
      PERSONAL_FAX: string +filter +sort
      PERSONAL_MOBILE: string +filter +sort
      PERSONAL_PAGER: string +filter +sort
      PERSONAL_STREET: string +filter +sort
      PERSONAL_CITY: string +filter +sort
      PERSONAL_STATE: string +filter +sort
      PERSONAL_ZIP: string +filter +sort
      PERSONAL_COUNTRY: string +filter +sort
      PERSONAL_MAILBOX: string +filter +sort
      PERSONAL_NOTES: string +filter +sort
      WORK_PHONE: string +filter +sort
      WORK_COMPANY: string +filter +sort
      WORK_POSITION: string +filter +sort
      WORK_DEPARTMENT: string +filter +sort
      WORK_WWW: string +filter +sort
      WORK_FAX: string +filter +sort
      WORK_PAGER: string +filter +sort
      WORK_STREET: string +filter +sort
      WORK_MAILBOX: string +filter +sort
      WORK_CITY: string +filter +sort
      WORK_STATE: string +filter +sort
      WORK_ZIP: string +filter +sort
      WORK_COUNTRY: string +filter +sort
      WORK_PROFILE: string +filter +sort
      WORK_LOGO: string
      WORK_NOTES: string +filter +sort
      UF_DEPARTMENT: list<int> +filter -- The departments that the user belongs to.
      UF_EMPLOYMENT_DATE: date +filter +sort
      UF_PHONE_INNER: string +filter +sort -- The extension number.
      UF_DISTRICT: string +filter +sort
      UF_INTERESTS: string +filter +sort
      UF_SKILLS: string +filter +sort
      UF_WEB_SITES: string +filter +sort
      UF_SKYPE: string +filter +sort
      UF_SKYPE_LINK: string +filter +sort
      UF_ZOOM: string +filter +sort
      UF_XING: string +filter +sort
      UF_LINKEDIN: string +filter +sort
      UF_FACEBOOK: string +filter +sort
      UF_TWITTER: string +filter +sort
      UF_TIMEMAN: string
      CHANGED_AT: { type: datetime +filter +sort +input-only, param: TIMESTAMP_X }
      NAME_SEARCH: { type: string +filter +input-only -- Words to look for in personal data., operators: ["="] }
  user.Searchable:
    summary: The keys of a search, two of which a plain list of users would ignore.
    include: [user.User]
    # A search matches words, and patterns, across fields.
    checked: false
    fields:
      FIND:
        type: string +filter +input-only -- Words to look for in names, position and department. Use it alone.
        operators: ["=", contains]
      UF_DEPARTMENT_NAME: string +filter +input-only
  user.Kind:
    summary: How a user belongs to the portal.
    enum: { employee: Employee, extranet: Extranet, email: Email }
  user.Gender:
    summary: A user's gender.
    enum: { "M": Male, "F": Female }
  user.PhotoSize:
    summary: The side of a scaled photo, which is 150, 300 or 1000 pixels.
    enum: { small: Small, medium: Medium, large: Large }
