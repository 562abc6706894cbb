# Filters send a list with `=`, because some builds silently drop a condition that starts with `@`.
scope: disk
docs:
  disk.storage: api-reference/disk/storage/
  disk.folder: api-reference/disk/folder/
  disk.file: api-reference/disk/file/
methods:
  disk.storage.get:
    summary: Reads one storage.
    effect: read
    params: { id: int +required }
    result: disk.Storage
  disk.storage.getList:
    summary: Lists the storages that the user may see.
    effect: read
    params: { filter: filter, order: order, start: start }
    result: page<disk.Storage>
    paging: { style: start, size: 50 }
    filter: { in: "=", not: "!=", like: "", drops: ["!=%"], user-time: true }
  disk.storage.getTypes:
    summary: Lists the kinds of storage.
    effect: read
    result: list<disk.StorageKind>
  disk.storage.getForApp:
    summary: Returns the app's own storage, and creates it on first use. Needs OAuth.
    effect: write
    result: disk.Storage
  disk.storage.rename:
    summary: Renames the app's own storage. Needs OAuth.
    effect: write
    params: { id: int +required, newName: string +required }
    result: disk.Storage
  disk.storage.addFolder:
    summary: Creates a folder at the top of a storage.
    effect: write
    params: { id: int +required, data: disk.NewEntry +required, rights: list<disk.Right> }
    result: disk.Folder
  disk.storage.uploadFile:
    summary: Stores a new file at the top of a storage.
    effect: write
    params:
      id: int +required
      data: disk.NewEntry +required
      fileContent: file/pair +required
      generateUniqueName: bool -- Numbers the name if it is taken.
      rights: list<disk.Right>
    result: disk.File

  disk.folder.addSubFolder:
    summary: Creates a folder inside another.
    docs: disk-folder-add-subfolder
    effect: write
    params: { id: int +required, data: disk.NewEntry +required }
    result: disk.Folder
  disk.folder.deleteTree:
    summary: Destroys a folder with all that it holds, bypassing the trash.
    effect: write
    params: { id: int +required }
    result: bool
  disk.folder.shareToUser:
    summary: Gives a user access to a folder, up to the caller's own level.
    effect: write
    params: { id: int +required, userId: int +required, taskName: { type: disk.AccessLevel +required, name: level } }
    result: bool
  disk.folder.uploadFile:
    summary: Stores a new file in a folder. Without content, it returns only the address to post the file to.
    effect: write
    params:
      id: int +required
      data: disk.NewEntry -- Needed with `file_content`.
      fileContent: file/pair
      generateUniqueName: bool -- Numbers the name if it is taken.
      rights: list<disk.Right>
    result: disk.Uploaded

  disk.file.delete:
    summary: Destroys a file, bypassing the trash.
    effect: write
    params: { id: int +required }
    result: bool
  disk.file.uploadVersion:
    summary: Replaces a file's content, keeping the old one as a version.
    effect: write
    params: { id: int +required, fileContent: file/pair +required }
    result: disk.File
  disk.file.getVersions:
    summary: Lists the versions of a file, newest first.
    effect: read
    params: { id: int +required, filter: filter, start: start }
    result: page<disk.Version>
    paging: { style: start, size: 50 }
    filter: { in: "=", not: "!=", like: "", drops: ["!=%"], user-time: true }
  disk.file.restoreFromVersion:
    summary: Makes an earlier version a file's content again.
    effect: write
    params: { id: int +required, versionId: int +required }
    result: disk.File
  disk.file.search:
    summary: Finds files and folders by name or content. Only the 1,050 most recently changed can be had.
    effect: read
    params:
      QUERY: string +required -- From 3 to 255 characters.
      TYPE: { type: disk.SearchKind -- Files alone if left out., name: kind }
      FILTER: { type: disk.SearchArea, name: within }
      start: start
    result: page<disk.Entry>
    paging: { style: start, size: 50 }

templates:
  - each:
      - { kind: storage }
      - { kind: folder }
      - { kind: file }
    methods:
      disk.${kind}.getFields:
        summary: Describes the fields of a $kind, by name.
        effect: read
        result: map<disk.FieldInfo>
  - each:
      - { kind: storage, place: at the top of a storage }
      - { kind: folder, place: directly in a folder }
    methods:
      disk.${kind}.getChildren:
        summary: Lists the files and folders $place.
        effect: read
        params: { id: int +required, filter: filter, order: order, start: start }
        result: page<disk.Entry>
        paging: { style: start, size: 50 }
        filter: { in: "=", not: "!=", like: "", drops: ["!=%"], user-time: true }
  - each:
      - { kind: folder, Type: Folder }
      - { kind: file, Type: File }
    methods:
      disk.${kind}.get:
        summary: Reads the details of one $kind.
        effect: read
        params: { id: int +required }
        result: disk.$Type
      disk.${kind}.rename:
        summary: Renames a $kind.
        effect: write
        params: { id: int +required, newName: string +required }
        result: disk.$Type
      disk.${kind}.copyTo:
        summary: Copies a $kind into a folder and returns the copy.
        effect: write
        params: { id: int +required, targetFolderId: int +required }
        result: disk.$Type
      disk.${kind}.moveTo:
        summary: Moves a $kind within its storage. A target in another storage moves nothing and gives an empty reply.
        effect: write
        params: { id: int +required, targetFolderId: int +required }
        result: disk.$Type
      disk.${kind}.markDeleted:
        summary: Puts a $kind in the trash. Keep its id, since no list shows it there.
        effect: write
        params: { id: int +required }
        result: disk.$Type
      disk.${kind}.restore:
        summary: Brings a $kind back from the trash.
        effect: write
        params: { id: int +required }
        result: disk.$Type
      disk.${kind}.getExternalLink:
        summary: Publishes a $kind and returns the link, which anyone can open.
        effect: write
        params: { id: int +required }
        result: string

blocks:
  disk-object:
    ID: int +filter +sort
    NAME: string +filter +sort
    CODE: string +filter +sort
    STORAGE_ID: int +filter +sort
    TYPE: { type: disk.EntryKind +filter +sort, name: kind, operators: ["=", "!="] }
    PARENT_ID: int +filter +sort
    DELETED_TYPE: disk.TrashState +filter +sort
    CREATE_TIME: datetime +filter +sort
    UPDATE_TIME: datetime +filter +sort
    DELETE_TIME: datetime +filter +sort
    CREATED_BY: int
    UPDATED_BY: int
    DELETED_BY: int
    DETAIL_URL: string -- Its page on the portal.
  disk-content:
    GLOBAL_CONTENT_VERSION: int
    FILE_ID: int -- The id of the stored content. Methods take `id`, not this.
    SIZE: int -- In bytes.
    DOWNLOAD_URL: { type: string -- Holds the caller's credential., secret: true }
  disk-link:
    REAL_OBJECT_ID: int -- The folder that a link points to; otherwise the folder's own id.

types:
  disk.File:
    summary: A file on Drive.
    include: [disk-object, disk-content]
  disk.Folder:
    summary: A folder on Drive.
    include: [disk-object, disk-link]
  disk.Entry:
    summary: A file or a folder.
    include: [disk-object, disk-content, disk-link]
  disk.Uploaded:
    summary: The stored file or, if no content was sent, where to post it.
    include: [disk-object, disk-content]
    fields:
      uploadUrl: { type: string -- Takes a multipart POST. Holds the caller's credential., secret: true }
      field: string -- The name of the form field for the file.
  disk.Version:
    summary: A file's content at some time.
    fields:
      ID: int +filter
      OBJECT_ID: int -- The file.
      NAME: string +filter
      SIZE: int +filter -- In bytes.
      GLOBAL_CONTENT_VERSION: int
      CREATE_TIME: datetime +filter
      CREATED_BY: int +filter
      DOWNLOAD_URL: { type: string -- Holds the caller's credential., secret: true }
  disk.Storage:
    summary: The drive of a user, a workgroup, the company or an app.
    fields:
      ID: int +filter +sort
      NAME: string +filter +sort
      CODE: string +filter +sort
      MODULE_ID: string
      ENTITY_TYPE: { type: disk.StorageKind +filter +sort, operators: ["=", "!="] }
      ENTITY_ID: string +filter +sort -- The owner's id, which is not always a number.
      ROOT_OBJECT_ID: int -- The top folder.
  disk.StorageKind:
    summary: Whom a storage belongs to.
    enum: { user: User, common: Common, group: Group, restapp: App }
  disk.EntryKind:
    summary: Whether an entry is a file or a folder.
    enum: { file: File, folder: Folder }
  disk.TrashState:
    summary: Whether an entry is in the trash, and why.
    enum: { "0": Live, "3": Trashed, "4": TrashedWithParent }
  disk.NewEntry:
    summary: The details of a new file or folder.
    fields:
      NAME: string +required
  disk.Right:
    summary: Access to grant on a new file or folder.
    fields:
      TASK_ID: int +required -- The id of an access level, as `disk.rights.getTasks` lists them.
      ACCESS_CODE: access +required
  disk.AccessLevel:
    summary: How much a user may do in a folder.
    enum: { disk_access_read: Read, disk_access_add: Add, disk_access_edit: Edit, disk_access_full: Full }
  disk.SearchKind:
    summary: What a search looks for.
    enum: { file: Files, folder: Folders, all: All }
  disk.SearchArea:
    summary: Where a search looks.
    fields:
      STORAGE_ID: int
      FOLDER_ID: int -- Its subfolders are searched too.
  disk.FieldInfo:
    summary: The description of a field of a storage, a folder or a file.
    fields: { TYPE: string, USE_IN_FILTER: bool, USE_IN_SHOW: bool }
