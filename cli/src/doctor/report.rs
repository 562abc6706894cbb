//! The checklist, as text and as JSON.

use std::fmt::Display;

use b24::__b24gen::mask_secrets;
use serde::Serialize;
use serde_json::{Value, json};

/// The version of the JSON form.
const VERSION: u32 = 1;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Status {
    Pass,
    Fail,
    /// It could not run, for a reason that another item gives.
    Skip,
}

/// One line of the checklist.
#[derive(Serialize)]
pub struct Item {
    name: String,
    required: bool,
    status: Status,
    detail: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    cure: Option<String>,
    /// Everything that `detail` counts or cuts short.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    subjects: Vec<String>,
}

impl Item {
    fn new(name: impl Display, status: Status, detail: impl Display) -> Self {
        let detail = mask_secrets(&detail.to_string()).into_owned();
        Self {
            name: name.to_string(),
            required: true,
            status,
            detail,
            cure: None,
            subjects: Vec::new(),
        }
    }

    pub fn pass(name: impl Display, detail: impl Display) -> Self {
        Self::new(name, Status::Pass, detail)
    }

    pub fn fail(name: impl Display, detail: impl Display, cure: impl Display) -> Self {
        Self { cure: Some(cure.to_string()), ..Self::new(name, Status::Fail, detail) }
    }

    pub fn skip(name: impl Display, reason: impl Display) -> Self {
        Self::new(name, Status::Skip, reason)
    }

    pub fn required(self, required: bool) -> Self {
        Self { required, ..self }
    }

    /// Gives a failed item another cure.
    pub fn cured_by(self, cure: Option<&str>) -> Self {
        let cure = self.cure.as_deref().map(|usual| cure.unwrap_or(usual).to_owned());
        Self { cure, ..self }
    }

    pub fn advice(self) -> Self {
        self.required(false)
    }

    /// Names the first few of `subjects` in the text, and all of them in the JSON.
    pub fn about(mut self, subjects: impl IntoIterator<Item = impl Display>) -> Self {
        const SHOWN: usize = 4;
        self.subjects = subjects.into_iter().map(|subject| subject.to_string()).collect();
        self.detail += &format!(": {}", self.subjects[..self.subjects.len().min(SHOWN)].join(", "));
        if self.subjects.len() > SHOWN {
            self.detail += &format!(" and {} more", self.subjects.len() - SHOWN);
        }
        self
    }

    pub fn has_failed(&self) -> bool {
        self.status == Status::Fail
    }

    /// Whether it has failed, and is more than advice.
    pub fn is_fault(&self) -> bool {
        self.has_failed() && self.required
    }

    fn line(&self) -> String {
        let mark = match (self.status, self.required) {
            (Status::Pass, _) => "ok",
            (Status::Fail, true) => "FAIL",
            (Status::Fail, false) => "warn",
            (Status::Skip, _) => "skip",
        };
        format!("    {mark:4}  {}: {}", self.name, self.detail)
    }
}

#[derive(Serialize)]
struct Section {
    name: &'static str,
    items: Vec<Item>,
}

#[derive(Default)]
pub struct Report(Vec<Section>);

impl Report {
    pub fn add(&mut self, name: &'static str, items: Vec<Item>) {
        self.0.extend((!items.is_empty()).then_some(Section { name, items }));
    }

    fn failures(&self, required: bool) -> usize {
        let items = self.0.iter().flat_map(|section| &section.items);
        items.filter(|item| item.has_failed() && item.required == required).count()
    }

    pub fn is_sound(&self) -> bool {
        self.failures(true) == 0
    }

    pub fn to_json(&self) -> Value {
        json!({ "version": VERSION, "ok": self.is_sound(), "sections": self.0 })
    }

    pub fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (heading, required) in [("Required", true), ("Advice", false)] {
            let start = lines.len();
            for section in &self.0 {
                let mut items =
                    section.items.iter().filter(|item| item.required == required).peekable();
                lines.extend(items.peek().map(|_| format!("  {}", section.name)));
                for item in items {
                    lines.push(item.line());
                    lines.extend(item.cure.iter().map(|cure| format!("          cure: {cure}")));
                }
            }
            if lines.len() > start {
                lines.insert(start, heading.to_owned());
                lines.push(String::new());
            }
        }
        lines.push(format!("failed: {}, warnings: {}", self.failures(true), self.failures(false)));
        lines
    }
}
