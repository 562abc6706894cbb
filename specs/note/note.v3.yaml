scope: note
docs:
  note.collection: api-reference/note/collection/
  note.document: api-reference/note/document/
  note.file: api-reference/note/file/
field-methods:
  note.collection: note.Collection
  note.document: note.Document
  note.document.search: note.SearchHit
  note.document.tree: note.TreeNode
  note.file: note.File
methods:
  note.collection.add:
    summary: Creates a knowledge base and returns it.
    effect: write
    params: { fields: fields/add +required }
    result: note.Collection
    at: item
  note.collection.get:
    summary: Reads one knowledge base.
    effect: read
    params: { id: int +required, select: select }
    result: note.Collection
    at: item
  note.collection.list:
    summary: Lists the knowledge bases that the user may see.
    effect: read
    params: { pagination: note.CollectionPagination }
    result: page<note.Collection>
    at: items
    beside: { nextCursor: note.CollectionCursor }
    paging: { style: cursor, size: 200, next: nextCursor }
  note.collection.update:
    summary: Gives a knowledge base a new name.
    effect: write
    params: { id: int +required, fields: fields +required }
    result: note.Collection
    at: item
  note.collection.archive:
    summary: Puts a knowledge base in the archive, along with its documents.
    effect: write
    params: { id: int +required }
    result: bool
    at: result
  note.collection.delete:
    summary: Puts a knowledge base in the recycle bin, along with its documents.
    effect: write
    entity: note.Collection
    params: { id: int +required }
    result: bool
    at: result
  note.document.add:
    summary: Creates a document and returns it.
    effect: write
    params: { fields: fields/add +required }
    result: note.Document
    at: item
  note.document.get:
    summary: Reads one document, text included.
    effect: read
    params: { id: int +required, select: select }
    result: note.Document
    at: item
  note.document.update:
    summary: Replaces a document's title or text.
    effect: write
    params:
      id: int +required
      fields: fields +required
      overwrite: bool -- Discards unsaved edits by people who have the document open, which otherwise fail the call.
    result: note.Document
    at: item
  note.document.archive:
    summary: Puts a document in the archive, along with those under it.
    effect: write
    params: { id: int +required }
    result: bool
    at: result
  note.document.delete:
    summary: Puts a document in the recycle bin, along with those under it.
    effect: write
    entity: note.Document
    params: { id: int +required }
    result: bool
    at: result
  note.document.search.list:
    summary: Finds documents by their title and text. Only the first page of hits can be had.
    effect: read
    params:
      query: string +required -- From 3 to 200 characters.
      pagination: pagination
    result: page<note.SearchHit>
    at: items
    beside: { hasMore: bool }
    paging: { style: first, size: 200, more: hasMore }
  note.document.tree.list:
    summary: Lists a knowledge base's top documents, each holding those under it, up to 5000 in all.
    effect: read
    params: { collectionId: int +required }
    result: page<note.TreeNode>
    at: items
    beside: { truncated: bool }
    paging: { style: none, truncated: truncated }
  note.file.add:
    summary: Uploads a file for a document. It shows only once its `assetMarkdown` is put in the text.
    effect: write
    params: { documentId: int +required, fileName: string +required, fileContent: file/base64 +required }
    result: note.File
    at: item
  note.file.get:
    summary: Reads the details of a document's file, but not its content.
    effect: read
    params: { id: int +required, documentId: int +required }
    result: note.File
    at: item
types:
  note.Collection:
    portal: bitrix.note.collectionitemdto
    summary: A knowledge base, which holds a tree of documents.
    fields:
      id: int
      name: string +write +required-on-add
      position: int +write-on-add
      policyLevel: note.PolicyLevel -- What users may do in it by default.
      createdBy: int
      createdAt: datetime
      updatedBy: int
      updatedAt: datetime
  note.PolicyLevel:
    summary: A level of access to a knowledge base. `manage` allows editing, and `moderate` administration.
    enum: [none, view, manage, moderate]
  note.CollectionPagination:
    summary: Which page of knowledge bases to read.
    fields:
      limit: int -- At most 200.
      afterCursor: note.CollectionCursor
  note.CollectionCursor:
    summary: Where a page of knowledge bases ended.
    fields:
      position: int +required
      id: int +required
  note.Document:
    portal: bitrix.note.documentitemdto
    summary: A page of a knowledge base.
    fields:
      id: int
      collectionId: int +write-on-add +required-on-add -- Null for a user who may see the document but not its knowledge base.
      parentId: int +write-on-add
      title: string +write +required-on-add
      markdown: string +write -- The text, of at most 1 MiB.
      position: int
      createdBy: int
      updatedBy: int
      createdAt: datetime
      updatedAt: datetime
  note.TreeNode:
    portal: bitrix.note.documenttreeitemdto
    summary: A document's place in its knowledge base.
    fields:
      id: int
      collectionId: int
      parentId: int
      title: string
      position: int
      children: list<note.TreeNode>
  note.SearchHit:
    portal: bitrix.note.searchresultitemdto
    summary: A document that a search found.
    fields:
      documentId: int
      collectionId: int
      title: string
      score: float
      snippet: string -- An excerpt in HTML, with the matching words in bold.
      sharedAccess: bool -- Whether the user sees this document alone, without its knowledge base.
  note.File:
    portal: bitrix.note.fileitemdto
    summary: A file that belongs to a document.
    fields:
      id: int
      documentId: int
      name: string
      size: int -- In bytes.
      mimeType: string
      assetType: note.AssetType
      assetMarkdown: string -- The line that shows the file when put in the document's text.
  note.AssetType:
    summary: How a document shows a file.
    enum: [image, video, file]
