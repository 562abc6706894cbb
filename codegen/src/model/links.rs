//! Ties between finished items: what may be passed for what, and which requests do one job.

use std::collections::{HashMap, HashSet};

use super::{Builder, Input, Model, Output, Record, Request, Type};

pub(super) fn add(model: &mut Model) {
    link_counterparts(model);
    link_cursors(model);
    link_updates(model);
}

/// Whether a record that was read can be sent where the builder is wanted.
pub(super) fn can_stand_for(record: &Record, builder: &Builder) -> bool {
    // A file is read as a link and sent as content, so neither it nor what may hold one can go back.
    builder.inputs.iter().all(|input| {
        let is_read =
            || record.fields.iter().any(|field| field.key == input.field && field.is_read());
        !matches!(input.ty.element(), Type::Upload | Type::Builder(_))
            && (!input.required || is_read())
    })
}

/// Pairs each classic request with its successor, or else with the 3.0 request of its name.
fn link_counterparts(model: &mut Model) {
    let requests = || model.requests.iter().enumerate();
    let modern: HashMap<_, _> = requests()
        .filter(|(_, request)| !request.path.classic)
        .map(|(id, request)| (&request.method, id))
        .collect();
    let pair = |(id, request): (usize, &Request)| {
        Some((id, *modern.get(request.description.successor.as_ref().unwrap_or(&request.method))?))
    };
    let pairs: Vec<_> =
        requests().filter(|(_, request)| request.path.classic).filter_map(pair).collect();
    for (one, other) in pairs.into_iter().flat_map(|(old, new)| [(old, new), (new, old)]) {
        let path = model.requests[other].path.clone();
        model.requests[one].counterparts.push(path);
    }
}

/// Lets the cursor of a reply go back in its request. A portal describes the two with separate schemas.
fn link_cursors(model: &mut Model) {
    let mut links = Vec::new();
    for request in &model.requests {
        let (Output::Page { meta: Some(reply), .. }
        | Output::Value { ty: Type::Record(reply), .. }) = request.output
        else {
            continue;
        };
        for field in model.records[reply].fields.iter().filter(|field| is_cursor(&field.key)) {
            let Type::Record(record) = field.ty else { continue };
            let inputs = all_inputs(model, &request.inputs).into_iter();
            links.extend(
                inputs
                    .filter(|input| is_cursor(&input.key))
                    .map(|input| (record, input.ty.clone())),
            );
        }
    }
    for (id, wanted) in links {
        let record = &mut model.records[id];
        match wanted {
            Type::Json => record.goes_back_as_json = true,
            Type::Builder(builder) => {
                let builder = &mut model.builders[builder];
                // A cursor that lost a part on its way back would skip or repeat rows.
                let is_whole = record
                    .fields
                    .iter()
                    .all(|field| builder.inputs.iter().any(|input| input.field == field.key));
                if is_whole && can_stand_for(record, builder) && !builder.records.contains(&id) {
                    builder.records.push(id);
                }
            }
            _ => {}
        }
    }
}

fn is_cursor(key: &str) -> bool {
    key.to_ascii_lowercase().ends_with("cursor")
}

/// These inputs, and those of their builders at any depth.
pub(super) fn all_inputs<'m>(model: &'m Model, inputs: &'m [Input]) -> Vec<&'m Input> {
    let (mut all, mut seen) = (Vec::from_iter(inputs), HashSet::new());
    let mut next = 0;
    while let Some(input) = all.get(next) {
        if let Type::Builder(id) = *input.ty.element()
            && seen.insert(id)
        {
            all.extend(&model.builders[id].inputs);
        }
        next += 1;
    }
    all
}

/// Lets the fields of an `add` serve the `update` beside it.
fn link_updates(model: &mut Model) {
    let fields = |name: &'static str| {
        model.requests.iter().filter(move |request| request.path.name == name).filter_map(
            |request| {
                let input = request
                    .inputs
                    .iter()
                    .find(|input| input.key == request.description.roles.fields)?;
                let Type::Builder(builder) = input.ty else { return None };
                Some(((request.path.classic, &request.path.modules), builder))
            },
        )
    };
    let adds: HashMap<_, _> = fields("Add").collect();
    let pairs =
        fields("Update").filter_map(|(resource, update)| Some((*adds.get(&resource)?, update)));
    let pairs: Vec<_> =
        pairs.filter(|&(add, update)| add != update && converts(model, add, update)).collect();
    for (add, update) in pairs {
        model.builders[update].added.get_or_insert(add);
    }
}

/// Whether what the two builders share is written alike, and the first has all that the second requires.
fn converts(model: &Model, from: usize, to: usize) -> bool {
    let (from, to) = (&model.builders[from], &model.builders[to]);
    let given: HashMap<_, _> = from.inputs.iter().map(|input| (&input.field, input)).collect();
    let fits = |input: &Input| match given.get(&input.field) {
        Some(given) => {
            is_written_alike(model, given, input, 0) && (given.required || !input.required)
        }
        None => !input.required,
    };
    from.custom == to.custom && to.inputs.iter().all(fits)
}

fn is_written_alike(model: &Model, one: &Input, other: &Input, depth: usize) -> bool {
    /// Builders may hold themselves, and real ones nest far less than this.
    const MAX_DEPTH: usize = 4;
    let (mut left, mut right) = (&one.ty, &other.ty);
    while let (Type::List(a), Type::List(b)) | (Type::Map(a), Type::Map(b)) = (left, right) {
        (left, right) = (a, b);
    }
    let is_same_type = match (left, right) {
        _ if left == right => true,
        (&Type::Enum(a), &Type::Enum(b)) => model.enums[a].integer == model.enums[b].integer,
        (&Type::Builder(a), &Type::Builder(b)) if depth < MAX_DEPTH => {
            let (a, b) = (&model.builders[a].inputs, &model.builders[b].inputs);
            a.len() == b.len()
                && a.iter().zip(b).all(|(a, b)| is_written_alike(model, a, b, depth + 1))
        }
        _ => false,
    };
    is_same_type && one.key == other.key && one.form == other.form
}
