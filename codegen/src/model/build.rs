//! From the expanded document to the model.

use std::collections::{BTreeSet, HashSet};

use super::context::{Context, Direction};
use super::{Input, Model, Type, catalog, links, only};
use crate::document::Document;
use crate::typed::{self, Operation};
use crate::{Error, Warning};

/// Builds the model of the methods that `patterns` match, or of everything if there are none.
///
/// # Errors
/// When a pattern matches no method.
pub fn build(document: Document, patterns: &[String]) -> Result<Model, Error> {
    let Document { openapi, mut warnings } = document;
    let is_wanted = |name: &str| patterns.iter().any(|pattern| only::matches(pattern, name));
    let document =
        typed::read(&openapi, (!patterns.is_empty()).then_some(&is_wanted), &mut warnings);
    drop(openapi);
    let operations = usable_operations(&document, &mut warnings);
    only::check(patterns, &operations)?;
    let (wanted, unwanted): (Vec<_>, Vec<_>) =
        operations.into_iter().partition(|operation| only::wants(patterns, operation));

    let mut context = Context::new(&document.schemas);
    context.add_requests(&wanted);
    if patterns.is_empty() {
        context.add_unused_types();
    }
    context.link_builders();
    context.mark_handles();

    let mut left_out: HashSet<_> =
        unwanted.into_iter().map(|operation| operation.method.as_str()).collect();
    for operation in &wanted {
        // The other API may have a method of the same name.
        left_out.remove(operation.method.as_str());
    }
    left_out.extend(context.unused_keys());
    let mut model = context.model;
    links::add(&mut model);
    warnings.append(&mut model.warnings);
    let mut seen = HashSet::new();
    warnings.retain(|warning| {
        let subject = warning.place().split('/').next().unwrap_or_default();
        !left_out.contains(subject) && seen.insert(warning.clone())
    });
    model.warnings = warnings;
    model.catalog = catalog::lines(&model);
    Ok(model)
}

/// The operations that get a request type.
fn usable_operations<'d>(
    document: &'d typed::Document,
    warnings: &mut Vec<Warning>,
) -> Vec<&'d Operation> {
    let mut operations = Vec::from_iter(&document.operations);
    let mut seen = HashSet::new();
    operations.retain(|operation| {
        let method = &operation.method;
        let fault = if method.is_empty() || method.contains(char::is_control) {
            "no portal can be asked for a method of this name"
        } else if !seen.insert((operation.classic, method)) {
            "a second operation has this method's name"
        } else {
            return !operation.builtin;
        };
        warnings.push(Warning::new(method, format_args!("{fault}, so it is left out")));
        false
    });
    operations
}

impl<'d> Context<'d> {
    /// The keys of the named schemas that have become no item.
    fn unused_keys(&self) -> Vec<&'d str> {
        let is_used = |id| {
            [Direction::Read, Direction::Sent]
                .iter()
                .any(|&direction| self.items.contains_key(&(id, direction)))
        };
        let unused = self.schemas.iter().filter(|(_, named)| !is_used(named.schema.id));
        unused.map(|(key, _)| key.as_str()).collect()
    }

    /// A type that no method mentions still serves for events and untyped calls.
    fn add_unused_types(&mut self) {
        for key in self.unused_keys() {
            self.named_type(key, Direction::Read);
        }
        self.read_pending();
    }

    /// Finds the record that may stand for each builder, and the secrets that builders and requests hold.
    fn link_builders(&mut self) {
        for (&(schema, _), item) in &self.items {
            let (&Type::Builder(builder), Some(&Type::Record(record))) =
                (item, self.items.get(&(schema, Direction::Read)))
            else {
                continue;
            };
            if links::can_stand_for(&self.model.records[record], &self.model.builders[builder]) {
                self.model.builders[builder].records.push(record);
            }
        }
        for id in 0..self.model.builders.len() {
            self.model.builders[id].secrets = secrets(&self.model, &self.model.builders[id].inputs);
        }
        for id in 0..self.model.requests.len() {
            self.model.requests[id].description.secret =
                secrets(&self.model, &self.model.requests[id].inputs);
        }
    }

    /// Gives handles to the records that a closure receives, and to all that they lead to.
    fn mark_handles(&mut self) {
        let Model { requests, records, .. } = &mut self.model;
        let mut reached: Vec<usize> = Vec::new();
        for request in requests {
            reached.extend(request.roles.iter().filter_map(|role| role.kind.entity()));
            reached.extend(request.entity.filter(|_| request.by_filter));
        }
        while let Some(id) = reached.pop() {
            if !std::mem::replace(&mut records[id].has_handles, true) {
                let fields = records[id].fields.iter().filter(|field| field.has_handle());
                reached.extend(fields.filter_map(|field| Some(field.ty.relation()?.0)));
            }
        }
    }
}

fn secrets(model: &Model, inputs: &[Input]) -> Vec<String> {
    let secrets = links::all_inputs(model, inputs).into_iter().filter(|input| input.secret);
    let keys: BTreeSet<_> = secrets.map(|input| input.key.clone()).collect();
    keys.into_iter().collect()
}
