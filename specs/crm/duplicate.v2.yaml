scope: crm
docs:
  crm.duplicate.findbycomm: api-reference/crm/duplicates/
  crm.duplicate.volatileType: api-reference/crm/duplicates/volatile-type/
methods:
  crm.duplicate.findbycomm:
    summary: Finds the leads, contacts and companies that have any of up to 20 phones or e-mail addresses.
    docs: crm-duplicate-find-by-comm
    name: crm::duplicate::FindByComm
    effect: read
    params:
      type: crm.CommunicationType +required
      values: list<string> +required
      entity_type: crm.DuplicateKind -- Without it, all three kinds are searched.
    result: crm.Duplicates
  crm.duplicate.volatileType.fields:
    summary: Gives the fields that duplicate control could also compare.
    effect: read
    params: { entityTypeId: int }
    result: list<crm.ComparableField>
  crm.duplicate.volatileType.list:
    summary: Gives the fields that have been added to duplicate control.
    effect: read
    result: list<crm.ComparedField>
  crm.duplicate.volatileType.register:
    summary: Adds a field to duplicate control and gives the id of that entry.
    effect: write
    params: { entityTypeId: int +required, fieldCode: string +required }
    result: int
    at: id
  crm.duplicate.volatileType.unregister:
    summary: Takes a field out of duplicate control.
    effect: write
    params: { id: int +required }
    result: bool
types:
  crm.CommunicationType:
    summary: What to search for duplicates by.
    enum: { PHONE: Phone, EMAIL: Email }
  crm.DuplicateKind:
    summary: A kind of record that can have duplicates.
    enum: { LEAD: Lead, CONTACT: Contact, COMPANY: Company }
  crm.Duplicates:
    summary: The ids of the records that matched, by kind.
    fields: { LEAD: list<int>, CONTACT: list<int>, COMPANY: list<int> }
  crm.ComparableField:
    summary: A field that duplicate control could compare.
    fields: { entityTypeId: int, fieldCode: string, fieldTitle: string }
  crm.ComparedField:
    summary: A field that has been added to duplicate control.
    fields: { id: int, entityTypeId: int, fieldCode: string }
