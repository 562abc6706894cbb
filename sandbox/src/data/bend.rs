//! A portal that cannot be trusted with a filter.

use super::{Predicate, Test};
use crate::state::State;

impl State {
    /// `filter` as this portal applies it: whole, or with one random condition dropped or changed.
    pub(crate) fn as_applied(&self, mut filter: Predicate) -> Predicate {
        if let Some(rng) = &self.bending {
            let (mut rng, mut conditions) = (rng.borrow_mut(), Vec::new());
            collect(&mut filter, &mut conditions);
            if !conditions.is_empty() {
                let chosen = rng.usize(..conditions.len());
                bend(conditions.swap_remove(chosen), rng.u8(..3));
            }
        }
        filter
    }
}

/// Each condition, with the negation that stands directly before it.
fn collect<'a>(predicate: &'a mut Predicate, conditions: &mut Vec<&'a mut Predicate>) {
    let is_group = |inner: &Predicate| matches!(inner, Predicate::All(_) | Predicate::Any(_));
    if matches!(predicate, Predicate::Not(inner) if !is_group(inner)) {
        return conditions.push(predicate);
    }
    match predicate {
        Predicate::All(parts) | Predicate::Any(parts) => {
            parts.iter_mut().for_each(|part| collect(part, conditions))
        }
        Predicate::Not(group) => collect(group, conditions),
        condition => conditions.push(condition),
    }
}

fn bend(condition: &mut Predicate, how: u8) {
    *condition = match (how, std::mem::replace(condition, Predicate::EVERYTHING)) {
        (0, original) => original.negated_if(true),
        (1, Predicate::Field(field, Test::Above { bound, inclusive })) => {
            Predicate::Field(field, Test::Above { bound, inclusive: !inclusive })
        }
        (1, Predicate::Field(field, Test::Below { bound, inclusive })) => {
            Predicate::Field(field, Test::Below { bound, inclusive: !inclusive })
        }
        (1, Predicate::Field(field, Test::In(options))) => match options.first() {
            Some(serde_json::Value::String(text)) => {
                Predicate::Field(field, Test::Like(format!("{text}%")))
            }
            first => {
                Predicate::Field(field, Test::comparing(">=", first.cloned().unwrap_or_default()))
            }
        },
        _ => Predicate::EVERYTHING,
    };
}
