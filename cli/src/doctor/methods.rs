//! Which API will answer each generated method, and which scopes that takes.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use b24_codegen::model::{Record, Request};
use serde_json::Value;

use super::{report::Item, subject::Subject};
use crate::snapshot;

pub const V3: &str = "REST 3.0 available";

#[derive(Clone, Copy, PartialEq)]
enum Route {
    /// By the API that it belongs to.
    Direct,
    FallsBack,
    Missing,
}

pub struct Methods<'a> {
    subject: &'a Subject,
    served: usize,
    routes: Vec<(&'a Request, Route)>,
    /// By classic method.
    classic_scopes: HashMap<&'a str, &'a str>,
}

fn scope(request: &Request) -> Option<&str> {
    request.description.scope.as_deref()
}

/// The classic method that lists the record.
fn classic_list(record: &Record) -> Option<&str> {
    Some(&record.description.fallback.as_ref()?.list.as_ref()?.method)
}

/// `/crm.smartprocess1038.list` as the methods for any smart process name it.
fn template(method: &str) -> String {
    let rest = method
        .strip_prefix("crm.smartprocess")
        .map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
    rest.map(|rest| format!("crm.smartprocess{{entityTypeId}}{rest}")).unwrap_or_default()
}

impl<'a> Methods<'a> {
    pub fn new(subject: &'a Subject, document: Option<&Value>) -> Self {
        let served: BTreeSet<_> =
            snapshot::paths(document).map(|(path, _)| path.trim_start_matches('/')).collect();
        let numbered = served.iter().filter(|method| method.contains(|c: char| c.is_ascii_digit()));
        let templates: BTreeSet<_> = numbered.map(|method| template(method)).collect();
        let route = |request: &'a Request| {
            let mut names =
                [&request.method].into_iter().chain(request.aliases.iter().map(|it| &it.method));
            if request.path.classic
                || names.any(|name| served.contains(&**name) || templates.contains(name))
            {
                Route::Direct
            } else if request.description.fallback.is_some() {
                Route::FallsBack
            } else {
                Route::Missing
            }
        };
        // With CRM on 3.0 and no smart process, nothing can be said of the methods for any one.
        let is_moot = |request: &Request| {
            request.takes_type_id
                && served.contains("crm.deal.list")
                && !templates.contains(&request.method)
        };
        let requests = subject.generated.requests.iter().filter(|request| !is_moot(request));
        let classic = subject.bundled.requests.iter().filter(|request| request.path.classic);
        Self {
            subject,
            served: served.len(),
            routes: requests.map(|request| (request, route(request))).collect(),
            classic_scopes: classic
                .filter_map(|it| Some((it.method.as_str(), scope(it)?)))
                .collect(),
        }
    }

    fn going(&self, route: Route) -> Vec<&str> {
        self.routes
            .iter()
            .filter(|(_, its)| *its == route)
            .map(|(request, _)| &*request.method)
            .collect()
    }

    pub fn routes(&self) -> Vec<Item> {
        const EXIST: &str = "every 3.0 method can be answered";
        const DIRECT: &str = "no call falls back";
        let (missing, falling) = (self.going(Route::Missing), self.going(Route::FallsBack));
        let update = "nothing, unless you need 3.0: a self-hosted portal gets it with an update";
        let v3 = match self.served {
            0 => Item::fail(V3, "the portal has only the classic API", update),
            count => Item::pass(V3, format_args!("{count} methods")),
        };
        let exist = if missing.is_empty() {
            Item::pass(EXIST, "by the portal, or through the classic API")
        } else {
            let cure = "generate from this portal's own snapshot, or leave them out with --only";
            Item::fail(EXIST, format_args!("the portal lacks {}", missing.len()), cure)
                .about(missing)
        };
        let direct = if falling.is_empty() {
            Item::pass(DIRECT, "except for filters and writes that 3.0 lacks")
        } else {
            let cure =
                "nothing is broken; `ClientBuilder::pin(Api::V2)` saves the first attempt on 3.0";
            Item::fail(DIRECT, format_args!("{} go to the classic API", falling.len()), cure)
                .about(falling)
        };
        vec![v3.advice(), exist.required(self.subject.is_chosen()), direct.advice()]
    }

    /// The scope of the classic method that stands in for the request.
    fn fallback_scope(&self, request: &'a Request) -> Option<&'a str> {
        let entity = request.entity.map(|id| &self.subject.generated.records[id]);
        let method = request
            .description
            .fallback
            .as_ref()?
            .method
            .as_deref()
            .or_else(|| classic_list(entity?));
        let method = method.unwrap_or(&request.method);
        // `specs/` does not describe every classic method, but a family shares its scope.
        let family = std::iter::successors(Some(method), |name| Some(name.rsplit_once('.')?.0));
        let mut known = family.filter_map(|name| {
            self.classic_scopes
                .get(name)
                .or_else(|| self.classic_scopes.get(&*format!("{name}.get")))
        });
        known.next().copied().or(scope(request))
    }

    /// The scopes of the classic methods that fill in the relations of the request's entity.
    fn relation_scopes(&self, request: &'a Request) -> impl Iterator<Item = &'a str> {
        let records = &self.subject.generated.records;
        let fields = request.selected_row().into_iter().flat_map(|id| &records[id].fields);
        let related = fields.filter_map(|field| classic_list(&records[field.ty.relation()?.0]));
        related.filter_map(|method| self.classic_scopes.get(method).copied())
    }

    pub fn scopes(&self, granted: &BTreeSet<String>) -> Vec<Item> {
        let mut always = BTreeMap::<_, BTreeSet<_>>::new();
        let mut at_times = always.clone();
        for &(request, route) in &self.routes {
            let (needed, useful): (_, Vec<_>) = match route {
                Route::Direct => {
                    (scope(request), self.fallback_scope(request).into_iter().collect())
                }
                Route::FallsBack => {
                    (self.fallback_scope(request), self.relation_scopes(request).collect())
                }
                Route::Missing => continue,
            };
            for (all, scope) in needed
                .map(|it| (true, it))
                .into_iter()
                .chain(useful.into_iter().map(|it| (false, it)))
            {
                let users = if all { &mut always } else { &mut at_times };
                users.entry(scope).or_default().insert(&*request.method);
            }
        }
        at_times.retain(|scope, _| !always.contains_key(scope));
        let item = |scope: &str, methods: BTreeSet<&str>, need: &str| {
            // The narrower scopes of users hide some fields, and grant the same methods.
            let narrower = scope == "user"
                && (granted.contains("user_basic") || granted.contains("user_brief"));
            let name = format!("scope {scope}");
            if granted.contains(scope) || narrower {
                return Item::pass(name, format_args!("granted, for {} methods", methods.len()));
            }
            let cure = format!(
                "add `{scope}` to the webhook's permissions, or leave its methods out with --only"
            );
            Item::fail(name, format_args!("not granted, and {need}"), cure).about(methods)
        };
        let required = always.into_iter().map(|(scope, methods)| {
            item(scope, methods, "needed by").required(self.subject.is_chosen())
        });
        let need = "needed by some filters, writes and relations of";
        required
            .chain(at_times.into_iter().map(|(scope, methods)| item(scope, methods, need).advice()))
            .collect()
    }
}
