//! The fields that a portal says an entity has: custom ones, links to parents, and those that settings turn on.

use std::{
    cell::RefCell,
    collections::HashMap,
    sync::{Arc, Mutex},
    time::Duration,
};

use b24_meta::DescribeRule;
use serde_json::Value;
use tokio::time::Instant;

use super::Object;
use crate::{
    Api, Call, Effect, Error, ErrorKind, Result,
    sync::lock,
    wire::{envelope::Envelope, payload::Payload},
};

/// How long an entity's fields are cached.
const FIELDS_TTL: Duration = Duration::from_secs(10 * 60);

/// How long the cache is believed about a field that it lacks, since a custom field may have just been made.
const MISSING_FIELD_TTL: Duration = Duration::from_secs(5);

/// Each entity's classic field descriptors, with the time that they were read.
#[derive(Default)]
pub(crate) struct FieldsCache(Mutex<HashMap<String, (Instant, Arc<Object>)>>);

impl FieldsCache {
    /// Keeps the portal's answer to `request`.
    pub(crate) fn store(&self, request: &FieldsRequest, outcome: Result<Envelope>) -> Result<()> {
        // On 3.0 a type that does not exist has no methods.
        let envelope = outcome.map_err(|error| match error.kind() {
            ErrorKind::NotFound => error.with_kind(ErrorKind::MethodNotFound),
            _ => error,
        })?;
        let fields = Payload { envelope: &envelope, at: &request.rule.at }
            .value_with(|json| json.deserialize())
            .map_err(|mismatch| {
                Error::decode(&mismatch).in_method(Api::V2, &request.rule.method)
            })?;
        lock(&self.0).insert(request.key(), (Instant::now(), Arc::new(fields)));
        Ok(())
    }
}

/// A request for an entity's field descriptors.
pub(crate) struct FieldsRequest {
    rule: &'static DescribeRule,
    params: Object,
}

impl FieldsRequest {
    pub(super) fn new(rule: &'static DescribeRule, params: Object) -> Self {
        Self { rule, params }
    }

    pub(crate) fn call(&self) -> Call {
        Call::new(Api::V2, &self.rule.method, &self.params).effect(Effect::Read)
    }

    fn key(&self) -> String {
        format!("{} {}", self.rule.method, Value::Object(self.params.clone()))
    }
}

/// The cache as one translation sees it. A translation does no I/O, so this notes which fields it found missing.
pub(crate) struct KnownFields<'a> {
    cache: &'a FieldsCache,
    /// Ages count from here, so that a slow portal cannot outdate one answer while it gives the next.
    began: Instant,
    missing: RefCell<Option<FieldsRequest>>,
}

impl<'a> KnownFields<'a> {
    pub(crate) fn new(cache: &'a FieldsCache, began: Instant) -> Self {
        Self { cache, began, missing: RefCell::new(None) }
    }

    /// What to ask the portal before translating again. If there is any, the translation's outcome is void.
    pub(crate) fn into_missing(self) -> Option<FieldsRequest> {
        self.missing.into_inner()
    }

    /// The cached answer to `request`, unless it is old, or fails to satisfy `expected` and is not brand new.
    pub(super) fn get(
        &self,
        request: FieldsRequest,
        expected: impl FnOnce(&Object) -> bool,
    ) -> Option<Arc<Object>> {
        let cached = lock(&self.cache.0).get(&request.key()).cloned();
        let fresh = cached.filter(|(read_at, fields)| {
            let age = self.began.saturating_duration_since(*read_at);
            age < MISSING_FIELD_TTL || (age < FIELDS_TTL && expected(fields))
        });
        if fresh.is_none() {
            self.missing.borrow_mut().get_or_insert(request);
        }
        fresh.map(|(_, fields)| fields)
    }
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
