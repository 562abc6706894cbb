# The lists here ignore `filter` and `order`, although portals declare both. Their own parameters narrow them.
scope: humanresources
docs:
  humanresources.employee: api-reference/departments/employee/
  humanresources.node: api-reference/departments/node/
  humanresources.node.communication: api-reference/departments/node-communication/
  humanresources.node.member: api-reference/departments/node-member/
field-methods:
  humanresources.employee: humanresources.Employee
  humanresources.node: humanresources.Node
  humanresources.node.member: humanresources.Member
methods:
  humanresources.employee.count:
    summary: Counts the people in the company structure, each once.
    effect: read
    result: int
    at: total
  humanresources.employee.search:
    summary: Finds employees by name. A search of the whole company stops at 30.
    effect: read
    params:
      name: string +required
      nodeId: int -- The department or team to look in.
      select: select
    result: page<humanresources.Employee>
    at: items
    paging: { style: first, size: 30 }
  humanresources.employee.multidepartment:
    summary: Lists those who are in more than one department.
    name: humanresources::employee::MultiDepartment
    effect: read
    result: page<humanresources.Employee>
    at: employees
    beside: { total: int }
    paging: { style: none }
  humanresources.employee.subordinates:
    summary: Counts the people under a user, department by department.
    effect: read
    params: { id: int +required }
    result: humanresources.Subordinates
  humanresources.node.add:
    summary: Creates a department or a team, and returns it with its members.
    effect: write
    params:
      type: humanresources.NodeType +required
      name: string +required
      parentId: int +required
      description: string
      colorName: humanresources.Color
      userIds: humanresources.Roster
      moveUsersToNode: bool -- Takes the users out of the departments that they were in.
      createChat: bool
      bindingChatIds: list<int> -- Existing chats to link.
      createChannel: bool
      bindingChannelIds: list<int> -- Existing channels to link.
      createCollab: bool
      bindingCollabIds: list<int> -- Existing collabs to link.
      settings: humanresources.NodeSettings
    result: humanresources.Node
  humanresources.node.get:
    summary: Reads one department or team, with its members.
    effect: read
    params: { id: int +required, select: select }
    result: humanresources.Node
    at: item
  humanresources.node.list:
    summary: Lists either the departments or the teams.
    effect: read
    params: { type: humanresources.NodeType +required, select: select, pagination: pagination }
    result: page<humanresources.Node>
    at: items
    paging: { style: offset, size: 200 }
    never-returns: { members: null }
  humanresources.node.search:
    summary: Finds departments or teams by part of their name. Only the first page can be had.
    effect: read
    params:
      type: humanresources.NodeType +required
      name: string +required
      parentId: int
      select: select
      pagination: pagination
    result: page<humanresources.Node>
    at: items
    paging: { style: first, size: 200 }
    never-returns: { members: null }
  humanresources.node.children:
    summary: Lists the departments and teams one level below a node.
    effect: read
    params: { id: int +required, select: select }
    result: page<humanresources.Node>
    at: items
    paging: { style: none }
    never-returns: { members: null }
  humanresources.node.count:
    summary: Counts the departments and the teams.
    effect: read
    result: humanresources.NodeCount
  humanresources.node.edit:
    summary: Changes a node's name, description or color. At least one must be given.
    effect: write
    params: { id: int +required, name: string, description: string, colorName: humanresources.Color }
    result: humanresources.Node
  humanresources.node.move:
    summary: Puts a department or a team under another parent.
    effect: write
    params: { id: int +required, parentId: int +required }
    result: humanresources.Node
  humanresources.node.communication.list:
    summary: Reads the chats, channels and collabs that are linked to a node.
    effect: read
    params: { id: int +required }
    result: humanresources.Communications
  humanresources.node.communication.edit:
    summary: Changes which chats, channels or collabs are linked to a node.
    effect: write
    params:
      nodeId: int +required
      communicationType: humanresources.CommunicationType +required
      createDefault: bool -- Also makes a new one for the node.
      ids: list<int> -- Those to link.
      removeIds: list<int> -- Those to unlink.
      withChildren: bool -- Does the same for the nodes below.
    result: bool
    at: success
  humanresources.node.member.add:
    summary: Puts users in a node. Those already there take the new role.
    effect: write
    params: { nodeId: int +required, userIds: list<int> +required, role: humanresources.Role +required }
    result: bool
    at: success
  humanresources.node.member.move:
    summary: Transfers users to a node, as ordinary members unless a role is given.
    effect: write
    params: { nodeId: int +required, userIds: list<int> +required, role: humanresources.Role }
    result: bool
    at: success
  humanresources.node.member.remove:
    summary: Takes users out of a node. The call succeeds even if some stay, so check `failed`.
    effect: write
    params: { nodeId: int +required, userIds: list<int> +required }
    result: humanresources.Removal
  humanresources.node.member.set:
    summary: Replaces all of a node's members. Anyone who is not named is taken out.
    effect: write
    params: { nodeId: int +required, userIds: humanresources.Roster +required }
    result: bool
    at: success
types:
  humanresources.Node:
    portal: bitrix.humanresources.nodedto
    summary: A department or a team in the company structure.
    fields:
      id: int +filter +sort
      name: string +sort
      type: humanresources.NodeType +filter
      structureId: int +filter
      parentId: int +filter
      description: string
      accessCode: access -- What stands for the node in lists of rights.
      userCount: int
      colorName: humanresources.Color
      xmlId: string -- The node's key in an outside system.
      createdAt: datetime +sort
      updatedAt: datetime
      members: list<humanresources.Member>
  humanresources.NodeType:
    summary: The kind of a node.
    enum: [DEPARTMENT, TEAM]
  humanresources.Color:
    summary: The color in which a team is drawn.
    enum: [blue, green, cyan, orange, purple, pink]
  humanresources.NodeName:
    summary: A department or a team, by id and name alone.
    fields:
      id: int
      name: string
  humanresources.NodeCount:
    summary: How many nodes of each kind the company has.
    fields:
      departments: int
      teams: int
  humanresources.NodeSettings:
    summary: Who has authority in a node.
    fields:
      BUSINESS_PROC_AUTHORITY:
        { type: list<humanresources.Authority> -- Over workflows., name: business_proc_authority }
      REPORTS_AUTHORITY: { type: list<humanresources.Authority> -- Over reports., name: reports_authority }
  humanresources.Authority:
    summary: A position to which authority can be given.
    enum: [HEAD, DEPUTY_HEAD, ALL_DEPARTMENT_HEADS, EMPLOYEE, TEAM_HEAD, TEAM_DEPUTY, TEAM_EMPLOYEE]
  humanresources.Member:
    portal: bitrix.humanresources.nodememberdto
    summary: A user's place in a department or a team.
    fields:
      userId: int
      name: string
      workPosition: string
      role: humanresources.Role
      avatar: string
      url: string -- The user's profile, relative to the portal's address.
  humanresources.Role:
    summary: A member's role. Departments and teams each have three of their own.
    enum:
      MEMBER_HEAD: Head
      MEMBER_DEPUTY_HEAD: DeputyHead
      MEMBER_EMPLOYEE: Employee
      MEMBER_TEAM_HEAD: TeamHead
      MEMBER_TEAM_DEPUTY_HEAD: TeamDeputyHead
      MEMBER_TEAM_EMPLOYEE: TeamEmployee
  humanresources.Roster:
    summary: The ids of a node's users, by role.
    fields:
      MEMBER_HEAD: { type: list<int>, name: heads }
      MEMBER_DEPUTY_HEAD: { type: list<int>, name: deputy_heads }
      MEMBER_EMPLOYEE: { type: list<int>, name: employees }
      MEMBER_TEAM_HEAD: { type: list<int>, name: team_heads }
      MEMBER_TEAM_DEPUTY_HEAD: { type: list<int>, name: team_deputy_heads }
      MEMBER_TEAM_EMPLOYEE: { type: list<int>, name: team_employees }
  humanresources.Removal:
    summary: Which users were taken out of a node, and which were not.
    fields:
      removed: list<int>
      failed: list<humanresources.RemovalFailure>
  humanresources.RemovalFailure:
    summary: Why a user was not taken out of a node.
    fields:
      userId: int
      reason: string
  humanresources.Employee:
    portal: bitrix.humanresources.employeedto
    summary: A person in the company structure.
    fields:
      userId: int
      name: string
      workPosition: string
      avatar: string
      url: string -- The user's profile, relative to the portal's address.
      departments: list<humanresources.NodeName>
      teams: list<humanresources.NodeName>
  humanresources.Subordinates:
    summary: How many people report to a user.
    fields:
      userId: int
      departments: list<humanresources.SubordinateCount>
  humanresources.SubordinateCount:
    summary: How many people report to a user in one department.
    fields:
      nodeId: int
      name: string
      role: string -- The user's own position there, such as `HEAD`.
      subordinatesCount: int
  humanresources.Communications:
    summary: The places where a node's members talk.
    fields:
      chats: list<humanresources.Communication>
      chatsNoAccess: int -- How many chats are hidden from the user.
      channels: list<humanresources.Communication>
      channelsNoAccess: int -- How many channels are hidden from the user.
      collabs: list<humanresources.Communication>
      collabsNoAccess: int -- How many collabs are hidden from the user.
  humanresources.Communication:
    summary: A chat, a channel or a collab that is linked to a node.
    fields:
      id: int
      type: humanresources.CommunicationType
      dialogId: string
      title: string
      subtitle: string
      avatar: string
      color: string
      hasAccess: bool
      isExtranet: bool
      originalNodeId: int
  humanresources.CommunicationType:
    summary: The kind of a place to talk.
    enum: [CHAT, CHANNEL, COLLAB]
