use std::{fmt, str::FromStr};

use super::types;
use crate::{
    json::{
        decode::{Decode, Decoded, parsed},
        encode::{Encode, Form, object},
        invalid::{Encoded, Invalid},
        reader::Reader,
    },
    values::{ParseError, is_object, part},
};

const EXPECTED: &str = "a CRM binding, such as D_5 or Tb1_29";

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
    target: Target,
    id: i64,
}

#[derive(Clone, Debug, Eq, Hash, PartialEq)]
enum Target {
    Type(i64),
    Prefix(String),
    /// A field that allows one type may hold the id alone.
    Implied,
}

impl Binding {
    /// The item `id` of the type `entity_type_id`.
    #[must_use]
    pub fn new(entity_type_id: i64, id: i64) -> Self {
        Self { target: Target::Type(entity_type_id), id }
    }

    /// A lead.
    #[must_use]
    pub fn lead(id: i64) -> Self {
        Self::new(types::LEAD, id)
    }

    /// A deal.
    #[must_use]
    pub fn deal(id: i64) -> Self {
        Self::new(types::DEAL, id)
    }

    /// A contact.
    #[must_use]
    pub fn contact(id: i64) -> Self {
        Self::new(types::CONTACT, id)
    }

    /// A company.
    #[must_use]
    pub fn company(id: i64) -> Self {
        Self::new(types::COMPANY, id)
    }

    /// The item's type. `None` for a bare id, and for a prefix that this crate does not know.
    #[must_use]
    pub fn entity_type_id(&self) -> Option<i64> {
        match self.target {
            Target::Type(entity_type_id) => Some(entity_type_id),
            Target::Prefix(_) | Target::Implied => None,
        }
    }

    /// The item's id.
    #[must_use]
    pub fn id(&self) -> i64 {
        self.id
    }

    fn parse(text: &str) -> Option<Self> {
        let Some((prefix, id)) = text.rsplit_once('_') else {
            return Some(Self { target: Target::Implied, id: text.parse().ok()? });
        };
        if prefix.is_empty()
            || !prefix.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        {
            return None;
        }
        let target = types::from_prefix(prefix).map(Target::Type);
        Some(Self {
            target: target.unwrap_or_else(|| Target::Prefix(prefix.to_owned())),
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
        match &self.target {
            Target::Type(type_id) => write!(f, "{}_", types::prefix(*type_id))?,
            Target::Prefix(prefix) => write!(f, "{prefix}_")?,
            Target::Implied => {}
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
