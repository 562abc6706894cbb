//! An entity and its fields.

use crate::{EntityRule, FieldRule, Value, Write};

record! {
    /// What is known of one kind of record.
    pub struct Entity(unknown_keys = ignored) {
        /// Whether rows are held against their filter. The first release wrote neither this nor [`Field::matches`].
        "checked" => checked: Option<bool>,
        /// Its `entityTypeId`, or [`TYPE_ID`](crate::TYPE_ID) if it stands for every smart process.
        "crm-type" => crm_type: Option<Value>,
        /// Where the classic API keeps it.
        "fallback" or(None) => fallback: Option<EntityRule>,
        /// Prefixes of the keys that are custom fields.
        "custom" always => custom: Vec<String>,
        /// Its declared fields.
        "fields" always => fields: Vec<Field>,
    }
}

impl Entity {
    /// What the entity `name`, such as `tasks.Task` or `v2.crm.Deal`, is listed under in a catalog.
    #[must_use]
    pub fn key(name: &str) -> String {
        format!("type {name}")
    }

    /// Its line in a catalog, with the line break.
    #[must_use]
    pub fn line(&self, name: &str) -> String {
        format!("{}\t{}\n", Self::key(name), self.to_json_text())
    }
}

record! {
    /// What is known of one field.
    pub struct Field(unknown_keys = ignored) {
        /// Its key in replies.
        "key" always => key: String,
        /// The type of its value, or of each element.
        "type" always => kind: FieldType,
        /// It holds several values.
        "list" => list: bool,
        /// How its value is written.
        "form" => form: Form,
        /// For a related record, its entity's name in the catalog.
        "entity" => entity: Option<String>,
        /// Its own API filters by it.
        "filterable" => filterable: bool,
        /// Its own API sorts by it.
        "sortable" => sortable: bool,
        /// It may be written.
        "writable" => writable: bool,
        /// Other keys that replies use.
        "aliases" => aliases: Vec<String>,
        /// The classic prefix for equality, if not the method's.
        "equals" => equals: Option<String>,
        /// How the classic API reads, writes and compares it.
        "fallback" or(None) => fallback: Option<FieldRule>,
        /// Its name in `filter`, if not `param`.
        "filter-param" => filter_param: Option<String>,
        /// It is never returned, and serves only in filters or writes.
        "input-only" => input_only: bool,
        /// The related record's fields may be filtered through a dotted path.
        "joinable" or(false) => joinable: bool,
        /// How the rows that a condition on it brings relate to that condition.
        "matches" => matches: Matches,
        /// The only operators that the portal honours on it.
        "operators" => operators: Option<Operators>,
        /// Its name in `select`, `filter`, `order` and `fields`, if not its key.
        "param" => param: Option<String>,
        /// No log or error may show its value.
        "secret" or(false) => secret: bool,
        /// Its name in `select`, if not `param`.
        "select-param" => select_param: Option<String>,
        /// The portal declares it, yet refuses it in `select`, `filter` and `order`.
        "unselectable" => unselectable: bool,
    }
}

keywords! {
    /// Which rows a portal returns for a condition on a field.
    #[derive(Default)]
    pub enum Matches(unknown = Unchecked) {
        /// Those whose value meets the condition.
        #[default]
        Exactly = "exactly",
        /// Those and more, which the client drops.
        More = "more",
        /// The field has a meaning of its own in filters, so a row's value proves nothing.
        Unchecked = "unchecked",
    }
}

keywords! {
    /// The type of a value. An enum has the type of its values.
    #[derive(Default)]
    pub enum FieldType(unknown = Json) {
        /// An integer.
        Int = "int",
        /// A floating-point number.
        Float = "float",
        /// Text.
        String = "string",
        /// A boolean.
        Bool = "bool",
        /// An exact decimal number.
        Decimal = "decimal",
        /// A day.
        Date = "date",
        /// An instant.
        DateTime = "datetime",
        /// A date and a time without a zone.
        LocalTime = "localtime",
        /// An amount with its currency.
        Money = "money",
        /// A place.
        Address = "address",
        /// A link to a CRM item.
        Binding = "binding",
        /// An access code.
        Access = "access",
        /// A file.
        File = "file",
        /// A phone number, an e-mail address, a site or a messenger account.
        Multifield = "multifield",
        /// A record.
        Object = "object",
        /// Anything.
        #[default]
        Json = "json",
    }
}

keywords! {
    /// How a value is written on the wire. A type ignores the forms that are not its own.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Form(unknown = Plain) {
        /// `"Y"` or `"N"`.
        Yn = "yn",
        /// `1` or `0`.
        Bit = "bit",
        /// A number, an amount of money or an address as a string.
        Text = "text",
        /// Seconds since 1970.
        Unix = "unix",
        /// A binding as its bare id.
        Id = "id",
        /// A binding as `{entityTypeId, entityId}`, a file as `[name, base64]`.
        Pair = "pair",
        /// A file as `{"fileData": [name, base64]}`.
        Data = "data",
        /// A file as its content alone.
        Base64 = "base64",
        /// Multifield rows with upper-case keys.
        Upper = "upper",
        /// Multifield rows as the keyed object of `crm.item`.
        Fm = "fm",
        /// Multifield rows under one key for each kind, such as `PHONE`, in place of the field's own key.
        ByKind = "by-kind",
        /// Whatever a custom field of the value's type takes in `crm.deal.*` and the methods like it.
        ClassicCustom = "classic-custom",
        /// Whatever a custom field of the value's type takes in `crm.item.*`.
        ItemCustom = "item-custom",
        /// Everything that the value holds, for `Serialize`.
        Stored = "stored",
        /// Whatever a user's own serde module writes, which a filter cannot know.
        Unknown = "unknown",
        /// The 3.0 way.
        #[default]
        Plain = "plain",
    }
}

impl Form {
    /// Whether `specs/` or a derive can give it to a field. The generator and the runtime choose the other forms.
    #[must_use]
    pub fn is_declarable(self) -> bool {
        !matches!(self, Self::ClassicCustom | Self::ItemCustom | Self::Stored | Self::Unknown)
    }

    /// Whether compound values are written as one string.
    #[must_use]
    pub fn is_text(self) -> bool {
        matches!(self, Self::Text | Self::ClassicCustom | Self::ItemCustom)
    }
}

keywords! {
    /// The operator of a condition.
    pub enum Operator {
        /// Equal.
        Eq = "=",
        /// Not equal.
        Ne = "!=",
        /// Greater.
        Gt = ">",
        /// Greater or equal.
        Ge = ">=",
        /// Less.
        Lt = "<",
        /// Less or equal.
        Le = "<=",
        /// One of a list.
        In = "in",
        /// Within two bounds.
        Between = "between",
        /// Holds some text. Only the classic API has it.
        Contains = "contains",
        /// Matches a pattern. Only the classic API has it.
        Like = "like",
    }
}

impl Operator {
    /// Whether REST 3.0 has it.
    #[must_use]
    pub fn is_on_v3(self) -> bool {
        !matches!(self, Self::Contains | Self::Like)
    }
}

/// A list of operators. Reading leaves out those of later releases, which no filter here can use.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Operators(pub Vec<Operator>);

impl Write for Operators {
    fn write(&self, out: &mut String) {
        self.0.write(out);
    }
}

#[cfg(feature = "json")]
impl crate::Read for Operators {
    fn read(json: &Value, reader: &mut crate::Reader) -> Option<Self> {
        Some(Self(reader.elements(json)?.into_iter().flatten().collect()))
    }
}
