//! The fields that a portal says an entity has: custom ones, links to parents, and those that settings turn on.

use b24_meta::DescribeRule;
use std::{cell::RefCell, sync::Arc, time::Duration};

use serde_json::Value;
use tokio::time::Instant;

use super::{
    Memory, Object,
    value::{Kind, text_of},
};
use crate::{
    Api, Call, Client, Effect, Error, ErrorKind, Result, json::encode::Form, wire::payload::Payload,
};

/// How long a description is believed.
const LIFETIME: Duration = Duration::from_secs(10 * 60);

/// How long it is believed about a custom field that it lacks, which may have just been made.
const DOUBT: Duration = Duration::from_secs(5);

/// One entity's classic field descriptors, by key.
pub(super) struct Description {
    read_at: Instant,
    pub fields: Object,
}

/// A call that describes an entity.
pub(super) struct Question {
    rule: &'static DescribeRule,
    params: Object,
}

impl Question {
    pub(super) fn new(rule: &'static DescribeRule, params: Object) -> Self {
        Self { rule, params }
    }

    fn key(&self) -> String {
        format!("{} {}", self.rule.method, Value::Object(self.params.clone()))
    }

    /// Asks the portal, and remembers the answer.
    pub(super) async fn ask(self, client: &Client) -> Result<()> {
        let call = Call::new(Api::V2, &self.rule.method, &self.params).effect(Effect::Read);
        // On 3.0 a type that does not exist has no methods.
        let envelope = client.run(&call).await.map_err(|error| match error.kind() {
            ErrorKind::NotFound => error.with_kind(ErrorKind::MethodNotFound),
            _ => error,
        })?;
        let fields = Payload { envelope: &envelope, at: &self.rule.at }
            .value_with(|json| json.deserialize())
            .map_err(|mismatch| call.blame(Error::decode(&mismatch)))?;
        let description = Description { read_at: Instant::now(), fields };
        client.shared.fallback.note_description(self.key(), description);
        Ok(())
    }
}

/// Lets a translation, which does no I/O, see the descriptions at hand and say which one it lacks.
pub(super) struct Descriptions<'a> {
    memory: &'a Memory,
    /// Ages count from here, so that a slow portal cannot outdate one answer while it gives the next.
    began: Instant,
    lacking: RefCell<Option<Question>>,
}

impl<'a> Descriptions<'a> {
    pub(super) fn new(memory: &'a Memory, began: Instant) -> Self {
        Self { memory, began, lacking: RefCell::new(None) }
    }

    /// What to ask the portal before translating again.
    pub(super) fn into_lacking(self) -> Option<Question> {
        self.lacking.into_inner()
    }

    /// The answer to `question`, unless it is old, or fails to satisfy `expected` and is not brand new.
    pub(super) fn get(
        &self,
        question: Question,
        expected: impl FnOnce(&Description) -> bool,
    ) -> Option<Arc<Description>> {
        let known = self.memory.description(&question.key()).filter(|description| {
            let age = self.began.saturating_duration_since(description.read_at);
            age < DOUBT || (age < LIFETIME && expected(description))
        });
        if known.is_none() {
            self.lacking.borrow_mut().get_or_insert(question);
        }
        known
    }
}

impl Description {
    /// The key and the descriptor of the field with this key or this original name.
    pub(super) fn find(&self, name: &str) -> Option<(&String, &Value)> {
        let by_original = || self.fields.iter().find(|(_, field)| field["upperName"] == name);
        self.fields.get_key_value(name).or_else(by_original)
    }
}

/// The kind of a described field, and whether it holds an id, for which zero means none.
pub(super) fn kind_of(descriptor: &Value) -> Option<(Kind, bool)> {
    let kind = match descriptor["type"].as_str()? {
        "enumeration" | "employee" | "iblock_element" | "iblock_section" | "crm_entity" => {
            return Some((Kind::Int, true));
        }
        "string" | "rich_text" | "url" | "crm_status" => Kind::Text,
        "integer" => Kind::Int,
        "double" => Kind::Number,
        "boolean" => Kind::Bool,
        "date" => Kind::Date,
        "datetime" => Kind::DateTime,
        "money" => Kind::Money,
        "address" => Kind::Address,
        "file" => Kind::File,
        "crm" => {
            let allowed = descriptor["settings"].as_object()?.values();
            match allowed.filter(|setting| text_of(setting) == "Y").count() {
                0 => return None,
                1 => Kind::Binding(Form::Id),
                _ => Kind::Binding(Form::Pair),
            }
        }
        _ => return None,
    };
    Some((kind, false))
}

/// The classic key of the 3.0 link `key`. `#` in a pair of names stands for the same number in both.
pub(super) fn link_name(rule: &DescribeRule, key: &str) -> Option<String> {
    let numbered = |(pattern, classic): (&str, &String)| {
        let (before, after) = pattern.split_once('#')?;
        let number: u32 = key.strip_prefix(before)?.strip_suffix(after)?.parse().ok()?;
        Some(classic.replace('#', &number.to_string()))
    };
    rule.links.get(key).cloned().or_else(|| rule.links.iter().find_map(numbered))
}
