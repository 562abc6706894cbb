//! Lists in each paging style.

use std::sync::Arc;

use b24_meta::{PagingStyle, Role};
use serde_json::Value;

use super::{View, errors, values};
use crate::data::{Field, Kind, Predicate, Query, Row, SortKey, Test};
use crate::refusal::Outcome;
use crate::state::State;
use crate::{Refusal, php};

const FRAMEWORK_CAP: usize = 1000;

impl View {
    pub(super) fn list(&self, state: &State) -> Outcome {
        let selection = self.selection(state)?;
        let (filter, filtered) = self.filter(state)?;
        let mut conditions = self.conditions_from_params()?;
        conditions.push(state.as_applied(filter));
        let pagination = &self.call.params["pagination"];
        let paging = &self.method.paging;
        let (order, offset, limit) = match paging.style {
            _ if self.action() == "tail" => self.tail(state, &filtered, &mut conditions)?,
            Some(PagingStyle::Cursor) => {
                (self.after_cursor(state, &mut conditions)?, 0, self.limit(state, pagination)?)
            }
            Some(PagingStyle::None) => (self.order()?, 0, usize::MAX),
            Some(PagingStyle::First) => (self.order()?, 0, self.limit(state, pagination)?),
            _ => (self.order()?, self.offset(pagination)?, self.limit(state, pagination)?),
        };
        let query = Query { order, ..self.query(conditions) };
        let mut rows = state.store.page(&query, offset, limit.saturating_add(1));
        let more = rows.len() > limit;
        rows.truncate(limit);

        let mut result = self.wrap(
            rows.iter().map(|row| selection.project(state, &self.call, row)).collect(),
            "items",
        );
        for flag in [&paging.more, &paging.truncated].into_iter().flatten() {
            result[flag] = more.into();
        }
        if let Some(next) = &paging.next {
            result[next] = rows
                .last()
                .filter(|_| more)
                .map_or(Value::Null, |last| cursor_of(&query.order, last));
        }
        Ok(result)
    }

    /// Some lists take their conditions as parameters, or as an object in `filter`.
    fn conditions_from_params(&self) -> Outcome<Vec<Predicate>> {
        let mut given = Vec::new();
        for param in self.method.params.fields() {
            match (param.name.as_str(), self.call.param(&param.name)) {
                ("pagination" | "order" | "select", _) | (_, None) => {}
                ("filter", Some(object)) => given.extend(php::entries(object.clone())),
                (name, Some(value)) => given.push((name.to_owned(), value.clone())),
            }
        }
        let mut conditions = Vec::new();
        for (name, value) in given {
            let Some(field) = self.entity.field(&name) else {
                return Err(Refusal::not_simulated(format_args!(
                    "`{name}` of `{}`",
                    self.call.method
                )));
            };
            let bounds = [(">=", &value["from"]), ("<=", &value["to"])];
            for (operator, bound) in
                if value.is_object() { bounds.to_vec() } else { vec![("=", &value)] }
            {
                conditions.push(Predicate::Field(
                    field.clone(),
                    Test::comparing(operator, operand(field, bound)?),
                ));
            }
        }
        Ok(conditions)
    }

    fn order(&self) -> Outcome<Vec<SortKey>> {
        let Some(order) = self.role(Role::Order).filter(|order| !crate::data::is_blank(order))
        else {
            let natural = self.natural_order.map(|key| Arc::new(Field::new(key, Kind::Any, false)));
            return Ok(natural
                .map(|field| SortKey { field, descending: false })
                .into_iter()
                .collect());
        };
        let keys = order.as_object().ok_or_else(|| invalid_order(order))?;
        let key = |(name, direction): (&String, &Value)| {
            Ok(SortKey { field: self.sortable(name)?, descending: is_descending(direction)? })
        };
        keys.iter().map(key).collect()
    }

    fn sortable(&self, name: &str) -> Outcome<Arc<Field>> {
        let field = Self::field_of(&self.entity, name, name)?;
        field
            .sortable
            .then(|| field.clone())
            .ok_or_else(|| errors::invalid_request(name, "cannot be sorted"))
    }

    fn number(&self, holder: &Value, name: &str) -> Outcome<Option<usize>> {
        if !holder.is_null() && !php::is_array(holder) {
            return Err(errors::invalid_pagination(holder));
        }
        let value = &holder[name];
        match value.as_i64().or_else(|| value.as_str()?.parse().ok()) {
            _ if value.is_null() => Ok(None),
            Some(..0) if !self.is_crm() => Err(errors::internal("a negative number in LIMIT")),
            Some(number @ 0..) if number > 0 || name != "limit" => Ok(usize::try_from(number).ok()),
            _ => Err(errors::invalid_pagination(format_args!("`{name}` is {value}"))),
        }
    }

    fn asked_limit(&self, holder: &Value) -> Outcome<usize> {
        let usual =
            if self.call.method.starts_with("mail.") && !self.call.method.contains("recipient") {
                25
            } else {
                50
            };
        Ok(self.number(holder, "limit")?.unwrap_or(usual))
    }

    /// A cap cuts the page without a word, except on pipelines and stages.
    fn limit(&self, state: &State, holder: &Value) -> Outcome<usize> {
        let asked = self.asked_limit(holder)?;
        let cap = self.method.paging.size.map_or(FRAMEWORK_CAP, |size| size as usize);
        if asked > cap
            && self.is_crm()
            && [".category", ".stage"].iter().any(|end| self.group().ends_with(end))
        {
            return Err(errors::invalid_pagination(format_args!("`limit` is above {cap}")));
        }
        Ok(asked.min(cap).min(state.settings.page_cap))
    }

    fn offset(&self, pagination: &Value) -> Outcome<usize> {
        let limit = self.asked_limit(pagination)?.min(FRAMEWORK_CAP);
        let offset = match self.number(pagination, "page")?.filter(|page| *page > 0) {
            Some(page) => (page - 1).saturating_mul(limit),
            None => self.number(pagination, "offset")?.unwrap_or(0),
        };
        let size = self.method.paging.size.map_or(limit, |size| limit.min(size.max(1) as usize));
        if self.method.paging.aligned && offset % size != 0 {
            return Err(errors::invalid_pagination("`offset` is not a multiple of `limit`"));
        }
        Ok(offset)
    }

    fn tail(
        &self,
        state: &State,
        filtered: &[String],
        conditions: &mut Vec<Predicate>,
    ) -> Outcome<(Vec<SortKey>, usize, usize)> {
        let Some(cursor) = self.call.param("cursor") else {
            return Ok((Vec::new(), 0, self.limit(state, &Value::Null)?));
        };
        let name = cursor["field"]
            .as_str()
            .ok_or_else(|| errors::invalid_request("cursor.field", "is required"))?;
        if cursor["value"].is_null() {
            return Err(errors::invalid_request("cursor.value", "is required"));
        }
        if filtered.iter().any(|path| path == name) {
            return Err(errors::invalid_filter(format_args!("`{name}` is the cursor's field")));
        }
        let descending = cursor.get("order").map_or(Ok(false), is_descending)?;
        let key = SortKey { field: self.sortable(name)?, descending };
        conditions.push(past(&key, operand(&key.field, &cursor["value"])?));
        Ok((vec![key], 0, self.limit(state, cursor)?))
    }

    /// The order is that of the cursor's members, and rows follow the cursor strictly.
    fn after_cursor(
        &self,
        state: &State,
        conditions: &mut Vec<Predicate>,
    ) -> Outcome<Vec<SortKey>> {
        let inside =
            |entity: &crate::data::Entity, name| Some(state.entity(entity.field(name)?.target()?));
        let members = inside(&self.method.params, "pagination")
            .and_then(|pagination| inside(&pagination, "afterCursor"));
        let members = members.unwrap_or_else(|| Arc::new(crate::data::Entity::parse("id int")));
        let descending =
            php::values(&self.call.params["order"]).pop().map_or(Ok(false), is_descending)?;
        let key = |member: &Arc<Field>| SortKey {
            field: self.entity.field(&member.name).unwrap_or(member).clone(),
            descending,
        };
        let order: Vec<_> = members.fields().map(key).collect();
        let cursor = &self.call.params["pagination"]["afterCursor"];
        if !cursor.is_null() {
            let mut later = Predicate::Any(Vec::new());
            for key in order.iter().rev() {
                let value = operand(&key.field, &cursor[&key.field.name])?;
                let tied =
                    Predicate::All(vec![Predicate::equals(&key.field, value.clone()), later]);
                later = Predicate::Any(vec![past(key, value), tied]);
            }
            conditions.push(later);
        }
        Ok(order)
    }
}

fn operand(field: &Field, value: &Value) -> Outcome {
    values::read_element(&field.kind, value)
        .map_err(|problem| errors::invalid_request(&field.name, problem))
}

fn past(key: &SortKey, value: Value) -> Predicate {
    Predicate::Field(
        key.field.clone(),
        Test::comparing(if key.descending { "<" } else { ">" }, value),
    )
}

fn cursor_of(order: &[SortKey], row: &Row) -> Value {
    order.iter().map(|key| (key.field.name.as_str(), key.field.read(row).into_owned())).collect()
}

fn is_descending(direction: &Value) -> Outcome<bool> {
    match direction.as_str().map(str::to_ascii_uppercase).as_deref() {
        Some("ASC") => Ok(false),
        Some("DESC") => Ok(true),
        _ => Err(invalid_order(direction)),
    }
}

fn invalid_order(order: &Value) -> Refusal {
    errors::exception(400, "INVALIDORDER", format_args!("The order cannot be read: {order}"))
}
