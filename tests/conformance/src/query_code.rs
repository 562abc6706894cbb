//! The bodies of the `select`, `filter` and `order` closures, whose argument is `e`.

use b24_codegen::model::{Field, Model, Type};
use serde_json::Value;

use crate::{
    exchange::members,
    filter::Filter,
    same::text,
    value_code::{self, Code, is_custom},
};

#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    Select,
    Filter,
    Sort,
}

impl Use {
    fn request_name(self, field: &Field) -> &str {
        let filter_param = field.description.filter_param.as_ref().filter(|_| self == Self::Filter);
        filter_param.or(field.description.param.as_ref()).unwrap_or(&field.key)
    }

    fn allows(self, field: &Field) -> bool {
        match self {
            Self::Select => field.has_handle() && field.is_read(),
            Self::Filter => field.description.filterable || field.description.joinable,
            Self::Sort => field.description.sortable,
        }
    }
}

pub struct Handles<'a> {
    pub model: &'a Model,
    pub entity: usize,
}

impl Handles<'_> {
    /// The handle of a name as requests write it, and its type.
    pub fn handle(&self, path: &str, usage: Use) -> Result<(String, Type), String> {
        let (mut code, mut ty) = ("e".to_owned(), Type::Record(self.entity));
        for name in path.split('.') {
            if *ty.element() == Type::Multifield && name == "value" {
                return Ok((code + ".value()", Type::String));
            }
            let fields =
                ty.relation().map_or(&[][..], |(record, _)| &self.model.records[record].fields);
            match fields
                .iter()
                .find(|field| usage.request_name(field) == name && usage.allows(field))
            {
                Some(field) => (code, ty) = (format!("{code}.{}()", field.name), field.ty.clone()),
                None if is_custom(name) => {
                    (code, ty) =
                        (format!("{code}.custom::<serde_json::Value>({name:?})"), Type::Json)
                }
                None => return Err(format!(": `{path}` has no handle for this use")),
            }
        }
        Ok((code, ty))
    }

    pub fn select(&self, names: &Value) -> Code {
        members(names).into_iter().try_fold(
            "b24::Selection::new()".to_owned(),
            |code, (_, name)| {
                let field = match text(name).as_str() {
                    "*" => "b24::Selection::standard_fields()".to_owned(),
                    "UF_*" => "b24::Selection::custom_fields()".to_owned(),
                    path => self.handle(path, Use::Select)?.0,
                };
                Ok(format!("{code}.with({field})"))
            },
        )
    }

    pub fn order(&self, keys: &Value) -> Code {
        members(keys).into_iter().try_fold(
            "b24::Order::new()".to_owned(),
            |code, (field, direction)| {
                let direction =
                    if text(direction).eq_ignore_ascii_case("desc") { "desc" } else { "asc" };
                Ok(format!("{code}.then({}.{direction}())", self.handle(&field, Use::Sort)?.0))
            },
        )
    }

    pub fn cursor(&self, cursor: &Value) -> Code {
        let (handle, ty) = self.handle(&text(&cursor["field"]), Use::Sort)?;
        let side =
            if text(&cursor["order"]).eq_ignore_ascii_case("desc") { "before" } else { "after" };
        Ok(format!("{handle}.{side}({})", value_code::value(self.model, &ty, &cursor["value"])?))
    }

    pub fn aggregates(&self, functions: &Value) -> Code {
        let mut code = String::new();
        for (function, fields) in members(functions) {
            for (_, field) in members(fields) {
                let function = function.replace("Distinct", "_distinct");
                code += &format!("{}.{function}(),", self.handle(&text(field), Use::Filter)?.0);
            }
        }
        Ok(format!("({code})"))
    }

    pub fn filter(&self, filter: &Filter) -> Code {
        let each = |parts: &[Filter]| {
            parts.iter().map(|part| self.filter(part)).collect::<Result<Vec<_>, _>>()
        };
        Ok(match filter {
            Filter::All(parts) => format!("b24::Filter::all([{}])", each(parts)?.join(", ")),
            Filter::Any(parts) => format!("b24::Filter::any([{}])", each(parts)?.join(", ")),
            Filter::Not(inner) => format!("{}.not()", self.filter(inner)?),
            Filter::Is { field, op, value } => {
                let (handle, ty) = self.handle(field, Use::Filter)?;
                let ty =
                    if *ty.element() == Type::Multifield { &Type::String } else { ty.element() };
                let operand = |ty, value| {
                    value_code::value(self.model, ty, value)
                        .map_err(|fault| format!(".{field}{fault}"))
                };
                let operands = match *op {
                    "between" => {
                        format!("{}, {}", operand(ty, &value[0])?, operand(ty, &value[1])?)
                    }
                    "is_in" => operand(&Type::List(Box::new(ty.clone())), value)?,
                    _ if value.is_null() => "b24::Null".to_owned(),
                    _ => operand(ty, value)?,
                };
                format!("{handle}.{op}({operands})")
            }
        })
    }
}
