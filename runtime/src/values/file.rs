use std::{fmt, io, path::Path};

use base64::{Engine, prelude::BASE64_STANDARD};
use serde_json::{Map, Value, json};

use super::is_object;
use crate::{
    json::{
        decode::{Decode, Decoded},
        encode::{Encode, Form, object},
        invalid::{Encoded, Invalid},
        reader::Reader,
    },
    redact,
};

/// A file that a record holds.
#[derive(Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct File {
    /// The file's id.
    pub id: Option<i64>,
    /// Its name. The classic CRM methods do not tell it.
    pub name: Option<String>,
    /// A link for a browser that is signed in to the portal.
    pub url: Option<String>,
    /// A link for programs. **It holds the webhook's secret or a token.**
    pub download_url: Option<String>,
    /// Whatever else the portal said about the file.
    pub unknown: Map<String, Value>,
}

impl fmt::Debug for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "File({})",
            redact::text(&self.encode(Form::Stored).unwrap_or_default().to_string())
        )
    }
}

impl Decode for File {
    fn decode(json: &mut Reader<'_>) -> Decoded<Self> {
        if !is_object(json) {
            let id = i64::decode(json)?.filter(|id| *id != 0);
            return Ok(id.map(|id| Self { id: Some(id), ..Self::default() }));
        }
        let mut file = Self::default();
        json.members(&mut |key, json| {
            match key.unwrap_or_default() {
                "id" | "ID" => file.id = Decode::decode(json)?,
                "name" | "NAME" => file.name = Decode::decode(json)?,
                "url" | "showUrl" if file.url.is_none() => file.url = Decode::decode(json)?,
                "downloadUrl" | "urlMachine" | "DOWNLOAD_URL" if file.download_url.is_none() => {
                    file.download_url = Decode::decode(json)?;
                }
                key => drop(file.unknown.insert(key.to_owned(), json.deserialize()?)),
            }
            Ok(())
        })?;
        Ok(Some(file))
    }
}

impl Encode for File {
    fn encode(&self, form: Form) -> Encoded {
        let mut file = object([
            ("id", self.id.into()),
            ("name", self.name.encode(form)?),
            ("url", self.url.encode(form)?),
            ("downloadUrl", self.download_url.encode(form)?),
        ]);
        if let Value::Object(members) = &mut file {
            members.extend(self.unknown.clone());
        }
        Ok(file)
    }
}

/// What to write to a file field. Content travels as base64 inside the request.
#[derive(Clone, Eq, PartialEq)]
pub struct Upload(Action);

#[derive(Clone, Eq, PartialEq)]
enum Action {
    Bytes { name: String, base64: String },
    Url { name: String, url: String },
    Keep(i64),
    Remove(i64),
}

impl Upload {
    /// A new file called `name`.
    pub fn new(name: impl Into<String>, content: impl AsRef<[u8]>) -> Self {
        Self::from_base64(name, BASE64_STANDARD.encode(content))
    }

    /// A new file whose content is encoded already, without a `data:` prefix.
    pub fn from_base64(name: impl Into<String>, base64: impl Into<String>) -> Self {
        Self(Action::Bytes { name: name.into(), base64: base64.into() })
    }

    /// The file at `path`, under its own name.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn from_path(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        Ok(Self::new(path.file_name().unwrap_or_default().to_string_lossy(), std::fs::read(path)?))
    }

    /// A file that the portal fetches itself. Only 3.0 can.
    pub fn from_url(name: impl Into<String>, url: impl Into<String>) -> Self {
        Self(Action::Url { name: name.into(), url: url.into() })
    }

    /// Keeps a file that the field holds. `crm.item.update` deletes those that a write leaves out.
    #[must_use]
    pub fn keep(id: i64) -> Self {
        Self(Action::Keep(id))
    }

    /// Removes a file through `crm.deal.update` and its kin.
    #[must_use]
    pub fn remove(id: i64) -> Self {
        Self(Action::Remove(id))
    }
}

impl fmt::Debug for Upload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Action::Bytes { name, .. } | Action::Url { name, .. } => {
                write!(f, "Upload({name:?})")
            }
            Action::Keep(id) => write!(f, "Upload::keep({id})"),
            Action::Remove(id) => write!(f, "Upload::remove({id})"),
        }
    }
}

impl Encode for Upload {
    fn encode(&self, form: Form) -> Encoded {
        let form = match form {
            Form::ClassicCustom => Form::Data,
            Form::ItemCustom => Form::Pair,
            form => form,
        };
        let invalid = |reason: &str| Err(Invalid::new(reason));
        Ok(match (&self.0, form) {
            (Action::Bytes { name, base64 }, Form::Pair) => json!([name, base64]),
            (Action::Bytes { name, base64 }, Form::Data) => {
                json!({ "fileData": [name, base64] })
            }
            (Action::Bytes { base64, .. }, Form::Base64) => json!(base64),
            (Action::Bytes { name, base64 }, _) => {
                json!({ "upload": { "name": name, "data": base64 } })
            }
            (Action::Url { name, url }, Form::Plain) => {
                json!({ "upload": { "name": name, "url": url } })
            }
            (Action::Url { .. }, _) => {
                return invalid("this field cannot fetch a URL; send the file's content");
            }
            (Action::Keep(id), Form::Pair | Form::Data) => json!({ "id": id }),
            (Action::Remove(id), Form::Data) => json!({ "id": id, "remove": "Y" }),
            (Action::Keep(_), _) => {
                return invalid("this field cannot keep a file by id; leave the field out");
            }
            (Action::Remove(_), _) => {
                return invalid("this field cannot remove a file by id; write the files that stay");
            }
        })
    }
}
