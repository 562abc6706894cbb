//! The parameters of a classic method that reads them by their order.

use serde_json::Value;

use super::Call;

impl Call {
    /// Gives the JSON parameters of a positional method their declared names, so that each is sent in its own place.
    ///
    /// Names count if they are all declared ones, in any case. Otherwise the order counts, as it does on the portal, which
    /// also lets a leading id be left out before a list or an object.
    pub(super) fn with_named_params(mut self) -> Self {
        let declared = &self.spec.params;
        if !self.spec.positional || self.params.len() > declared.len() {
            return self;
        }
        let named = |given: &String| declared.iter().find(|name| name.eq_ignore_ascii_case(given));
        let names: Option<Vec<&String>> = self.params.keys().map(named).collect();
        let is_container = |value: &Value| value.is_array() || value.is_object();
        let lacks_id = self.params.values().next().is_some_and(is_container)
            && declared.first().is_some_and(|id| self.spec.numbers.contains(id));
        let names = names.unwrap_or_else(|| declared.iter().skip(lacks_id.into()).collect());
        if names.len() >= self.params.len() {
            let values = std::mem::take(&mut self.params).into_values();
            (self.params, self.is_list) = (names.into_iter().cloned().zip(values).collect(), false);
        }
        self
    }
}
