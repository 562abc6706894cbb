//! What the sandbox learns from an OpenAPI document: the 3.0 methods and their entities.

mod schemas;
mod served;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::{Arc, OnceLock};

use b24_codegen::document::crm::Crm;
use b24_codegen::document::{self, Snapshot, Sources};
use b24_meta::{FilterSyntax, Keyword, Paging, Read, Role, TYPE_ID};
use bytes::Bytes;
use serde_json::Value;

use self::schemas::Schemas;
use crate::Error;
use crate::data::{Entity, elements};

const PARAMS: &str = "/requestBody/content/application~1json/schema";
const REPLY: &str = "/responses/200/content/application~1json/schema";

pub(crate) struct Catalog {
    methods: BTreeMap<String, Arc<Method>>,
    entities: HashMap<String, Arc<Entity>>,
    /// The key of each table's entity.
    tables: HashMap<String, String>,
    /// The classic methods that are known to exist, in lower case.
    classic: HashSet<String>,
    source: Source,
}

enum Source {
    Portal(Bytes),
    /// The expanded specs, from which a portal-like document is made.
    Specs(Value),
}

pub(crate) struct Method {
    pub name: String,
    pub scope: Option<String>,
    pub writes: bool,
    /// The parameters without a role. `needed` marks the required ones.
    pub params: Entity,
    roles: Vec<Role>,
    /// What `fields` may hold.
    pub fields: Option<Arc<Entity>>,
    pub entity: Option<String>,
    pub describes: Option<String>,
    pub at: Vec<String>,
    pub is_page: bool,
    pub paging: Paging,
    pub filter: FilterSyntax,
    pub default_select: Option<Vec<String>>,
    pub never_returns: Vec<String>,
    pub by_filter: bool,
}

impl Method {
    pub(crate) fn has_role(&self, role: Role) -> bool {
        self.roles.contains(&role)
    }

    fn read(name: &str, operation: &Value, schemas: &mut Schemas) -> Self {
        let text = |key: &str| operation[key].as_str().map(str::to_owned);
        let params = operation.pointer(PARAMS).unwrap_or(&Value::Null);
        let role = |param: &Value| param["x-b24-role"].as_str().and_then(Role::from_name);
        let declared = schemas.entity(name, params);
        let plain =
            declared.fields().filter(|field| role(&params["properties"][&field.name]).is_none());
        let fields = &params["properties"]["fields"];
        Self {
            name: name.to_owned(),
            scope: text("x-b24-scope"),
            writes: operation["x-b24-effect"] != "read",
            params: plain.map(|field| (**field).clone()).collect(),
            roles: members(&params["properties"]).filter_map(|(_, param)| role(param)).collect(),
            fields: role(fields).map(|_| Arc::new(schemas.inputs(name, fields))),
            entity: text("x-b24-entity"),
            describes: text("x-b24-describes"),
            at: texts(&operation["x-b24-at"]),
            is_page: operation["x-b24-page"] == true,
            paging: Paging::from_json(&operation["x-b24-paging"]).0.unwrap_or_default(),
            filter: FilterSyntax::from_json(&operation["x-b24-filter"]).0.unwrap_or_default(),
            default_select: operation.get("x-b24-default-select").map(texts),
            never_returns: members(&operation["x-b24-never-returns"])
                .map(|(name, _)| name.clone())
                .collect(),
            by_filter: operation["x-b24-by-filter"] == true,
        }
    }
}

impl Catalog {
    pub(crate) fn from_specs() -> Result<Arc<Self>, Error> {
        static SPECS: OnceLock<Result<Arc<Catalog>, String>> = OnceLock::new();
        let read = || {
            let openapi =
                document::build(Sources::default()).map_err(|error| error.to_string())?.openapi;
            let catalog = Self::read(&openapi, Source::Specs(Value::Null));
            Ok(Arc::new(Self { source: Source::Specs(openapi), ..catalog }))
        };
        SPECS.get_or_init(read).clone().map_err(Error::Document)
    }

    /// The catalog, and a snapshot's CRM metadata.
    pub(crate) fn from_document(content: Bytes) -> Result<(Self, Option<Crm>), Error> {
        let failed = |error: b24_codegen::Error| Error::Document(error.to_string());
        let file = document::read(&content, "document").map_err(failed)?;
        let is_bare_json =
            file.get("paths").is_some() && serde_json::from_slice::<Value>(&content).is_ok();
        let snapshot = Snapshot::from_value(file.clone()).map_err(failed)?;
        let crm = Crm::from_snapshot(&snapshot).map_err(failed)?;
        let served = snapshot.document.unwrap_or_default();
        let sources = Sources { portal: Some(file), ..Sources::default() };
        let openapi = document::build(sources).map_err(failed)?.openapi;
        let source = Source::Portal(if is_bare_json { content } else { served.to_string().into() });
        let mut catalog = Self::read(&openapi, source);
        // A snapshot's client also has methods that the portal serves through the classic API alone.
        let paths = members(&served["paths"]).map(|(path, _)| path.trim_start_matches('/'));
        let declared: HashSet<_> =
            paths.flat_map(|name| [name.to_owned(), template_of(name)]).collect();
        catalog.methods.retain(|name, _| declared.contains(name));
        Ok((catalog, crm))
    }

    fn read(openapi: &Value, source: Source) -> Self {
        let (classic, operations): (Vec<_>, Vec<_>) =
            operations(openapi).partition(|(_, operation)| operation["x-b24-api"] == "v2");
        let mut tables = HashMap::new();
        for (name, operation) in &operations {
            if let (Some((prefix, "get" | "list" | "add" | "tail")), Some(entity)) =
                (name.rsplit_once('.'), operation["x-b24-entity"].as_str())
            {
                tables.entry(prefix.to_owned()).or_insert_with(|| entity.to_owned());
            }
        }
        let mut schemas = Schemas::new(&openapi["components"]["schemas"], &tables);
        let mut methods = BTreeMap::new();
        for (name, operation) in operations {
            let method = Arc::new(Method::read(name, operation, &mut schemas));
            for name in texts(&operation["x-b24-aliases"]).into_iter().chain([name.to_owned()]) {
                methods.insert(name, method.clone());
            }
        }
        let classic = classic.into_iter().map(|(name, _)| name.to_lowercase()).collect();
        Self { methods, entities: schemas.finish(), tables, classic, source }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.methods.is_empty()
    }

    pub(crate) fn is_portals_own(&self) -> bool {
        matches!(self.source, Source::Portal(_))
    }

    pub(crate) fn method(&self, name: &str) -> Option<&Arc<Method>> {
        self.methods.get(name).or_else(|| self.methods.get(&template_of(name)))
    }

    pub(crate) fn scopes(&self) -> impl Iterator<Item = String> {
        self.methods.values().filter_map(|method| method.scope.clone())
    }

    pub(crate) fn knows_classic(&self, name: &str) -> bool {
        self.classic.contains(name)
    }

    pub(crate) fn entity(&self, key: &str) -> Option<Arc<Entity>> {
        self.entities.get(key).cloned()
    }

    pub(crate) fn entity_of(&self, table: &str) -> Option<Arc<Entity>> {
        self.entity(self.tables.get(table).or_else(|| self.tables.get(&template_of(table)))?)
    }
}

/// `crm.smartprocess1038.list` as `specs/` names it.
fn template_of(name: &str) -> String {
    match name
        .strip_prefix("crm.smartprocess")
        .filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
    {
        Some(rest) => format!(
            "crm.smartprocess{TYPE_ID}{}",
            rest.trim_start_matches(|c: char| c.is_ascii_digit())
        ),
        None => name.to_owned(),
    }
}

fn operations(openapi: &Value) -> impl Iterator<Item = (&str, &Value)> {
    let posts = members(&openapi["paths"]).map(|(_, item)| &item["post"]);
    posts.filter_map(|operation| Some((operation["x-b24-method"].as_str()?, operation)))
}

fn members(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

pub(crate) fn texts(list: &Value) -> Vec<String> {
    elements(list).iter().filter_map(Value::as_str).map(str::to_owned).collect()
}

fn referred_key(schema: &Value) -> Option<&str> {
    schema["$ref"].as_str()?.strip_prefix("#/components/schemas/")
}
