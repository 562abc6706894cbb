//! The user's own checks: a read call, and what to expect of its result.

use std::path::{Path, PathBuf};

use b24::{__v1::Catalog, Api, Call, Client, Effect};
use b24_codegen::{document, model::Model};
use serde::Deserialize;
use serde_json::Value;

use super::{expectation::Expectation, refusal::refused, report::Item};
use crate::failure::{Failure, Result};

const VERSION_KEY: &str = "b24Checks";
const VERSION: u64 = 1;

/// How the names of methods that write usually end.
const WRITING_VERBS: [&str; 12] = [
    "add", "batch", "bind", "clear", "create", "delete", "move", "remove", "send", "set", "unbind",
    "update",
];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    name: Option<String>,
    method: String,
    api: Option<Api>,
    #[serde(default)]
    params: Value,
    effect: Option<Effect>,
    #[serde(default)]
    expect: Vec<Expectation>,
    required: Option<bool>,
    cure: Option<String>,
}

pub struct Check {
    written: Written,
    catalog: &'static Catalog,
}

/// The checks in the files. `models` tell which methods only read; the first is the bundled one.
pub fn load(files: &[PathBuf], models: [&Model; 2]) -> Result<Vec<Check>> {
    if files.is_empty() {
        return Ok(Vec::new());
    }
    let catalog = Catalog::leak(models[0].catalog_text());
    let mut checks = Vec::new();
    for path in files {
        for (index, entry) in entries(path)?.into_iter().enumerate() {
            let written = Written::deserialize(entry).map_err(|error| error.to_string());
            let written =
                written.and_then(|written| only_reads(&written, models).map(|()| written));
            let blame =
                |why| Failure::new(format_args!("{}: check {}: {why}", path.display(), index + 1));
            checks.push(Check { written: written.map_err(blame)?, catalog });
        }
    }
    Ok(checks)
}

fn entries(path: &Path) -> Result<Vec<Value>> {
    let mut file = document::read_data_file(path)?;
    let version =
        file.get(VERSION_KEY).map(|version| version.to_string().trim_matches('"').parse::<f64>());
    let fault = match (version, file.get_mut("checks").map(Value::take)) {
        (None, _) => {
            format!("this is not a file of checks, which starts with `{VERSION_KEY}: {VERSION}`")
        }
        (Some(version), _) if version != Ok(VERSION as f64) => {
            format!(
                "this b24gen reads only `{VERSION_KEY}: {VERSION}`; correct the number, or update b24gen"
            )
        }
        (_, Some(Value::Array(entries))) if !entries.is_empty() => return Ok(entries),
        _ => "`checks` must be a list of at least one check".to_owned(),
    };
    Err(Failure::new(format_args!("{}: {fault}", path.display())))
}

fn only_reads(check: &Written, models: [&Model; 2]) -> std::result::Result<(), String> {
    let method = &check.method;
    // A portal ignores case and these endings, so they must not disguise a write.
    let plain = method.to_ascii_lowercase();
    let plain = plain.trim_end_matches(".json").trim_end_matches(".xml");
    if !plain
        .split('.')
        .all(|part| !part.is_empty() && part.chars().all(|c| c.is_ascii_alphanumeric() || c == '_'))
    {
        return Err(format!("`{method}` is not a method's name"));
    }
    let numberless =
        |name: &str| name.replace("{entityTypeId}", "").replace(|c: char| c.is_ascii_digit(), "");
    let is_it = |name: &str| {
        name.eq_ignore_ascii_case(plain)
            || name.contains('{') && numberless(name) == numberless(plain)
    };
    let requests = models.iter().flat_map(|model| &model.requests);
    let effects: Vec<_> = requests
        .filter(|request| {
            is_it(&request.method) || request.aliases.iter().any(|alias| is_it(&alias.method))
        })
        .map(|request| request.description.effect == b24_meta::Effect::Read)
        .collect();
    let sounds_like_a_write = WRITING_VERBS.contains(&plain.rsplit('.').next().unwrap_or(plain));
    if effects.contains(&false)
        || check.effect == Some(Effect::Write)
        || effects.is_empty() && sounds_like_a_write
    {
        Err(format!("`{method}` may write, and a check must only read"))
    } else if effects.is_empty() && check.effect.is_none() {
        Err(format!(
            "`{method}` is not known to b24gen; if it only reads, add `effect: read` to the check"
        ))
    } else {
        Ok(())
    }
}

impl Check {
    fn name(&self) -> &str {
        self.written.name.as_ref().unwrap_or(&self.written.method)
    }

    pub fn skipped(&self, reason: &str) -> Item {
        Item::skip(self.name(), reason).required(self.written.required.unwrap_or(true))
    }

    pub async fn run(&self, client: &Client) -> Item {
        let Written { method, api, params, expect, required, cure, .. } = &self.written;
        let client = api.map_or_else(|| client.clone(), |api| client.pinned(api));
        let call = Call::routed(self.catalog, *api, method, params.clone()).effect(Effect::Read);
        let item = match client.send(call).await {
            Ok(result) => match expect.iter().find_map(|expected| expected.violation(&result)) {
                None => Item::pass(self.name(), format_args!("{method} answers as expected")),
                Some(violation) => {
                    Item::fail(self.name(), violation, "correct the portal's data, or the check")
                }
            },
            Err(error) => refused(self.name(), &error),
        };
        item.cured_by(cure.as_deref()).required(required.unwrap_or(true))
    }
}
