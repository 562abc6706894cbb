//! What differs between two generated clients.

mod surface;

use std::{
    collections::{HashMap, HashSet},
    fmt,
};

use b24_codegen::model::Model;
use serde::Serialize;
use serde_json::{Value, json};

use self::surface::{Fact, Item, Kind};
use crate::failure::{Failure, Result};

/// The version of the JSON form.
const VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Action {
    Added,
    Removed,
    Changed,
}

#[derive(Serialize)]
pub struct Change {
    action: Action,
    kind: Kind,
    /// Whether code that was written or built for the old client stops compiling or working.
    pub breaking: bool,
    wire: String,
    /// The old path, unless the item is new.
    rust: String,
    details: Vec<String>,
    /// The Rust path of the record and the key of the field that it is about.
    #[serde(skip)]
    field: Option<(String, String)>,
}

/// The changes, the breaking ones first.
pub struct Diff(pub Vec<Change>);

impl Diff {
    pub fn between(old: &Model, new: &Model) -> Self {
        let mut changes = Vec::new();
        compare(&surface::items(old), &surface::items(new), None, &mut changes);
        drop_echoes(&mut changes);
        changes.sort_by(|a, b| (!a.breaking, a.kind, &a.rust).cmp(&(!b.breaking, b.kind, &b.rust)));
        Self(changes)
    }

    fn breaking(&self) -> usize {
        self.0.iter().filter(|change| change.breaking).count()
    }

    /// Fails if a change breaks code.
    pub fn verdict(&self) -> Result {
        if self.breaking() == 0 { Ok(()) } else { Err(Failure::new("there are breaking changes")) }
    }

    fn summary(&self) -> String {
        match self.0.len() {
            0 => "no changes".to_owned(),
            all => format!("{} breaking, {} compatible", self.breaking(), all - self.breaking()),
        }
    }

    pub fn to_json(&self) -> Value {
        json!({ "version": VERSION, "breaking": self.breaking(), "changes": self.0 })
    }

    pub fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for group in self.0.chunk_by(|a, b| a.breaking == b.breaking) {
            lines.push(if group[0].breaking { "Breaking:" } else { "Compatible:" }.to_owned());
            lines.extend(group.iter().map(|change| format!("  {change}")));
        }
        lines.push(self.summary());
        lines
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = format!("{:?} {:?}", self.action, self.kind).to_lowercase();
        write!(f, "{what} {} ({})", self.rust, self.wire)?;
        if self.details.is_empty() { Ok(()) } else { write!(f, ": {}", self.details.join("; ")) }
    }
}

fn compare(old: &[Item], new: &[Item], owner: Option<&Item>, changes: &mut Vec<Change>) {
    let (pairs, removed, added) = pair(old, new, owner.is_none());
    for item in removed {
        changes.push(change(Action::Removed, item, owner, true, Vec::new()));
    }
    for item in added {
        changes.push(change(Action::Added, item, owner, item.required, Vec::new()));
    }
    for (old, new) in pairs {
        let differences = differences(old, new);
        if !differences.is_empty() {
            let breaking = differences.iter().any(|(breaks, _)| *breaks);
            let details = differences.into_iter().map(|(_, detail)| detail).collect();
            changes.push(change(Action::Changed, old, owner, breaking, details));
        }
        compare(&old.members, &new.members, Some(old), changes);
    }
}

type Paired<'a> = (Vec<(&'a Item, &'a Item)>, Vec<&'a Item>, Vec<&'a Item>);

/// The items that are on both sides, those that are only old and those that are only new.
///
/// A schema's key never reaches the wire, so types that keep their Rust path are the same type.
/// Anything else is the same only if the portal calls it the same.
fn pair<'a>(old: &'a [Item], new: &'a [Item], top_level: bool) -> Paired<'a> {
    let by_path =
        |item: &'a Item| (top_level && item.kind == Kind::Type).then(|| item.rust.clone());
    let by_wire = |item: &'a Item| {
        // A method of each API, or a record and its builder, may have one name.
        let tree: Vec<_> =
            item.rust.split("::").take_while(|it| matches!(*it, "v2" | "input")).collect();
        Some(format!("{:?} {tree:?} {}", item.kind, item.wire))
    };
    let (mut old, mut new): (Vec<_>, Vec<_>) =
        (old.iter().collect(), new.iter().map(Some).collect());
    let mut pairs = Vec::new();
    for key in [&by_path as &dyn Fn(&'a Item) -> Option<String>, &by_wire] {
        let places = new.iter().enumerate().filter_map(|(at, item)| Some((key((*item)?)?, at)));
        let places: HashMap<_, _> = places.collect();
        old.retain(|item| {
            let twin = key(item).and_then(|key| new[*places.get(&key)?].take());
            pairs.extend(twin.map(|twin| (*item, twin)));
            twin.is_none()
        });
    }
    (pairs, old, new.into_iter().flatten().collect())
}

fn change(
    action: Action,
    item: &Item,
    owner: Option<&Item>,
    breaking: bool,
    details: Vec<String>,
) -> Change {
    let (wire, rust) = match owner {
        Some(owner) => {
            (format!("{}/{}", owner.wire, item.wire), format!("{}::{}", owner.rust, item.rust))
        }
        None => (item.wire.clone(), item.rust.clone()),
    };
    let own = owner
        .filter(|_| item.kind == Kind::Field)
        .map(|owner| (owner.rust.clone(), item.wire.clone()));
    let field = own.or_else(|| item.writes.clone().filter(|_| !item.required));
    Change { action, kind: item.kind, breaking, wire, rust, details, field }
}

/// Each difference, and whether it breaks.
fn differences(old: &Item, new: &Item) -> Vec<(bool, String)> {
    let mut found = Vec::new();
    if old.rust != new.rust {
        found.push((true, format!("renamed to {}", new.rust)));
    }
    let shown = |text: &str| if text.is_empty() { "none".to_owned() } else { text.to_owned() };
    for fact in &old.facts {
        let (Fact::Exact(name, was) | Fact::Note(name, was)) = fact else { continue };
        let now = new.facts.iter().find_map(|fact| match fact {
            Fact::Exact(other, now) | Fact::Note(other, now) if other == name => Some(now),
            _ => None,
        });
        if let Some(now) = now.filter(|now| *now != was) {
            found.push((
                matches!(fact, Fact::Exact(..)),
                format!("{name} {} -> {}", shown(was), shown(now)),
            ));
        }
    }
    found.extend(only_in(old, new).map(|ability| (true, format!("loses {ability}"))));
    found.extend(only_in(new, old).map(|ability| (false, format!("gains {ability}"))));
    found
}

/// The abilities that `item` has and `other` lacks.
fn only_in<'a>(item: &'a Item, other: &'a Item) -> impl Iterator<Item = &'a String> {
    fn abilities(item: &Item) -> impl Iterator<Item = &String> {
        item.facts
            .iter()
            .filter_map(|fact| if let Fact::Ability(name) = fact { Some(name) } else { None })
    }
    abilities(item).filter(|name| abilities(other).all(|own| own != *name))
}

/// What happens to a field happens to each of its setters too, and is said once.
fn drop_echoes(changes: &mut Vec<Change>) {
    let said = |change: &Change| {
        let details = change.details.iter().cloned().map(Some).chain([None]);
        details.map(|detail| (change.action, change.field.clone(), detail)).collect::<Vec<_>>()
    };
    let of_fields: HashSet<_> =
        changes.iter().filter(|it| it.kind == Kind::Field).flat_map(said).collect();
    changes.retain(|it| {
        it.kind != Kind::Input || !said(it).iter().all(|part| of_fields.contains(part))
    });
}
