//! Generated names are kept for good, so these tests pin them.

use std::collections::{BTreeSet, HashMap, HashSet};

use b24_codegen::model::Model;
use b24_codegen::names;
use b24_codegen::{Config, RuntimeSource};
use proc_macro2::{TokenStream, TokenTree};
use serde_json::{Value, json};

use crate::documents::{config, method, object, with_entity};
use crate::hostile::hostile;

fn assert_names(name: impl Fn(&str) -> String, pinned: &[(&str, &str)]) {
    let found: Vec<_> = pinned.iter().map(|&(key, _)| (key, name(key))).collect();
    assert_eq!(found, pinned.iter().map(|&(key, name)| (key, name.to_owned())).collect::<Vec<_>>());
}

#[test]
fn members() {
    assert_names(
        |key| names::member(key, &[]),
        &[
            ("userId", "user_id"),
            ("user_id", "user_id_"),
            ("USER_ID", "user_id__"),
            ("userID", "user_id_39a3f"),
            ("UF_CRM_1720019876534", "uf_crm_1720019876534"),
            ("ufCrmTask", "uf_crm_task_"),
            ("type", "r#type"),
            ("self", "self_"),
            ("new", "new_"),
            ("_code", "code_9b973"),
            ("2fa", "n2fa_98678"),
            ("Имя", "imia_70cd5"),
            ("", "n_29dc5"),
        ],
    );
}

#[test]
fn modules_requests_and_variants() {
    assert_names(
        |key| names::module(key, names::TAKEN_AT_ROOT),
        &[("my_shop", "my_shop"), ("myShop", "my_shop_"), ("model", "model_"), ("type", "r#type")],
    );
    assert_names(
        names::request,
        &[("get", "Get"), ("markPaid", "MarkPaid"), ("mark_paid", "MarkPaid_"), ("self", "Self_")],
    );
    assert_names(
        names::variant,
        &[
            ("in_progress", "InProgress"),
            ("IN_PROGRESS", "InProgress_"),
            ("inProgress", "InProgress__"),
            ("unknown", "Unknown_"),
            ("45", "_45"),
            ("C1:NEW", "C1New990e5"),
        ],
    );
}

#[test]
fn bundled_paths() {
    let model = Config::bundled().model().unwrap();
    let requests = model.requests.iter().map(|request| &request.path);
    let types = model.records.iter().map(|record| &record.path);
    let builders = model.builders.iter().map(|builder| &builder.path);
    let paths: HashSet<_> =
        requests.chain(types).chain(builders).map(ToString::to_string).collect();
    for path in [
        "tasks::task::Get",
        "tasks::task::UpdateFields",
        "tasks::task::field::List",
        "crm::smartprocess::item::List",
        "note::collection::ListMeta",
        "model::tasks::User",
        "model::main::EventLog",
        "input::note::CollectionCursor",
        "v2::crm::r#type::GetByEntityTypeId",
        "v2::rest::Profile",
        "v2::model::crm::Deal",
    ] {
        assert!(paths.contains(path), "{path}");
    }
}

#[test]
fn no_two_short_keys_share_a_name() {
    let mut keys = vec![String::new()];
    for length in 0..5 {
        let shorter: Vec<_> = keys.iter().filter(|key| key.len() == length).cloned().collect();
        keys.extend(
            shorter.iter().flat_map(|key| "ufUF1_-".chars().map(move |c| format!("{key}{c}"))),
        );
    }
    let mappings: [fn(&str) -> String; 4] = [
        |key| names::member(key, &[]),
        |key| names::module(key, &[]),
        names::request,
        names::variant,
    ];
    for mapping in mappings {
        let mut owners = HashMap::new();
        // Only a hash may repeat, and by chance alone.
        for key in keys.iter().filter(|key| !mapping(key).ends_with(&names::hash(key))) {
            assert_eq!(owners.insert(mapping(key), key), None, "{key}");
        }
    }
}

fn all_names(model: &Model) -> BTreeSet<String> {
    let requests =
        model.requests.iter().map(|request| format!("{} is {}", request.method, request.path));
    let fields = model.records.iter().flat_map(|record| {
        record.fields.iter().map(|field| {
            format!("{}/{} is {}.{}", record.place, field.key, record.path, field.name)
        })
    });
    requests.chain(fields).collect()
}

#[test]
fn gaining_an_item_renames_nothing() {
    let fields = |keys: &[&str]| {
        keys.iter().map(|key| (*key, json!({ "type": "string" }))).collect::<Value>()
    };
    let with = |keys: &[&str], verbs: &[&str], schemas: &[&str]| {
        let mut document = with_entity("shop", &fields(keys));
        for verb in verbs {
            let (path, item) = method(
                &format!("shop.item.{verb}"),
                object(fields(&["a"])),
                json!({ "type": "boolean" }),
            );
            document["paths"][path] = item;
        }
        for key in schemas {
            document["components"]["schemas"][key] = object(fields(&["a"]));
        }
        all_names(&config(document).model().unwrap())
    };
    let keys = ["_code", "code", "@kind", "kind", "user_id", "userId", "USER_ID"];
    let after = with(&keys, &["mark_paid", "markPaid"], &["bitrix.shop.item", "shop.Item"]);
    for key in keys {
        for verb in ["mark_paid", "markPaid"] {
            let before = with(&[key], &[verb], &[]);
            assert_eq!(before.difference(&after).collect::<Vec<_>>(), [""; 0]);
        }
    }
}

#[test]
fn stages_that_differ_only_in_where_their_digits_part_keep_their_names() {
    let stage = json!({ "type": "string", "enum": ["C1:11", "C11:1", "C1:NEW"] });
    let fields = json!({ "title": { "type": "string" }, "stageId": stage });
    let mut document = with_entity("crm", &fields);
    document["components"]["schemas"]["bitrix.crm.dealdto"] = object(fields);
    let model = config(document).model().unwrap();
    let stages = model.enums.iter().find(|item| item.path.name == "DealStageId").unwrap();
    let names: Vec<_> = stages.variants.iter().map(|variant| variant.name.as_str()).collect();
    assert_eq!(names, ["C1_11", "C11_1", "C1New"]);
}

#[test]
fn a_delete_that_has_only_a_filter_has_only_by_filter() {
    let mut document = with_entity("shop", &json!({ "id": { "type": "integer" } }));
    let params = object(json!({ "filter": { "type": "array" } }));
    let (path, item) = method("shop.item.delete", params, json!({ "type": "boolean" }));
    document["paths"][path] = item;
    let (tokens, _) = config(document).only(["*.delete"]).to_tokens().unwrap();
    let code = tokens.to_string();
    assert!(code.contains("pub fn by_filter"), "{code}");
    for unguarded in ["pub fn new", "for Delete", "filter !"] {
        assert!(!code.contains(unguarded), "{unguarded}: {code}");
    }
}

fn collect_strings(tokens: TokenStream, strings: &mut HashSet<String>) {
    for token in tokens {
        match token {
            TokenTree::Group(group) => collect_strings(group.stream(), strings),
            TokenTree::Literal(literal) => {
                if let syn::Lit::Str(text) = syn::Lit::new(literal) {
                    strings.insert(text.value());
                }
            }
            _ => {}
        }
    }
}

#[test]
fn any_names_give_valid_rust_with_the_wire_names_intact() {
    for seed in 0..40 {
        let document = hostile(seed);
        let output =
            config(document.clone()).to_crate("hostile", &RuntimeSource::git("x")).unwrap();
        let mut strings = HashSet::new();
        for (path, text) in output.files().filter(|(path, _)| path.extension().unwrap() == "rs") {
            syn::parse_file(text).unwrap_or_else(|error| panic!("seed {seed}, {path:?}: {error}"));
            assert!(!text.contains(['\u{202e}', '\u{2066}', '\r', '\0']), "seed {seed}, {path:?}");
            collect_strings(text.parse().unwrap(), &mut strings);
        }
        let methods = document["paths"].as_object().unwrap().keys().map(|path| &path[1..]);
        let members =
            document["components"]["schemas"].as_object().unwrap().values().flat_map(|schema| {
                let keys = schema["properties"]
                    .as_object()
                    .into_iter()
                    .flatten()
                    .map(|(key, _)| key.as_str());
                keys.chain(
                    schema["enum"].as_array().into_iter().flatten().filter_map(Value::as_str),
                )
            });
        for name in methods.chain(members) {
            let is_reported =
                || output.warnings().iter().any(|warning| warning.place().ends_with(name));
            assert!(
                strings.contains(name) || name.contains('/') && is_reported(),
                "seed {seed}: {name:?} is lost"
            );
        }
    }
}
