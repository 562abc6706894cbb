//! Asks a live portal about its CRM.
//!
//! It uses only classic methods that need no more than read access, so it works without REST 3.0 and
//! without an administrator.

mod built_in;
mod merge;
mod replies;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use b24::{Api, ErrorKind};
use b24_codegen::document::crm::{Crm, is_smart_process};
use serde_json::{Value, json};

use self::{
    built_in::BUILT_IN,
    merge::{Answer, Answers, TypeAnswers},
};
use super::reader::{Gap, Reader, is_lasting};
use crate::{failure::Result, metadata::values::flag};

const WHAT: &str = "CRM metadata";

/// The portal's CRM, with what cannot be read taken from `earlier`. `None` if nothing is known.
pub async fn read(
    reader: &Reader<'_>,
    earlier: Option<Crm>,
    gaps: &mut Vec<Gap>,
) -> Result<Option<Crm>> {
    let knew_some = earlier.as_ref().is_some_and(|crm| !crm.types.is_empty());
    let known = earlier.clone().unwrap_or_default();
    let mut found = Vec::new();
    let reason = match ask(reader, &known, &mut found).await {
        Ok(answers) => {
            let mut fields = answers.types.values().map(|said| &said.fields);
            if fields.clone().any(|fields| fields.value().is_some()) {
                gaps.append(&mut found);
                return Ok(Some(merge::merge(&known, &answers, gaps)));
            }
            fields.next().map(Answer::reason).unwrap_or_default().to_owned()
        }
        Err(error) if is_lasting(&error) => error.to_string(),
        Err(error) => return Err(error.into()),
    };
    gaps.push(Gap::new("the CRM's custom fields, stages and smart processes", reason, knew_some));
    Ok(earlier)
}

async fn ask(reader: &Reader<'_>, earlier: &Crm, gaps: &mut Vec<Gap>) -> b24::Result<Answers> {
    reader.announce(WHAT, 2);
    let listing = reader.one(Api::V2, "crm.enum.ownertype", &json!({})).await;
    let listed = match listing {
        Ok(listing) => replies::smart_processes(&listing),
        Err(error) if error.kind() == ErrorKind::InsufficientScope || !is_lasting(&error) => {
            return Err(error);
        }
        Err(error) => {
            gaps.push(Gap::new("the list of smart processes", error, false));
            BTreeMap::new()
        }
    };
    // Those that the list no longer has are asked for too: only "not found" proves a deletion.
    let ids =
        BUILT_IN.iter().map(|it| it.id).chain(earlier.types.keys().chain(listed.keys()).copied());
    let blank =
        |id| (id, TypeAnswers { listed: listed.get(&id).cloned(), ..TypeAnswers::default() });
    let mut types: BTreeMap<_, _> = ids.map(blank).collect();
    let mut profile = Answer::NotAsked;
    let mut questions = vec![(("profile".to_owned(), json!({})), &mut profile)];
    for (&id, said) in &mut types {
        let of_type = |method: &str| (method.to_owned(), json!({ "entityTypeId": id }));
        questions.push((of_type("crm.item.fields"), &mut said.fields));
        if is_smart_process(id) {
            questions.push((of_type("crm.type.getByEntityTypeId"), &mut said.settings));
        }
        if is_smart_process(id) || BUILT_IN.iter().any(|it| it.id == id && it.has_pipelines) {
            questions.push((of_type("crm.category.list"), &mut said.pipelines));
        }
    }
    fill(reader, questions).await?;
    ask_own_methods(reader, &mut types).await?;
    Ok(Answers {
        administrator: profile.value().is_some_and(|profile| flag(&profile["ADMIN"])),
        statuses: answer(reader.rows("crm.status.list").await)?,
        types,
    })
}

async fn ask_own_methods(
    reader: &Reader<'_>,
    types: &mut BTreeMap<u32, TypeAnswers>,
) -> b24::Result<()> {
    let lacking = types.iter_mut().filter(|(_, said)| matches!(said.fields, Answer::NoMethod));
    let questions = lacking.filter_map(|(id, said)| {
        let method = BUILT_IN.iter().find(|it| it.id == *id)?.own_method?;
        Some(((method.to_owned(), json!({})), &mut said.fields))
    });
    fill(reader, questions.collect()).await
}

/// Makes each call, and puts what comes of it in the place beside it.
async fn fill(
    reader: &Reader<'_>,
    questions: Vec<((String, Value), &mut Answer)>,
) -> b24::Result<()> {
    let (calls, places): (Vec<_>, Vec<_>) = questions.into_iter().unzip();
    reader.announce(WHAT, calls.len());
    for (outcome, place) in reader.all(Api::V2, &calls).await?.into_iter().zip(places) {
        *place = answer(outcome)?;
    }
    Ok(())
}

fn answer(outcome: b24::Result<Value>) -> b24::Result<Answer> {
    match outcome {
        Ok(value) => Ok(Answer::Given(value)),
        Err(error) => match error.kind() {
            ErrorKind::NotFound => Ok(Answer::Gone),
            ErrorKind::MethodNotFound => Ok(Answer::NoMethod),
            _ if is_lasting(&error) => Ok(Answer::Refused(error.to_string())),
            _ => Err(error),
        },
    }
}
