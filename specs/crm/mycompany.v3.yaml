# Own companies, and the view of them that needs no administrator's rights.
scope: crm
docs:
  crm.mycompany: api-reference/crm/rest-v3/items/crm-my-company-*-rest-v3
  crm.mycompany.basic.field: none
field-methods:
  crm.mycompany.basic: crm.BasicCompany
methods:
  crm.mycompany.basic.get:
    summary: Reads the name, phones, e-mail addresses and legal details of an own company.
    effect: read
    params: { id: int +required, select: select }
    result: crm.BasicCompany
    at: item
    default-select: [id, title]
  crm.mycompany.basic.list:
    summary: Lists the own companies in brief. The filter knows only `=` and `in`, and no negation.
    effect: read
    params: { select: select, filter: filter, order: order, pagination: pagination }
    result: page<crm.BasicCompany>
    at: items
    paging: { style: offset, size: 50 }
    default-select: [id, title]
types:
  crm.MyCompany:
    summary: One of the portal owner's own companies. Only CRM administrators may use it.
    crm-type: 4
    custom: [UF_, related]
    include: [crm.Company]
    omit: [trackingSourceId]
  crm.BasicCompany:
    summary: What any CRM user may know of an own company.
    fields:
      id: int +filter +sort
      title: string +filter +sort
      phone: list<multifield> +join
      email: list<multifield> +join
      requisites: list<crm.Requisite>
      bankRequisites: list<crm.BankRequisite>
  crm.Requisite:
    summary: The legal details of a company or a person. Its preset decides which of them are filled in.
    fields:
      id: int
      ownerTypeId: int
      ownerId: int
      presetId: int
      name: string
      active: bool
      sort: int
      xmlId: string
      originatorId: string
      createdTime: datetime
      updatedTime: datetime
      createdById: int
      updatedById: int
      fullName: string
      firstName: string
      lastName: string
      secondName: string
      companyTitle: string
      companyFullName: string
      companyIdentifier: string
      companyRegistrationDate: string
      directorName: string
      accountantName: string
      ceoName: string
      ceoPosition: string
      contactPerson: string
      emailAddress: string
      phoneNumber: string
      faxNumber: string
      identificationTypeId: string
      identityDocumentType: string
      identityDocumentSeries: string
      identityDocumentNumber: string
      identityDocumentPersonalNumber: string
      identityDocumentIssueDate: string
      identityDocumentIssuedBy: string
      identityDocumentDepartmentCode: string
      basisDocument: string
      registrationCertificateSeries: string
      registrationCertificateNumber: string
      registrationCertificateDate: string
      residenceCountry: string
      vatPayer: bool
      vatNumber: string
      vatCertificateSeries: string
      vatCertificateNumber: string
      vatCertificateDate: string
      # National registers and tax numbers.
      inn: string
      kpp: string
      ogrn: string
      ogrnip: string
      okpo: string
      oktmo: string
      okved: string
      ifns: string
      edrpou: string
      drfo: string
      kbe: string
      iin: string
      bin: string
      usrle: string
      regon: string
      krs: string
      pesel: string
      siret: string
      siren: string
      rcs: string
      legalForm: string
      shareCapital: string
      cnpj: string
      cpf: string
      stateRegistration: string
      municipalRegistration: string
      taxRegimeId: string
  crm.BankRequisite:
    summary: A bank account. The country of its requisite decides which fields it has.
    fields:
      id: int
      requisiteId: int
      name: string
      comments: string
      bankName: string
      bankAddress: string
      bankCode: string
      bankAgencyName: string
      bankRoutingNumber: string
      bankAccountNumber: string
      bankAccountCurrency: string
      bankAccountHolderName: string
      bankAccountType: string
      correspondentAccountNumber: string
      iban: string
      swift: string
      bic: string
      bik: string
      mfo: string
      iik: string
      codeb: string
      codeg: string
      rib: string
