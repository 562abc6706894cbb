scope: department
docs: api-reference/departments/
methods:
  department.add:
    summary: Creates a department and returns its id.
    effect: write
    params:
      NAME: string +required
      PARENT: int +required
      SORT: int
      UF_HEAD: int -- The user who leads it.
    result: int
  department.update:
    summary: Changes the given fields of a department.
    effect: write
    params:
      ID: int +required
      NAME: string
      PARENT: int
      SORT: int
      UF_HEAD: int -- The user who leads it.
    result: bool
  department.delete:
    summary: Deletes a department.
    effect: write
    params: { ID: int +required }
    result: bool
  department.get:
    summary: Lists departments, or those whose fields equal the given values.
    effect: read
    # Conditions are top-level and take no operator, so there is no keyset. A condition on `SORT` would clash with `sort`.
    params:
      sort: department.SortField
      order: department.Direction
      ID: int
      NAME: string
      PARENT: int
      UF_HEAD: int -- The user who leads it.
      start: start
    result: page<department.Department>
    paging: { style: start, size: 50 }
  department.fields:
    summary: Gives the label of each department field.
    effect: read
    result: map<string>

types:
  department.Department:
    summary: A unit of the company's structure.
    fields:
      ID: int
      NAME: string
      SORT: int -- Its place among its siblings.
      PARENT: int
      UF_HEAD: int -- The user who leads it.
  department.SortField:
    summary: What departments can be sorted by.
    enum: { ID: Id, NAME: Name, SORT: Sort, PARENT: Parent, UF_HEAD: Head }
  department.Direction:
    summary: The direction of sorting.
    enum: { ASC: Ascending, DESC: Descending }
