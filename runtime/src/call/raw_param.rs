//! A parameter that a request's type does not know.

use super::Call;
use crate::json::invalid::{Encoded, Invalid};

impl Call {
    /// Sets the parameter `name`, unless the portal would then read something other than what the caller wrote.
    pub(crate) fn set_raw_param(&mut self, name: &str, value: Encoded) {
        let value = self.refuse_raw_param(name).and(value);
        self.invalid.set(&mut self.params, name, value);
    }

    fn refuse_raw_param(&self, name: &str) -> Result<(), Invalid> {
        let is_declared = self.spec.params.iter().any(|declared| declared == name);
        if self.is_list || self.spec.positional && !is_declared {
            return Err(Invalid::new(
                "this method reads its parameters by their order, so it takes no other by name; send a `b24::Call` with the whole list",
            ));
        }
        // Many classic methods ignore case, and would take one of the two.
        let others = self.params.keys().chain(&self.spec.params).filter(|other| *other != name);
        let others = others.map(String::as_str);
        match self.typed_param_names().chain(others).find(|set| set.eq_ignore_ascii_case(name)) {
            Some(set) => Err(Invalid::new(format!(
                "the request has `{set}` already; use either its own method or `raw_param(\"{set}\", …)`"
            ))),
            None => Ok(()),
        }
    }
}
