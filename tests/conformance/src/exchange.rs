//! Documented exchanges, and the request type that each one is about.

use std::path::Path;

use b24_codegen::model::{Model, Request, RoleKind, RoleParam};
use b24_meta::TYPE_ID;
use serde_json::{Map, Value, json};

use crate::Failure;

pub struct Exchange {
    pub method: String,
    pub classic: bool,
    pub request: Option<Value>,
    /// The whole body.
    pub reply: Option<Value>,
    /// The names in the page's table of parameters.
    pub table: Vec<String>,
}

/// Reads lines of exchanges, or one recorded reply.
pub fn read(file: &Path) -> Result<Vec<Exchange>, Failure> {
    let text = std::fs::read_to_string(file)?;
    let mut exchanges = Vec::new();
    for entry in serde_json::Deserializer::from_str(text.trim_start_matches('\u{feff}')).into_iter()
    {
        let entry: Value = entry?;
        let given = |keys: [&str; 2]| {
            keys.into_iter().map(|key| &entry[key]).find(|part| !part.is_null()).cloned()
        };
        let method = entry["batch_of"]
            .as_str()
            .or(entry["method"].as_str())
            .ok_or("an entry has no `method`")?;
        let names = entry["params"]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(|param| param["name"].as_str());
        let exchange = |reply| Exchange {
            method: method.to_owned(),
            classic: entry["api"] == "v2",
            request: given(["request", "oauth_request"]),
            reply,
            table: names.clone().map(str::to_owned).collect(),
        };
        if entry["batch_of"].is_string() {
            let parts = members(&entry["body"]["result"]["result"]);
            exchanges.extend(
                parts.into_iter().map(|(_, part)| exchange(Some(json!({ "result": part })))),
            );
        } else {
            exchanges.push(exchange(given(["response", "body"])));
        }
    }
    Ok(exchanges)
}

/// The members of an object, or of a list under their positions, as PHP sees both.
pub fn members(value: &Value) -> Vec<(String, &Value)> {
    match value {
        Value::Object(map) => map.iter().map(|(key, member)| (key.clone(), member)).collect(),
        Value::Array(list) => {
            list.iter().enumerate().map(|(at, member)| (at.to_string(), member)).collect()
        }
        _ => Vec::new(),
    }
}

/// An exchange whose method the client has.
pub struct Case<'a> {
    pub exchange: &'a Exchange,
    pub request: &'a Request,
    pub type_id: Option<i64>,
}

impl<'a> Case<'a> {
    pub fn find(model: &'a Model, exchange: &'a Exchange) -> Option<Self> {
        let same_api =
            || model.requests.iter().filter(|request| request.path.classic == exchange.classic);
        let mut plain = same_api().map(|request| Self { exchange, request, type_id: None });
        plain.find(|case| case.is_named(&exchange.method)).or_else(|| {
            same_api().find_map(|request| {
                let (before, after) = request.method.split_once(TYPE_ID)?;
                let type_id =
                    exchange.method.strip_prefix(before)?.strip_suffix(after)?.parse().ok()?;
                Some(Self { exchange, request, type_id: Some(type_id) })
            })
        })
    }

    pub fn is_named(&self, method: &str) -> bool {
        let own = self.request.method.replace(TYPE_ID, &self.type_id.unwrap_or(-1).to_string());
        let mut names = self.request.aliases.iter().map(|alias| &alias.method).chain([&own]);
        names.any(|name| {
            name == method || self.exchange.classic && name.eq_ignore_ascii_case(method)
        })
    }

    pub fn role(&self, key: &str) -> Option<&'a RoleKind> {
        self.request.roles.iter().find(|role| role.key == key).map(|role| &role.kind)
    }

    /// A body's parameters under their declared names, with the representations that a portal treats alike made one.
    pub fn parameters(&self, body: &Value) -> Map<String, Value> {
        let declared: Vec<_> = self.request.description.params.iter().map(String::as_str).collect();
        let positional = self.request.description.positional;
        let given = members(body).into_iter().filter(|(key, _)| key != "auth");
        let mut parameters = Map::new();
        for (position, (key, value)) in given.enumerate() {
            // A page may write a name one way in its table and another in its example.
            let is_tabled = |name: &&&str| {
                name.eq_ignore_ascii_case(&key) && self.exchange.table.contains(&name.to_string())
            };
            let name = match declared.get(position) {
                Some(name) if positional => name,
                _ if declared.contains(&key.as_str()) || !self.exchange.classic => key.as_str(),
                _ => declared.iter().find(is_tabled).map_or(key.as_str(), |name| name),
            };
            let is_empty = (value.is_array() || value.is_object()) && members(value).is_empty();
            let is_filter = matches!(self.role(name), Some(RoleKind::Filter(_)));
            if !(is_empty && (positional || is_filter)) {
                parameters.insert(name.to_owned(), value.clone());
            }
        }
        self.fold_scalar_order(&mut parameters);
        self.fold_loose_conditions(&declared, &mut parameters);
        parameters
    }

    fn key_of(&self, is_kind: fn(&RoleKind) -> bool) -> Option<String> {
        self.request
            .roles
            .iter()
            .find(|RoleParam { kind, .. }| is_kind(kind))
            .map(|role| role.key.clone())
    }

    /// `SORT` and `ORDER` are one sort key.
    fn fold_scalar_order(&self, parameters: &mut Map<String, Value>) {
        let Some([field, direction]) = &self.request.description.paging.sort else { return };
        let Some(order) = self.key_of(|kind| matches!(kind, RoleKind::Order(_))) else { return };
        if let Some(Value::String(field)) = parameters.shift_remove(field) {
            let direction = parameters.shift_remove(direction).unwrap_or(json!("ASC"));
            parameters.insert(order, json!({ field: direction }));
        }
    }

    /// The methods that sort by two scalars also take conditions beside `FILTER`.
    fn fold_loose_conditions(&self, declared: &[&str], parameters: &mut Map<String, Value>) {
        let filter = self.key_of(|kind| matches!(kind, RoleKind::Filter(_)));
        let Some(filter) = filter.filter(|_| self.request.description.paging.sort.is_some()) else {
            return;
        };
        let is_loose =
            |key: &&String| !declared.contains(&key.as_str()) && self.role(key).is_none();
        for key in parameters.keys().filter(is_loose).cloned().collect::<Vec<_>>() {
            let value = parameters.shift_remove(&key).unwrap_or_default();
            if let Value::Object(conditions) = parameters.entry(&filter).or_insert(json!({})) {
                conditions.insert(key, value);
            }
        }
    }
}
