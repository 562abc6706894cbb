//! The cargo features of a generated crate, and the units that each compiles.
//!
//! A resource's feature, such as `crm-deal`, has its requests on both APIs and the types that they lead to. A module's
//! feature, such as `crm`, has its resources, all its types, and the modules that they name.

use std::collections::{BTreeMap, BTreeSet};

use super::unit::{Contents, Unit};
use crate::model::Part;
use crate::names;

/// The feature that has everything.
pub(crate) const FULL: &str = "full";
/// The feature that has the whole catalog and no types, for `b24gen`.
const CATALOG: &str = "__catalog";

type Names = BTreeSet<String>;

#[derive(Default)]
pub(super) struct Features {
    /// Each feature, with those that it turns on.
    pub table: BTreeMap<String, Names>,
    /// The resources that need each unit.
    users: BTreeMap<Unit, Names>,
}

impl Features {
    /// `needs` has every unit, with those whose types it names.
    pub(super) fn new(needs: &BTreeMap<Unit, BTreeSet<Unit>>) -> Self {
        let is_resource = |unit: &&Unit| unit.part == Part::Requests;
        let divided: BTreeSet<_> = needs
            .keys()
            .filter(|unit| is_resource(unit) && unit.contents != Contents::Requests)
            .map(|unit| &unit.module)
            .collect();
        let mut features = Self::default();
        for (unit, needed) in needs {
            features.imply(FULL, &unit.module);
            needed.iter().for_each(|other| features.imply(&unit.module, &other.module));
        }
        for resource in needs.keys().filter(is_resource) {
            let module = &resource.module;
            let name = match &resource.contents {
                Contents::Submodule(name) => format!("{module}-{}", names::bare(name)),
                _ if divided.contains(module) => format!("{module}-core"),
                _ => module.clone(),
            };
            features.imply(module, &name);
            let mut reached = vec![resource];
            while let Some(unit) = reached.pop() {
                if features.users.entry(unit.clone()).or_default().insert(name.clone()) {
                    reached.extend(needs.get(unit).into_iter().flatten());
                }
            }
        }
        features.table.entry(FULL.to_owned()).or_default();
        features.table.entry(CATALOG.to_owned()).or_default();
        features
    }

    fn imply(&mut self, feature: &str, implied: &str) {
        self.table.entry(implied.to_owned()).or_default();
        let others = self.table.entry(feature.to_owned()).or_default();
        others.extend((feature != implied).then(|| implied.to_owned()));
    }

    /// The features of which any one compiles the unit.
    pub(super) fn of_unit(&self, unit: &Unit) -> Names {
        with_module(self.users.get(unit).cloned().unwrap_or_default(), &unit.module)
    }

    /// The features of which any one includes the module's catalog. It comes whole, since text costs no build time and the
    /// fallback looks up methods that no type names.
    pub(super) fn of_catalog(&self, module: &str) -> Names {
        let users = self.users.iter().filter(|(unit, _)| unit.module == module);
        let mut names = with_module(users.flat_map(|(_, names)| names).cloned().collect(), module);
        names.insert(CATALOG.to_owned());
        names
    }
}

/// `names` with the module's own feature, unless that turns on one of them.
fn with_module(mut names: Names, module: &str) -> Names {
    if !names.iter().any(|name| name.split('-').next() == Some(module)) {
        names.insert(module.to_owned());
    }
    names
}
