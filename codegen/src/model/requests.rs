//! Operations to requests.

use serde_json::{Map, Value};

use super::build::{Context, Direction, Site, module_names};
use super::{Alias, Output, Part, Path, Request, Role, RoleKind, Type, schema};
use crate::shared::{Form, names};

const TYPE_ID: &str = "{entityTypeId}";
const PAGINATION: [&str; 3] = ["limit", "offset", "page"];

/// An operation's extensions that the runtime has no use for, or is told in other words.
const SPENT: &[&str] = &["method", "aliases", "describes", "result", "builtin", "secret"];

impl<'d> Context<'d> {
    /// What `specs/` knows is named first, inline types included, so that no other method can take its names.
    pub(super) fn add_requests(&mut self, operations: &[&'d Value]) {
        for curated in [true, false] {
            let mut group: Vec<_> = operations
                .iter()
                .filter(|operation| schema::is_curated(operation) == curated)
                .collect();
            group.sort_by_key(|operation| !schema::method(operation).contains('.'));
            let sites: Vec<_> = group.iter().map(|operation| self.claim(site(operation))).collect();
            for (operation, site) in group.into_iter().zip(sites) {
                let request = self.request(operation, &site);
                self.model.requests.push(request);
            }
        }
        self.model
            .requests
            .sort_by(|a, b| (a.path.classic, &a.method).cmp(&(b.path.classic, &b.method)));
    }

    fn request(&mut self, operation: &'d Value, site: &Site) -> Request {
        let method = schema::method(operation);
        let entity = self.entity_of(operation);
        let filter_only = entity.is_some() && writes_by_filter_alone(operation);
        let mut request = Request {
            method: method.to_owned(),
            path: site.path.clone(),
            aliases: self.aliases(operation, site),
            text: schema::text(operation),
            takes_type_id: method.contains(TYPE_ID),
            inputs: Vec::new(),
            roles: Vec::new(),
            entity,
            by_filter: filter_only || operation["x-b24-by-filter"] == true && entity.is_some(),
            filter_only,
            custom: None,
            output: self.output(operation, entity, site),
            describes: operation["x-b24-describes"].is_string(),
            facts: schema::facts(operation, SPENT),
        };
        self.add_params(operation, &mut request, site);
        let effect = if operation["x-b24-effect"] == "read" { "read" } else { "write" };
        request.facts.insert("effect".into(), effect.into());
        let entity = entity.or_else(|| request.roles.iter().find_map(|role| role.kind.entity()));
        let entity = entity.map(|id| self.model.records[id].path.catalog_name());
        request.facts.insert("entity".into(), entity.into());
        request
    }

    fn aliases(&mut self, operation: &Value, site: &Site) -> Vec<Alias> {
        let is_usable = |method: &&str| !method.contains(char::is_control) && *method != site.place;
        let alias = |method: &str| {
            let path = method_path(method, site.path.classic, site.curated);
            let path =
                self.claim(Site { path, place: method.to_owned(), curated: site.curated }).path;
            Alias { method: method.to_owned(), path }
        };
        schema::strings(&operation["x-b24-aliases"]).filter(is_usable).map(alias).collect()
    }

    fn add_params(&mut self, operation: &'d Value, request: &mut Request, site: &Site) {
        let params = schema::params(operation);
        let mut plain = schema::properties(params, site.path.classic);
        plain.retain(|(key, _)| !request.filter_only || *key != "filter");
        request.facts.extend(wire_facts(&plain, request.by_filter));
        plain.retain(|(_, param)| param.get("x-b24-const").is_none());

        let mut taken: Vec<&str> = Vec::new();
        taken.extend(request.takes_type_id.then_some("entity_type_id"));
        taken.extend(request.by_filter.then_some(["by_filter", "filter"]).into_iter().flatten());
        plain.retain(|&(key, param)| {
            let is_free = |kind: &RoleKind| !kind.methods().iter().any(|name| taken.contains(name));
            let Some(kind) = self.role(param, request.entity).filter(is_free) else { return true };
            taken.extend(kind.methods());
            request.roles.push(Role { key: key.to_owned(), kind });
            false
        });

        let is_fields = |param: &Value| param["x-b24-role"] == "fields";
        let fields: Vec<_> = plain.iter().filter(|(_, param)| is_fields(param)).copied().collect();
        for (_, param) in &fields {
            self.entity_of(param);
            self.read_pending();
            let key = param["x-b24-entity"].as_str().or(operation["x-b24-entity"].as_str());
            self.share_enums(param, &self.schemas[key.unwrap_or_default()]);
        }
        // `user.update` and its like take the entity's fields as their parameters.
        if site.path.classic
            && fields.is_empty()
            && [".add", ".update"].iter().any(|verb| request.method.ends_with(verb))
            && plain.iter().any(|(key, _)| key.starts_with("UF_"))
        {
            request.custom = Some(Form::CLASSIC_CUSTOM);
        }
        request.inputs = self.inputs(params, plain, site, &taken);
        self.read_pending();
        for (key, param) in fields {
            let input = request.inputs.iter().find(|input| input.key == key);
            if let Some(&Type::Builder(builder)) = input.map(|input| input.ty.element()) {
                let entity = self.entity_of(param).or(request.entity);
                self.bind_fields(builder, entity);
            }
        }
    }

    /// The parameter's role, unless it is better served by a plain setter.
    fn role(&mut self, param: &Value, entity: Option<usize>) -> Option<RoleKind> {
        let role = param["x-b24-role"].as_str()?;
        let entity = self.entity_of(param).or(entity);
        match role {
            "select" => entity.map(RoleKind::Select),
            "filter" => entity.map(RoleKind::Filter),
            "order" => entity.map(RoleKind::Order),
            "cursor" => entity.map(RoleKind::Cursor),
            "aggregate" => entity.map(RoleKind::Aggregate),
            "start" => Some(RoleKind::Start),
            "pagination" => {
                let declared = param["properties"].as_object().filter(|keys| !keys.is_empty());
                let has = |key: &&str| declared.is_none_or(|keys| keys.contains_key(*key));
                let known: Vec<_> = PAGINATION.into_iter().filter(has).collect();
                declared
                    .is_none_or(|keys| keys.len() == known.len())
                    .then_some(RoleKind::Pagination(known))
            }
            _ => None,
        }
    }

    fn output(&mut self, operation: &'d Value, entity: Option<usize>, site: &Site) -> Output {
        let envelope = (operation["x-b24-bare"] != true).then_some("result");
        let at: Vec<_> = schema::strings(&operation["x-b24-at"]).collect();
        let (mut holder, mut value) = (&Value::Null, schema::body(operation));
        for key in envelope.iter().chain(&at) {
            holder = schema::target(value).map_or(value, |key| &self.schemas[key]);
            value = &holder["properties"][key];
        }
        let output_site = &|| site.member("result", "output");
        match (operation["x-b24-result"].as_str(), entity) {
            (Some("none"), _) => Output::Nothing,
            (Some("aggregates"), Some(entity)) => Output::Aggregates(entity),
            _ if operation["x-b24-page"] == true => {
                let rows = schema::inner(value);
                let row =
                    rows.map_or(Type::Json, |row| self.type_of(row, output_site, Direction::Read));
                Output::Page { row, meta: at.last().and_then(|rows| self.meta(holder, rows, site)) }
            }
            _ => {
                let ty = self.type_of(value, output_site, Direction::Read);
                Output::Value {
                    nullable: (value["nullable"] == true || value["x-b24-nullable"] == true)
                        && ty != Type::Json,
                    ty,
                }
            }
        }
    }

    /// The record of what `holder` has beside its `rows`.
    fn meta(&mut self, holder: &'d Value, rows: &str, site: &Site) -> Option<usize> {
        let mut beside = schema::properties(holder, site.path.classic);
        beside.retain(|(key, _)| *key != rows);
        if beside.is_empty() {
            return None;
        }
        let site = self.claim(site.member("result", "meta"));
        let id = self.new_record(&Value::Null, site.clone());
        self.model.records[id].fields = self.fields(&beside, &site);
        Some(id)
    }
}

/// Whether only a filter says which records a write touches. As a setter, it could be left out or be always true.
fn writes_by_filter_alone(operation: &Value) -> bool {
    let params = schema::params(operation);
    [".update", ".delete"].iter().any(|verb| schema::method(operation).ends_with(verb))
        && !schema::is_classic(operation)
        && params["properties"]["filter"]["x-b24-role"] == "filter"
        && params["properties"].get("id").is_none()
}

/// What the runtime needs to lay the parameters out: their order, the constant ones, and which has which role.
fn wire_facts(params: &[(&str, &Value)], by_filter: bool) -> Map<String, Value> {
    let (mut consts, mut roles) = (Map::new(), Map::new());
    for &(key, param) in params {
        consts.extend(param.get("x-b24-const").map(|value| (key.to_owned(), value.clone())));
        if let Some(role) = param["x-b24-role"].as_str() {
            roles.entry(role).or_insert_with(|| key.into());
        }
    }
    roles.retain(|role, key| key != role || role == "aggregate");
    let keys: Value =
        params.iter().map(|(key, _)| *key).chain(by_filter.then_some("filter")).collect();
    let maps =
        [("consts", consts), ("roles", roles)].into_iter().filter(|(_, map)| !map.is_empty());
    let all = [("params", keys)].into_iter().chain(maps.map(|(key, map)| (key, map.into())));
    all.map(|(key, value)| (key.to_owned(), value)).collect()
}

fn site(operation: &Value) -> Site {
    let (method, curated) = (schema::method(operation), schema::is_curated(operation));
    let mut path = method_path(method, schema::is_classic(operation), curated);
    if let Some(given) = operation["x-b24-name"].as_str() {
        let given = given.strip_prefix("v2::").filter(|_| path.classic).unwrap_or(given);
        let (modules, name) = given.rsplit_once("::").unwrap_or(("", given));
        path.name = names::chosen_type(name);
        if !modules.is_empty() {
            path.modules = module_names(modules.split("::"), names::chosen_member);
        }
    }
    Site { path, place: method.to_owned(), curated }
}

fn method_path(method: &str, classic: bool, curated: bool) -> Path {
    let method = method.replace(TYPE_ID, "");
    let (modules, verb) = method.rsplit_once('.').unwrap_or(("rest", &method));
    let (modules, name) = if curated && classic {
        (module_names(modules.split('.'), names::chosen_member), names::chosen_type(verb))
    } else {
        (module_names(modules.split('.'), names::module), names::request(verb))
    };
    Path { classic, part: Part::Requests, modules, name }
}
