use crate::json::invalid::{Encoded, Invalid};
use std::{fmt, str::FromStr};

use super::{ParseError, is_object, part};
use crate::json::{
    decode::{Decode, Decoded, parsed},
    encode::{Encode, Form, object},
    reader::Reader,
};

const EXPECTED: &str = "a CRM binding, such as D_5 or Tb1_29";
const PREFIXES: [(i64, &str); 10] = [
    (1, "L"),
    (2, "D"),
    (3, "C"),
    (4, "CO"),
    (5, "I"),
    (7, "Q"),
    (8, "RQ"),
    (14, "O"),
    (31, "SI"),
    (36, "DO"),
];

/// A link to a CRM item of any type, such as `D_5` for deal 5.
///
/// ```
/// use b24::Binding;
///
/// assert_eq!("CO_7".parse(), Ok(Binding::company(7)));
/// assert_eq!(Binding::new(177, 29).to_string(), "Tb1_29");
/// ```
#[derive(Clone, Debug, Eq, Hash, PartialEq)]
pub struct Binding {
    kind: Kind,
    id: i64,
}

#[derive(Clone, Debug, Eq, Hash, PartialEq)]
enum Kind {
    Type(i64),
    Prefix(String),
    /// A field that allows one type may hold the id alone.
    Implied,
}

impl Binding {
    /// The item `id` of the type `entity_type_id`.
    #[must_use]
    pub fn new(entity_type_id: i64, id: i64) -> Self {
        Self { kind: Kind::Type(entity_type_id), id }
    }

    /// A lead.
    #[must_use]
    pub fn lead(id: i64) -> Self {
        Self::new(1, id)
    }

    /// A deal.
    #[must_use]
    pub fn deal(id: i64) -> Self {
        Self::new(2, id)
    }

    /// A contact.
    #[must_use]
    pub fn contact(id: i64) -> Self {
        Self::new(3, id)
    }

    /// A company.
    #[must_use]
    pub fn company(id: i64) -> Self {
        Self::new(4, id)
    }

    /// The item's type. `None` for a bare id, and for a prefix that this crate does not know.
    #[must_use]
    pub fn entity_type_id(&self) -> Option<i64> {
        match self.kind {
            Kind::Type(entity_type_id) => Some(entity_type_id),
            Kind::Prefix(_) | Kind::Implied => None,
        }
    }

    /// The item's id.
    #[must_use]
    pub fn id(&self) -> i64 {
        self.id
    }

    fn parse(text: &str) -> Option<Self> {
        let Some((prefix, id)) = text.rsplit_once('_') else {
            return Some(Self { kind: Kind::Implied, id: text.parse().ok()? });
        };
        if prefix.is_empty()
            || !prefix.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        {
            return None;
        }
        let built_in = PREFIXES.iter().find(|(_, known)| *known == prefix).map(|(id, _)| *id);
        let smart = || i64::from_str_radix(prefix.strip_prefix('T')?, 16).ok();
        let dynamic = || prefix.strip_prefix("DYNAMIC_")?.parse().ok();
        let kind = built_in.or_else(smart).or_else(dynamic).map(Kind::Type);
        Some(Self {
            kind: kind.unwrap_or_else(|| Kind::Prefix(prefix.to_owned())),
            id: id.parse().ok()?,
        })
    }
}

impl FromStr for Binding {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::parse(text).ok_or(ParseError { expected: EXPECTED })
    }
}

impl fmt::Display for Binding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            Kind::Type(type_id) => match PREFIXES.iter().find(|(known, _)| known == type_id) {
                Some((_, prefix)) => write!(f, "{prefix}_")?,
                None => write!(f, "T{type_id:x}_")?,
            },
            Kind::Prefix(prefix) => write!(f, "{prefix}_")?,
            Kind::Implied => {}
        }
        write!(f, "{}", self.id)
    }
}

impl Decode for Binding {
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        if is_object(json)
            && let Some(type_id) = part(json, &["entityTypeId"])?
            && let Some(id) = part(json, &["entityId"])?
        {
            json.raw();
            return Ok(Some(Self::new(type_id, id)));
        }
        parsed(json, EXPECTED, Self::parse)
    }
}

impl Encode for Binding {
    fn encode(&self, form: Form) -> Encoded {
        match (form, self.entity_type_id()) {
            (Form::Id, _) => Ok(self.id.into()),
            (Form::Pair, Some(type_id)) => {
                Ok(object([("entityTypeId", type_id.into()), ("entityId", self.id.into())]))
            }
            (Form::Pair, None) => Err(Invalid::new("the binding must name its CRM type")),
            _ => Ok(self.to_string().into()),
        }
    }
}
