scope: user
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
        email: string +r
        extranet: bool/yn -- Invites an outside user, who needs workgroups in place of a department.
        groups: list<int> -- The workgroups of an outside user.
        returns: int
      - verb: update
        does: Changes the given fields of a user.
        id: int +r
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
      ID: int +fs
      XML_ID: string +fs -- The user's id in another system.
      ACTIVE: bool/yn +fs -- False once the user is dismissed.
      USER_TYPE: user.Kind +f
      EMAIL: string +fs
      TITLE: string +fs
      LAST_LOGIN: datetime +fs
      DATE_REGISTER: datetime +fs
      TIME_ZONE: string +fs
      TIME_ZONE_OFFSET: int
      IS_ONLINE: bool/yn +f
      TIMESTAMP_X: string -- The last change, in the portal's own date format. Filter and sort by `changed_at`.
      LAST_ACTIVITY_DATE: localtime +fs
      NAME: string +fs
      LAST_NAME: string +fs
      SECOND_NAME: string +fs
      PERSONAL_GENDER: user.Gender +fs
      PERSONAL_PROFESSION: string +fs
      PERSONAL_WWW: string +fs
      PERSONAL_BIRTHDAY: date +fs
      PERSONAL_PHOTO: string -- The address of the picture.
      PERSONAL_ICQ: string +fs
      PERSONAL_PHONE: string +fs
      PERSONAL_FAX: string +fs
      PERSONAL_MOBILE: string +fs
      PERSONAL_PAGER: string +fs
      PERSONAL_STREET: string +fs
      PERSONAL_CITY: string +fs
      PERSONAL_STATE: string +fs
      PERSONAL_ZIP: string +fs
      PERSONAL_COUNTRY: string +fs
      PERSONAL_MAILBOX: string +fs
      PERSONAL_NOTES: string +fs
      WORK_PHONE: string +fs
      WORK_COMPANY: string +fs
      WORK_POSITION: string +fs
      WORK_DEPARTMENT: string +fs
      WORK_WWW: string +fs
      WORK_FAX: string +fs
      WORK_PAGER: string +fs
      WORK_STREET: string +fs
      WORK_MAILBOX: string +fs
      WORK_CITY: string +fs
      WORK_STATE: string +fs
      WORK_ZIP: string +fs
      WORK_COUNTRY: string +fs
      WORK_PROFILE: string +fs
      WORK_LOGO: string
      WORK_NOTES: string +fs
      UF_DEPARTMENT: list<int> +f -- The departments that the user belongs to.
      UF_EMPLOYMENT_DATE: date +fs
      UF_PHONE_INNER: string +fs -- The extension number.
      UF_DISTRICT: string +fs
      UF_INTERESTS: string +fs
      UF_SKILLS: string +fs
      UF_WEB_SITES: string +fs
      UF_SKYPE: string +fs
      UF_SKYPE_LINK: string +fs
      UF_ZOOM: string +fs
      UF_XING: string +fs
      UF_LINKEDIN: string +fs
      UF_FACEBOOK: string +fs
      UF_TWITTER: string +fs
      UF_TIMEMAN: string
      CHANGED_AT: { type: datetime +fsi, param: TIMESTAMP_X }
      NAME_SEARCH: { type: string +fi -- Words to look for in personal data., operators: ["="] }
  user.Searchable:
    summary: The keys of a search, two of which a plain list of users would ignore.
    include: [user.User]
    fields:
      FIND: string +fi -- Words to look for in names, position and department. Use it alone.
      UF_DEPARTMENT_NAME: string +fi
  user.Kind:
    summary: How a user belongs to the portal.
    enum: { employee: Employee, extranet: Extranet, email: Email }
  user.Gender:
    summary: A user's gender.
    enum: { "M": Male, "F": Female }
  user.PhotoSize:
    summary: The side of a scaled photo, which is 150, 300 or 1000 pixels.
    enum: { small: Small, medium: Medium, large: Large }
