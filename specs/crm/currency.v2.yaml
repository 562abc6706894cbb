scope: crm
docs:
  crm.currency: api-reference/crm/currency/
  crm.currency.localizations: api-reference/crm/currency/localizations/
methods:
  crm.currency.add:
    summary: Creates a currency and gives its code.
    effect: write
    entity: crm.CurrencyDraft
    params: { fields: fields/add +required }
    result: string
  crm.currency.get:
    summary: Reads a currency, with its formats in every language.
    effect: read
    params: { id: string +required }
    result: crm.Currency
  crm.currency.list:
    summary: Lists the currencies. The reply's `total` means nothing.
    effect: read
    params: { order: order }
    result: page<crm.Currency>
    paging: { style: none }
  crm.currency.update:
    summary: Changes a currency's rate, place or formats.
    effect: write
    entity: crm.CurrencyDraft
    params: { ID: string +required, fields: fields +required }
    result: bool
  crm.currency.delete:
    summary: Deletes a currency other than the base one.
    effect: write
    params: { id: string +required }
    result: bool
  crm.currency.fields:
    summary: Describes the fields of currencies, by name.
    effect: read
    result: map<crm.FieldInfo>
  crm.currency.base.get:
    summary: Gives the code of the base currency.
    effect: read
    result: string
  crm.currency.base.set:
    summary: Makes a currency the base one.
    effect: write
    params: { id: string +required }
    result: bool
  crm.currency.localizations.get:
    summary: Gives a currency's formats by language code.
    effect: read
    params: { id: string +required }
    result: map<crm.CurrencyFormat>
  crm.currency.localizations.set:
    summary: Sets a currency's formats for the given languages.
    effect: write
    params: { id: string +required, localizations: map<crm.CurrencyFormat> +required }
    result: bool
  crm.currency.localizations.delete:
    summary: Deletes a currency's formats for the given languages.
    effect: write
    params: { id: string +required, lids: list<string> +required }
    result: bool
  crm.currency.localizations.fields:
    summary: Describes the fields of a currency's format, by name.
    effect: read
    result: map<crm.FieldInfo>
types:
  crm.Currency:
    summary: A currency, with its rate and its format in one language.
    fields:
      CURRENCY: { type: string +sort -- The three-letter code., param: currency }
      SORT: { type: int +sort, param: sort }
      AMOUNT: decimal -- What `AMOUNT_CNT` units cost in the base currency.
      AMOUNT_CNT: int
      BASE: bool/yn
      DATE_UPDATE: datetime
      LID: string -- The language of the name and the format.
      FULL_NAME: string
      FORMAT_STRING: string -- HTML in which `#` stands for the amount.
      DEC_POINT: string
      THOUSANDS_SEP: string
      DECIMALS: int
      LANG: map<crm.CurrencyFormat> -- By language code. Lists leave it out.
  crm.CurrencyDraft:
    summary: A currency as it is written.
    fields:
      CURRENCY: string +write-on-add +required-on-add -- The three-letter code.
      AMOUNT: decimal +write +required-on-add -- What `AMOUNT_CNT` units cost in the base currency.
      AMOUNT_CNT: int +write +required-on-add
      BASE: bool/yn +write
      SORT: int +write
      LANG: map<crm.CurrencyFormat> +write -- By language code.
  crm.CurrencyFormat:
    summary: How amounts of a currency are shown in one language.
    fields:
      FULL_NAME: string +write
      FORMAT_STRING: string +write -- HTML in which `#` stands for the amount.
      DECIMALS: int +write
      DEC_POINT: string +write
      THOUSANDS_SEP: string +write
      THOUSANDS_VARIANT: crm.Separator +write
      HIDE_ZERO: bool/yn +write -- Whether zeros at the end of the fraction are dropped.
  crm.Separator:
    summary: What stands between groups of thousands.
    enum: { "N": Nothing, D: Dot, C: Comma, S: Space, B: NoBreakSpace }
