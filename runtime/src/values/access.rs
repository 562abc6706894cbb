use std::fmt;

use crate::json::{
    decode::{Decode, Decoded, parsed},
    encode::{Encode, Form},
    invalid::Encoded,
    reader::Reader,
};

/// Who a right is granted to: `U1` is user 1, `DR5` department 5 with those below it.
///
/// Modules add codes of their own, so any text is a code. `D5` is a department; the deal `D_5` is a
/// [`Binding`](crate::Binding).
///
/// ```
/// let code = b24::AccessCode::from("SG3_K");
/// assert_eq!(code.workgroup_id(), Some(3));
/// assert_eq!(code.user_id(), None);
/// ```
#[derive(Clone, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct AccessCode(String);

impl AccessCode {
    /// One user.
    #[must_use]
    pub fn user(id: i64) -> Self {
        Self(format!("U{id}"))
    }

    /// The members of one department.
    #[must_use]
    pub fn department(id: i64) -> Self {
        Self(format!("D{id}"))
    }

    /// The members of a department and of those below it.
    #[must_use]
    pub fn department_tree(id: i64) -> Self {
        Self(format!("DR{id}"))
    }

    /// One workgroup.
    #[must_use]
    pub fn workgroup(id: i64) -> Self {
        Self(format!("SG{id}"))
    }

    /// Everyone who is signed in.
    #[must_use]
    pub fn authorized_users() -> Self {
        Self("AU".to_owned())
    }

    /// The author of the object that the right is about.
    #[must_use]
    pub fn author() -> Self {
        Self("CR".to_owned())
    }

    /// The code as it is sent.
    #[must_use]
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The user, for `U1` and `IU1`.
    #[must_use]
    pub fn user_id(&self) -> Option<i64> {
        self.id_after(&["U", "IU"])
    }

    /// The department, for `D5` and `DR5`.
    #[must_use]
    pub fn department_id(&self) -> Option<i64> {
        self.id_after(&["D", "DR"])
    }

    /// Whether the code takes in the departments below its own.
    #[must_use]
    pub fn includes_subdepartments(&self) -> bool {
        self.id_after(&["DR"]).is_some()
    }

    /// The workgroup, for `SG3` and its roles such as `SG3_A`.
    #[must_use]
    pub fn workgroup_id(&self) -> Option<i64> {
        self.id_after(&["SG"])
    }

    /// Whether this is everyone who is signed in, by either code.
    #[must_use]
    pub fn is_authorized_users(&self) -> bool {
        matches!(self.as_str(), "AU" | "UA")
    }

    fn id_after(&self, prefixes: &[&str]) -> Option<i64> {
        let without_role = self.0.split('_').next()?;
        prefixes.iter().find_map(|prefix| without_role.strip_prefix(prefix)?.parse().ok())
    }
}

impl From<&str> for AccessCode {
    fn from(code: &str) -> Self {
        Self(code.to_owned())
    }
}

impl From<String> for AccessCode {
    fn from(code: String) -> Self {
        Self(code)
    }
}

impl fmt::Display for AccessCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl Decode for AccessCode {
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        parsed(json, "an access code", |code| Some(code.into()))
    }
}

impl Encode for AccessCode {
    fn encode(&self, _: Form) -> Encoded {
        Ok(self.as_str().into())
    }
}
