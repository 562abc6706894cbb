//! Random 3.0 calls on a subject.

use fastrand::Rng;
use serde_json::{Map, Value, json};

use super::subjects::{Field, Subject};

pub struct Generator<'a> {
    pub rng: Rng,
    pub subject: &'a Subject,
}

impl<'a> Generator<'a> {
    /// A verb and its parameters.
    pub fn call(&mut self) -> (&'static str, Value) {
        let id = self.rng.i64(3..140);
        let counts = self.subject.entity.starts_with("crm.");
        match self.rng.u8(..20) {
            0 | 1 => ("add", json!({ "fields": self.record() })),
            2..=5 => ("update", json!({ "id": id, "fields": self.changes() })),
            6 => ("delete", json!({ "id": id })),
            7..=9 => ("get", json!({ "id": id, "select": self.select() })),
            10 | 11 if counts => {
                ("aggregate", json!({ "select": { "count": ["id"] }, "filter": [self.filter(2)] }))
            }
            _ => ("list", self.list()),
        }
    }

    /// The fields of a new record.
    pub fn record(&mut self) -> Value {
        let mut fields = Map::new();
        for field in self.subject.fields.iter().filter(|field| field.uses.contains('w')) {
            if field.uses.contains('n') || self.rng.bool() {
                fields.insert(field.key.to_owned(), self.value(field));
            }
        }
        fields.into()
    }

    fn changes(&mut self) -> Value {
        let change = |_| {
            let field = self.field('w');
            let clears = field.uses.contains('c') && self.rng.u8(..4) == 0;
            (field.key, if clears { Value::Null } else { self.value(field) })
        };
        (0..3).map(change).collect()
    }

    fn list(&mut self) -> Value {
        let (limit, offset, page) = (self.rng.u32(1..130), self.rng.u32(..140), self.rng.u32(1..4));
        let pagination = match self.rng.u8(..5) {
            0 => json!({ "limit": limit, "offset": offset }),
            1 => json!({ "limit": limit.min(50), "page": page, "offset": offset }),
            2 => json!({ "limit": limit }),
            _ => Value::Null,
        };
        let keys = self.rng.u8(..3);
        let key = |_| (self.field('s').key, if self.rng.bool() { "ASC" } else { "desc" });
        let order: Value = (0..keys).map(key).collect();
        let filter: Value = (0..self.rng.u8(..3)).map(|_| self.filter(2)).collect();
        json!({ "select": self.select(), "filter": filter, "order": order, "pagination": pagination })
    }

    fn select(&mut self) -> Value {
        let Subject { fields, paths, .. } = self.subject;
        let names: Vec<_> =
            fields.iter().map(|field| field.key).chain(paths.iter().copied()).collect();
        let count = self.rng.usize(..7);
        let mut chosen = self.rng.choose_multiple(names, count);
        // A task that is read by paths alone has every default field too, some of which are 3.0's own.
        if !self.subject.entity.starts_with("crm.") {
            chosen.push("title");
        }
        if chosen.is_empty() { Value::Null } else { chosen.into() }
    }

    fn filter(&mut self, depth: u8) -> Value {
        if depth == 0 || self.rng.u8(..3) > 0 {
            return self.condition();
        }
        let conditions: Value = (0..self.rng.u8(1..4)).map(|_| self.filter(depth - 1)).collect();
        let (logic, negative) = (if self.rng.bool() { "or" } else { "and" }, self.rng.u8(..3) == 0);
        json!({ "type": "filter", "logic": logic, "negative": negative, "conditions": conditions })
    }

    fn condition(&mut self) -> Value {
        // 3.0 filters tasks by id alone, and the other filters have one route only.
        let by_id = !self.subject.entity.starts_with("crm.") && self.rng.u8(..4) > 0;
        let field = if by_id { &self.subject.fields[0] } else { self.field('f') };
        let (first, second) = (self.operand(field), self.operand(field));
        let is_date = first.as_str().is_some_and(|text| text.starts_with("20"));
        match self.rng.u8(..if field.uses.contains('r') { 10 } else { 5 }) {
            0 if field.uses.contains('c') => json!([field.key, self.rng.choice(["=", "!="]), null]),
            1 if !is_date => json!([field.key, "in", [first, second]]),
            2 => json!([field.key, "!=", first]),
            5 if first != 0 && second != 0 => json!([field.key, "between", [first, second]]),
            6.. => json!([field.key, self.rng.choice([">", ">=", "<", "<="]), first]),
            _ => json!([field.key, "=", first]),
        }
    }

    fn field(&mut self, using: char) -> &'a Field {
        let fields: Vec<_> =
            self.subject.fields.iter().filter(|it| it.uses.contains(using)).collect();
        fields[self.rng.usize(..fields.len())]
    }

    fn value(&mut self, field: &Field) -> Value {
        field.values[self.rng.usize(..field.values.len())].clone()
    }

    /// A list is filtered by one of its members.
    fn operand(&mut self, field: &Field) -> Value {
        match self.value(field) {
            Value::Array(members) => members.first().cloned().unwrap_or(json!(1)),
            scalar => scalar,
        }
    }
}
