//! Gives Rust names to what has only a label, once and for good.

use std::collections::{HashMap, HashSet};

use b24_meta::Api;

use super::metadata::{Crm, CrmType, Names, Pins, is_smart_process, malformed};
use super::nameless::{Nameless, Rule};
use super::words::Case;
use crate::Error;
use crate::document::{Snapshot, SpecFile, ext, schema, specs};

/// What entities and handles have beside their fields, and the enums that share a module with those of
/// list fields.
const MEMBERS: [&str; 6] = ["fields", "is_null", "path", "unknown", "pipeline", "stage"];

/// What two names must differ in: `a_1` and `a1` would give their enums one name.
fn essence(name: &str, case: Case) -> String {
    match case {
        Case::Snake => name.replace('_', "").to_ascii_lowercase(),
        Case::Pascal => name.to_owned(),
    }
}

/// Adds a name for each item that has none. `reserved` holds essences.
fn pin(
    names: &mut Names,
    mut items: Vec<Nameless>,
    case: Case,
    rule: Rule,
    reserved: &HashSet<String>,
) {
    items.retain(|item| !names.contains_key(&item.key));
    items.sort_by(|a, b| a.key.cmp(&b.key));
    items.dedup_by(|a, b| a.key == b.key);
    let mut taken: HashSet<_> = names.values().map(|name| essence(name, case)).collect();
    let mut claims = HashMap::<_, usize>::new();
    for item in &items {
        *claims.entry(essence(&case.join(&item.words), case)).or_default() += 1;
    }
    // Of several with one label none gets the bare name, which would hide that there are others.
    let (alone, alike): (Vec<_>, Vec<_>) =
        items.iter().partition(|item| claims[&essence(&case.join(&item.words), case)] == 1);
    let bare = alone.into_iter().map(|item| (item, Some(case.join(&item.words))));
    for (item, bare) in bare.chain(alike.into_iter().map(|item| (item, None))) {
        let free = |name: &String| {
            let essence = essence(name, case);
            case.fits(name) && !reserved.contains(&essence) && taken.insert(essence)
        };
        let name = bare.into_iter().chain(item.distinct(case, rule)).find(free);
        names.extend(name.map(|name| (item.key.clone(), name)));
    }
}

fn essences(names: &[&str], case: Case) -> HashSet<String> {
    names.iter().map(|name| essence(name, case)).collect()
}

impl Crm {
    /// Names whatever has no name yet. `snapshot` tells which system fields the portal has.
    ///
    /// # Errors
    /// When the bundled specs cannot be read.
    pub fn pin_names(&mut self, snapshot: &Snapshot) -> Result<(), Error> {
        self.pin_by(Rule::WholeWords, snapshot)
    }

    /// The snapshot's metadata, with a pin for every name that its client has, so that a pull renames none.
    ///
    /// # Errors
    /// When the metadata is malformed, or the bundled specs cannot be read.
    pub fn with_all_names(snapshot: &Snapshot) -> Result<Option<Self>, Error> {
        let mut crm = Self::from_snapshot(snapshot)?;
        crm.iter_mut().try_for_each(|crm| crm.pin_by(Rule::Unpinned, snapshot))?;
        Ok(crm)
    }

    fn pin_by(&mut self, rule: Rule, snapshot: &Snapshot) -> Result<(), Error> {
        self.pin_modules(rule);
        let mut reserved = None;
        for (id, crm_type) in &self.types {
            let pins = self.names.entry(*id).or_default();
            pin_variants(pins, crm_type, rule);
            if crm_type.fields.keys().all(|code| pins.fields.contains_key(code)) {
                continue;
            }
            let reserved = match &mut reserved {
                Some(reserved) => reserved,
                None => reserved.insert(system_names(snapshot)?),
            };
            let fields = crm_type.fields.iter();
            let fields =
                fields.map(|(code, field)| Nameless::new(code, &field.label, "")).collect();
            pin(&mut pins.fields, fields, Case::Snake, rule, reserved);
        }
        self.names.retain(|_, pins| *pins != Pins::default());
        Ok(())
    }

    fn modules(&self) -> Names {
        let named = self.names.iter().filter_map(|(id, pins)| Some((id, pins.module.clone()?)));
        named.map(|(id, module)| (id.to_string(), module)).collect()
    }

    fn pin_modules(&mut self, rule: Rule) {
        let mut modules = self.modules();
        let smart = || self.types.iter().filter(|(id, _)| is_smart_process(**id));
        let items = smart().map(|(id, smart)| Nameless::new(id, &smart.label, "process")).collect();
        pin(&mut modules, items, Case::Snake, rule, &HashSet::new());
        for (id, _) in smart() {
            self.names.entry(*id).or_default().module = modules.remove(&id.to_string());
        }
    }

    /// People edit pins, and merge branches that each added some.
    pub(super) fn check_names(&self) -> Result<(), Error> {
        check(&self.modules(), "crm.names", Case::Snake, &[])?;
        for (id, pins) in &self.names {
            let place = |part: &str| format!("crm.names.{id}.{part}");
            check(&pins.fields, &place("fields"), Case::Snake, &MEMBERS)?;
            check(&pins.pipelines, &place("pipelines"), Case::Pascal, &[])?;
            check(&pins.stages, &place("stages"), Case::Pascal, &[])?;
            for (code, options) in &pins.options {
                check(options, &place(&format!("options.{code}")), Case::Pascal, &[])?;
            }
        }
        Ok(())
    }
}

fn pin_variants(pins: &mut Pins, crm_type: &CrmType, rule: Rule) {
    let reserved = HashSet::new();
    for (code, field) in crm_type.fields.iter().filter(|(_, field)| !field.options.is_empty()) {
        let options = field.options.iter();
        let options = options.map(|option| Nameless::new(option.id, &option.label, "option"));
        let names = pins.options.entry(code.clone()).or_default();
        pin(names, options.collect(), Case::Pascal, rule, &reserved);
    }
    let pipelines = crm_type.pipelines.iter();
    let pipelines = pipelines.map(|one| Nameless::new(one.id, &one.label, "pipeline"));
    pin(&mut pins.pipelines, pipelines.collect(), Case::Pascal, rule, &reserved);

    // Every pipeline starts with the same stages, so all but the default one lend theirs its name.
    let stages = crm_type.stages.iter().map(|stage| {
        let mut item = Nameless::new(&stage.id, &stage.label, "stage");
        let pipeline = crm_type.pipelines.iter().find(|one| Some(one.id) == stage.pipeline);
        let other = pipeline.filter(|pipeline| !pipeline.default);
        item.words.splice(0..0, other.map(|other| pins.pipelines[&other.id.to_string()].clone()));
        item
    });
    let stages = stages.collect();
    pin(&mut pins.stages, stages, Case::Pascal, rule, &reserved);
}

/// The essence of every system field that any CRM type has on either API, and of [`MEMBERS`].
///
/// A type's next system field is most likely one that another type has already.
fn system_names(snapshot: &Snapshot) -> Result<HashSet<String>, Error> {
    let mut names = essences(&MEMBERS, Case::Snake);
    let mut add = |key: &str| {
        if !key.starts_with("UF_") {
            names.insert(essence(key, Case::Snake));
        }
    };
    for api in [Api::V3, Api::V2] {
        let known = specs::expand(&SpecFile::bundled(), api, Some(&["crm".to_owned()]))?;
        let items = known.schemas.values().filter(|item| item.get(ext::CUSTOM).is_some());
        items.flat_map(schema::properties).for_each(|(key, _)| add(key));
    }
    let schemas = snapshot.document.iter().filter_map(|it| it["components"]["schemas"].as_object());
    let declared = schemas.flatten().filter(|(key, _)| key.split('.').any(|part| part == "crm"));
    declared.flat_map(|(_, item)| schema::properties(item)).for_each(|(key, _)| add(key));
    let answers = snapshot.fields.iter().filter(|(prefix, _)| prefix.starts_with("crm."));
    let rows = answers.filter_map(|(_, rows)| rows.as_array()).flatten();
    rows.filter_map(|row| row["name"].as_str()).for_each(add);
    Ok(names)
}

fn check(names: &Names, place: &str, case: Case, reserved: &[&str]) -> Result<(), Error> {
    let reserved = essences(reserved, case);
    let mut owners = HashMap::new();
    for (key, name) in names {
        let essence = essence(name, case);
        let fault = if !case.fits(name) || reserved.contains(&essence) {
            let style = if case == Case::Snake { "snake_case" } else { "PascalCase" };
            format!("is reserved, or is not an ASCII name in {style}")
        } else if let Some(other) = owners.insert(essence, key) {
            format!("clashes with the name of {other}")
        } else {
            continue;
        };
        return Err(malformed(
            place,
            format_args!("{key} is named `{name}`, which {fault}; choose another name"),
        ));
    }
    Ok(())
}
