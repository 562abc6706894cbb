//! Joins what the portal has just said with the earlier snapshot.
//!
//! Only the portal's word that a thing is gone removes it. What merely cannot be read stays as it was.

use std::collections::{BTreeMap, BTreeSet};

use b24_codegen::document::crm::{Crm, CrmType, is_smart_process};
use serde_json::Value;

use super::{built_in::BUILT_IN, replies};
use crate::metadata::{reader::Gap, values};

/// What came of one metadata call. An outage is none of these: it fails the whole pull.
#[derive(Clone, Debug, Default)]
pub enum Answer {
    Given(Value),
    /// The portal has no such type.
    Gone,
    /// The portal is too old to have the method.
    NoMethod,
    /// The credential may not read it, for this reason.
    Refused(String),
    #[default]
    NotAsked,
}

impl Answer {
    pub fn value(&self) -> Option<&Value> {
        match self {
            Self::Given(value) => Some(value),
            _ => None,
        }
    }

    pub fn reason(&self) -> &str {
        match self {
            Self::Refused(reason) => reason,
            Self::Gone => "the portal says that there is no such thing",
            Self::NoMethod => "the portal lacks the method that tells",
            Self::Given(_) | Self::NotAsked => "the portal's reply is empty",
        }
    }
}

#[derive(Debug, Default)]
pub struct TypeAnswers {
    /// Its title, if the portal lists it as a smart process.
    pub listed: Option<String>,
    pub settings: Answer,
    pub fields: Answer,
    pub pipelines: Answer,
}

#[derive(Debug, Default)]
pub struct Answers {
    pub administrator: bool,
    pub statuses: Answer,
    pub types: BTreeMap<u32, TypeAnswers>,
}

pub fn merge(earlier: &Crm, answers: &Answers, gaps: &mut Vec<Gap>) -> Crm {
    let statuses = answers.statuses.value().filter(|rows| values::rows(rows).next().is_some());
    if statuses.is_none() {
        let kept = earlier.types.values().any(|old| !old.stages.is_empty());
        gaps.push(Gap::new("the stages", answers.statuses.reason(), kept));
    }
    let mut merger = Merger {
        administrator: answers.administrator,
        demoted: earlier.seen_by_administrator && !answers.administrator,
        statuses,
        gaps,
    };
    let types = answers
        .types
        .iter()
        .filter_map(|(&id, said)| Some((id, merger.crm_type(id, said, earlier.types.get(&id))?)));
    Crm {
        types: types.collect(),
        seen_by_administrator: earlier.seen_by_administrator || answers.administrator,
        names: earlier.names.clone(),
    }
}

struct Merger<'a> {
    administrator: bool,
    /// An administrator made the snapshot, and someone else pulls now.
    demoted: bool,
    statuses: Option<&'a Value>,
    gaps: &'a mut Vec<Gap>,
}

impl Merger<'_> {
    fn crm_type(&mut self, id: u32, said: &TypeAnswers, old: Option<&CrmType>) -> Option<CrmType> {
        let name = type_name(id, said.listed.as_ref().or(old.map(|old| &old.label)));
        let Some((fields, mut new)) =
            said.fields.value().and_then(|it| Some((it, replies::fields(it)?)))
        else {
            // A built-in type cannot be deleted, though an old portal may never have had it.
            let deletable =
                if is_smart_process(id) { said.listed.is_none() } else { old.is_none() };
            if deletable && matches!(said.fields, Answer::Gone)
                || old.is_none() && matches!(said.fields, Answer::NoMethod)
            {
                return None;
            }
            self.gaps.push(Gap::new(
                format!("the fields of {name}"),
                said.fields.reason(),
                old.is_some(),
            ));
            return old.cloned();
        };
        let none = CrmType::default();
        let old = old.unwrap_or(&none);
        if is_smart_process(id) {
            let settings = said.settings.value();
            let title = settings.and_then(replies::title).or_else(|| said.listed.clone());
            new.label = title.unwrap_or_else(|| old.label.clone());
            new.features = replies::features(settings, fields);
        }
        if self.demoted {
            self.keep_hidden_fields(&mut new, old, &name);
        }
        new.stages =
            self.statuses.map_or_else(|| old.stages.clone(), |rows| replies::stages(rows, id));
        if !matches!(said.pipelines, Answer::NotAsked) {
            self.pipelines(&mut new, old, &said.pipelines, &name);
        }
        if is_smart_process(id) && !new.features.contains("Stages") {
            new.stages.clear();
        }
        Some(new)
    }

    /// A field that is hidden from a user looks just like a deleted one.
    fn keep_hidden_fields(&mut self, new: &mut CrmType, old: &CrmType, name: &str) {
        for (code, field) in &old.fields {
            if !new.fields.contains_key(code) {
                let why = "it is deleted or hidden from this user, and only an administrator can tell which";
                self.gaps.push(Gap::new(format!("the field {code} of {name}"), why, true));
                new.fields.insert(code.clone(), field.clone());
            }
        }
    }

    /// The portal silently leaves out the pipelines that a user may not read, but not their stages.
    fn pipelines(&mut self, new: &mut CrmType, old: &CrmType, said: &Answer, name: &str) {
        let Some(listed) = said.value().and_then(replies::pipelines) else {
            let kept = !old.pipelines.is_empty();
            self.gaps.push(Gap::new(format!("the pipelines of {name}"), said.reason(), kept));
            new.pipelines.clone_from(&old.pipelines);
            return;
        };
        new.pipelines = listed;
        let is_listed = |new: &CrmType, id: i64| new.pipelines.iter().any(|one| one.id == id);
        let staged = new.stages.iter().filter_map(|stage| stage.pipeline);
        let hidden: BTreeSet<_> =
            staged.filter(|id| !self.administrator && !is_listed(new, *id)).collect();
        for &id in &hidden {
            let known = old.pipelines.iter().find(|one| one.id == id);
            let why = "it is hidden from this user";
            self.gaps.push(Gap::new(format!("pipeline {id} of {name}"), why, known.is_some()));
            new.pipelines.extend(known.cloned());
        }
        new.pipelines.sort_by_key(|pipeline| pipeline.id);
        let mut stages = std::mem::take(&mut new.stages);
        stages.retain(|stage| stage.pipeline.is_none_or(|id| is_listed(new, id)));
        new.stages = stages;
    }
}

fn type_name(id: u32, title: Option<&String>) -> String {
    match BUILT_IN.iter().find(|built_in| built_in.id == id) {
        Some(built_in) => built_in.plural.to_owned(),
        None => format!("smart process {id} ({})", title.map_or("", String::as_str)),
    }
}
