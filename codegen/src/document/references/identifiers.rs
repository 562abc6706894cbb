//! The names that schemas of OpenAPI 3.1 give themselves with `$id` and `$anchor`.

use std::collections::HashMap;
use std::ptr;
use std::rc::Rc;

use serde_json::Value;

use super::uri;

/// Each nested `$id` repeats the address around it, so long ones could fill the memory.
const MAX_ADDRESS: usize = 512;

#[derive(Default)]
pub(super) struct Identifiers<'a> {
    /// By a resource's address and an anchor in it. The empty anchor is the resource itself.
    named: HashMap<(Rc<str>, String), &'a Value>,
    /// The address of the resource around each `$ref`.
    bases: HashMap<*const Value, Rc<str>>,
}

impl<'a> Identifiers<'a> {
    pub(super) fn new(document: &'a Value) -> Self {
        let mut identifiers = Self::default();
        identifiers.collect(document, &Rc::from(""));
        identifiers
    }

    fn collect(&mut self, value: &'a Value, outer: &Rc<str>) {
        let id = value["$id"].as_str().map(|id| uri::joined(outer, id.trim_end_matches('#')));
        let id = id.filter(|id| id.len() <= MAX_ADDRESS).map(Rc::from);
        let base = id.as_ref().unwrap_or(outer);
        let anchors = ["$anchor", "$dynamicAnchor"].map(|key| value[key].as_str());
        for anchor in anchors.into_iter().flatten().chain(id.is_some().then_some("")) {
            self.named.entry((Rc::clone(base), anchor.to_owned())).or_insert(value);
        }
        if value.get("$ref").is_some() {
            self.bases.insert(ptr::from_ref(value), Rc::clone(base));
        }
        let members = value.as_object().into_iter().flat_map(|members| members.values());
        for inner in members.chain(value.as_array().into_iter().flatten()) {
            self.collect(inner, base);
        }
    }

    /// What the `$ref` in `holder` leads to by way of an `$id` or an anchor. `file` is its part before the `#`.
    pub(super) fn find(&self, holder: &Value, file: &str, fragment: &str) -> Option<&'a Value> {
        let address = uri::joined(self.bases.get(&ptr::from_ref(holder))?, file).into();
        let fragment = uri::decoded(fragment);
        if fragment.starts_with('/') {
            self.named.get(&(address, String::new()))?.pointer(&fragment)
        } else {
            self.named.get(&(address, fragment)).copied()
        }
    }
}
