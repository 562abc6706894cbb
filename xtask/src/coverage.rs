//! The text of `docs/coverage.md`.

use std::collections::BTreeMap;

use b24_codegen::{
    Config, Error,
    model::{Output, Path, Type},
};

#[derive(Default)]
struct Tally {
    methods: usize,
    fields: usize,
    untyped: usize,
}

pub fn page() -> Result<String, Error> {
    let model = Config::bundled().model()?;
    let mut modules: BTreeMap<(bool, String), Tally> = BTreeMap::new();
    let mut count = |path: &Path, methods: usize, types: Vec<&Type>| {
        let tally = modules.entry((path.classic, path.module().to_owned())).or_default();
        tally.methods += methods;
        tally.fields += types.len();
        tally.untyped += types.iter().filter(|ty| *ty.element() == Type::Json).count();
    };
    for request in &model.requests {
        let output = match &request.output {
            Output::Value { ty, .. } | Output::Page { row: ty, .. } => Some(ty),
            Output::Nothing | Output::Aggregates(_) => None,
        };
        count(
            &request.path,
            1,
            request.inputs.iter().map(|input| &input.ty).chain(output).collect(),
        );
    }
    for record in &model.records {
        count(&record.path, 0, record.fields.iter().map(|field| &field.ty).collect());
    }
    for builder in &model.builders {
        count(&builder.path, 0, builder.inputs.iter().map(|input| &input.ty).collect());
    }

    let mut page = String::from(
        "# Coverage\n\n\
         What `b24-api` holds. A field is a member of a record or of an input, a parameter or a result; it is untyped if\n\
         it is a `serde_json::Value`. A method that takes a smart process's type id counts once. This page is written\n\
         by `cargo regenerate`.\n\n\
         | API | Module | Methods | Fields | Untyped |\n|---|---|---:|---:|---:|\n",
    );
    for ((classic, module), Tally { methods, fields, untyped }) in &modules {
        let (api, share) = (
            if *classic { "classic" } else { "3.0" },
            100.0 * *untyped as f64 / *fields.max(&1) as f64,
        );
        page +=
            &format!("| {api} | `{module}` | {methods} | {fields} | {untyped} ({share:.1}%) |\n");
    }
    let classic = model.requests.iter().filter(|request| request.path.classic).count();
    Ok(page
        + &format!(
            "\nIn all: {} methods on 3.0 and {classic} on the classic API.\n",
            model.requests.len() - classic
        ))
}
