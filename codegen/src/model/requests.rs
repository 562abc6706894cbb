//! Operations to requests.

use b24_meta::{Effect, Form, Method, Role, Roles, TYPE_ID};

use super::context::{Context, Direction, Site, module_names};
use super::members::borrow_descriptions;
use super::{Alias, Output, Part, Path, Request, RoleKind, RoleParam, Text, Type};
use crate::document::ext::SpecialResult;
use crate::names;
use crate::typed::{self, Operation, Property, Schema};

const PAGINATION: [&str; 3] = ["limit", "offset", "page"];

impl<'d> Context<'d> {
    /// What `specs/` knows is named first, inline types included, so that no other method can take its names.
    pub(super) fn add_requests(&mut self, operations: &[&'d Operation]) {
        for curated in [true, false] {
            let mut group: Vec<_> =
                operations.iter().filter(|operation| operation.curated == curated).collect();
            group.sort_by_key(|operation| !operation.method.contains('.'));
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

    fn request(&mut self, operation: &'d Operation, site: &Site) -> Request {
        let entity = self.entity_record(operation.entity.as_deref());
        let filter_only = entity.is_some() && writes_by_filter_alone(operation);
        let mut request = Request {
            method: operation.method.clone(),
            path: site.path.clone(),
            aliases: self.aliases(operation, site),
            text: operation.text.clone(),
            takes_type_id: operation.method.contains(TYPE_ID),
            inputs: Vec::new(),
            roles: Vec::new(),
            entity,
            by_filter: filter_only || operation.description.by_filter && entity.is_some(),
            filter_only,
            custom: None,
            output: self.output(operation, entity, site),
            describes: operation.describes_fields,
            has_further_pages: operation.has_further_pages,
            vendor_page: operation.docs.clone(),
            counterparts: Vec::new(),
            description: operation.description.clone(),
        };
        self.add_params(operation, &mut request, site);
        let entity = entity.or_else(|| request.roles.iter().find_map(|role| role.kind.entity()));
        request.description.entity = entity.map(|id| self.model.records[id].path.catalog_name());
        let Method { effect, returns_rows, params, roles, filter, .. } = &mut request.description;
        if *effect == Effect::Write && !*returns_rows && params.contains(&roles.filter) {
            filter.needed.get_or_insert(true);
        }
        request
    }

    fn aliases(&mut self, operation: &Operation, site: &Site) -> Vec<Alias> {
        let is_usable = |method: &&str| !method.contains(char::is_control) && *method != site.place;
        let alias = |method: &str| {
            let path = method_path(method, site.path.classic, site.curated);
            let path =
                self.claim(Site { path, place: method.to_owned(), curated: site.curated }).path;
            Alias { method: method.to_owned(), path }
        };
        operation.aliases.iter().map(String::as_str).filter(is_usable).map(alias).collect()
    }

    fn add_params(&mut self, operation: &'d Operation, request: &mut Request, site: &Site) {
        let mut plain = operation.params.ordered_properties(site.path.classic);
        plain.retain(|param| !request.filter_only || param.key != "filter");
        describe_params(&mut request.description, &plain, request.by_filter);
        plain.retain(|param| param.constant.is_none());

        let mut taken: Vec<&str> = Vec::new();
        taken.extend(request.takes_type_id.then_some("entity_type_id"));
        taken.extend(request.by_filter.then_some(["by_filter", "filter"]).into_iter().flatten());
        plain.retain(|param| {
            let is_free = |kind: &RoleKind| !kind.methods().iter().any(|name| taken.contains(name));
            let Some(kind) = self.role(&param.schema, request.entity).filter(is_free) else {
                return true;
            };
            taken.extend(kind.methods());
            request.roles.push(RoleParam { key: param.key.clone(), kind });
            false
        });

        let is_fields = |param: &&Property| param.schema.role == Some(Role::Fields);
        let fields: Vec<_> = plain.iter().copied().filter(is_fields).collect();
        for Property { schema, .. } in &fields {
            self.entity_record(schema.entity.as_deref());
            self.read_pending();
            let key = schema.entity.as_ref().or(operation.entity.as_ref());
            if let Some(entity) = key.and_then(|key| self.schemas.get(key)) {
                self.share_enums(schema, &entity.schema);
            }
        }
        // `user.update` and its like take the entity's fields as their parameters.
        if site.path.classic
            && fields.is_empty()
            && [".add", ".update"].iter().any(|verb| request.method.ends_with(verb))
            && plain.iter().any(|param| param.key.starts_with("UF_"))
        {
            request.custom = Some(Form::ClassicCustom);
        }
        request.inputs = self.inputs(&operation.params, plain, site, &taken);
        self.read_pending();
        if let Some(entity) = request.entity {
            borrow_descriptions(&mut request.inputs, &self.model.records[entity]);
        }
        for param in fields {
            let input = request.inputs.iter().find(|input| input.key == param.key);
            if let Some(&Type::Builder(builder)) = input.map(|input| input.ty.element()) {
                let entity = self.entity_record(param.schema.entity.as_deref()).or(request.entity);
                self.bind_fields(builder, entity);
            }
        }
    }

    /// The parameter's role, unless it is better served by a plain setter.
    fn role(&mut self, param: &Schema, entity: Option<usize>) -> Option<RoleKind> {
        let role = param.role?;
        let entity = self.entity_record(param.entity.as_deref()).or(entity);
        match role {
            Role::Select => entity.map(RoleKind::Select),
            Role::Filter => entity.map(RoleKind::Filter),
            Role::Order => entity.map(RoleKind::Order),
            Role::Cursor => entity.map(RoleKind::Cursor),
            Role::Aggregate => entity.map(RoleKind::Aggregate),
            Role::Start => Some(RoleKind::Start),
            Role::Pagination if param.properties.is_empty() => {
                Some(RoleKind::Pagination(PAGINATION.into()))
            }
            Role::Pagination => {
                let known: Vec<_> =
                    PAGINATION.into_iter().filter(|key| param.property(key).is_some()).collect();
                (known.len() == param.properties.len()).then_some(RoleKind::Pagination(known))
            }
            Role::Fields => None,
        }
    }

    fn output(&mut self, operation: &'d Operation, entity: Option<usize>, site: &Site) -> Output {
        let Method { at, bare, returns_rows, .. } = &operation.description;
        let envelope = (!bare).then_some("result");
        let (mut holder, mut value) = (None, Some(&operation.body));
        for key in envelope.into_iter().chain(at.iter().map(String::as_str)) {
            holder = value.and_then(|value| match &value.reference {
                Some(key) => Some(&self.schemas.get(key)?.schema),
                None => Some(value),
            });
            value = holder.and_then(|holder| Some(&holder.property(key)?.schema));
        }
        let mut read_type = |schema: Option<&'d Schema>| {
            let site = &|| site.member("result", "output");
            schema.map_or(Type::Json, |schema| self.type_of(schema, site, Direction::Read))
        };
        match (operation.special_result, entity) {
            (Some(SpecialResult::Nothing), _) => Output::Nothing,
            (Some(SpecialResult::Aggregates), Some(entity)) => Output::Aggregates(entity),
            _ if *returns_rows => {
                let row = read_type(value.and_then(|rows| rows.element.as_deref()));
                let meta =
                    holder.zip(at.last()).and_then(|(holder, rows)| self.meta(holder, rows, site));
                Output::Page { row, meta }
            }
            _ => {
                let ty = read_type(value);
                let nullable = value.is_some_and(|value| value.nullable || value.optional);
                Output::Value { nullable: nullable && ty != Type::Json, ty }
            }
        }
    }

    /// The record of what `holder` has beside its `rows`.
    fn meta(&mut self, holder: &'d Schema, rows: &str, site: &Site) -> Option<usize> {
        let mut beside = holder.ordered_properties(site.path.classic);
        beside.retain(|property| property.key != rows);
        if beside.is_empty() {
            return None;
        }
        let site = self.claim(site.member("result", "meta"));
        let id = self.new_record(typed::plain_entity(), Text::default(), site.clone());
        self.model.records[id].fields = self.fields(&beside, &site);
        Some(id)
    }
}

/// Whether only a filter says which records a write touches. As a setter, it could be left out or be always true.
fn writes_by_filter_alone(Operation { method, classic, params, .. }: &Operation) -> bool {
    [".update", ".delete"].iter().any(|verb| method.ends_with(verb))
        && !classic
        && params.property("filter").is_some_and(|filter| filter.schema.role == Some(Role::Filter))
        && params.property("id").is_none()
}

/// Tells the runtime the parameters' order, which of them are constant, and which has which role.
fn describe_params(description: &mut Method, params: &[&Property], by_filter: bool) {
    let keys = params.iter().map(|param| param.key.as_str()).chain(by_filter.then_some("filter"));
    description.params = keys.map(str::to_owned).collect();
    if params.iter().any(|param| param.constant.is_some()) {
        let constant = |param: &&Property| Some((param.key.clone(), param.constant.clone()?));
        description.consts = params.iter().filter_map(constant).collect();
    }
    let mut roles = Roles::default();
    // Of two parameters with one role, the first plays it.
    for param in params.iter().rev() {
        param.schema.role.into_iter().for_each(|role| roles.set(role, param.key.clone()));
    }
    if roles != Roles::default() {
        description.roles = roles;
    }
}

fn site(operation: &Operation) -> Site {
    let (method, curated) = (operation.method.as_str(), operation.curated);
    let mut path = method_path(method, operation.classic, curated);
    if let Some(given) = operation.name.as_deref() {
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
