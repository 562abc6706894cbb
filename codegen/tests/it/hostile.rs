//! Seeded documents whose names and descriptions are as awkward as we can think of.

use fastrand::Rng;
use serde_json::{Map, Value, json};

use crate::documents::{crud, document, method, reference};

const NAMES: &str = "type self Self crate super async gen fn mod new New custom clone default into eq len next add \
    from to_string isEmpty is_null unknown Unknown UNKNOWN select_all selectAll limit page value id ID userId user_id \
    userID USER_ID UF_X ufX uf_x code _code @code __extras __v1 _ 1 007 2fa -1 a1 a_1 model fields input v2 b24 std \
    core bool i64 str lib main con nul com1 Result String Vec Option Box Row Root F S Default FnOnce Some Clone \
    CATALOG Output addFields foo Имя имя 名前 é ß 😀 r#type a-b a/b a~b a\"b a\\b a`b {x} %s";

const TEXTS: &[&str] = &[
    "",
    " ",
    "\n",
    "\r",
    "\r\n",
    "\t",
    "\0",
    "\n\n    panic!(\"indented\");\n\n",
    "\n```\npanic!(\"fenced\");\n```\n",
    "~~~",
    "`",
    "``",
    "`Vec<T>`",
    "[missing]",
    "[`missing`]",
    "[a](b)",
    "[^1]",
    "[a]: b",
    "<div>",
    "</b>",
    "<!--",
    "https://example.com/a_b",
    "<https://example.com>",
    "*/",
    "/*",
    "//!",
    "\"",
    "\\",
    "\\u{0}",
    "# Safety",
    "- a\nb",
    "> a\nb",
    "1. a",
    "---",
    "===",
    "| a | b |",
    "&amp;",
    "\u{202e}",
    "\u{2066}",
    "\u{200b}",
    "\u{2028}",
    "\u{85}",
    "Описание",
    "fn main() {}",
];

struct Dice(Rng);

impl Dice {
    fn word(&mut self) -> String {
        self.0.choice(NAMES.split(' ').collect::<Vec<_>>()).unwrap().to_owned()
    }

    fn name(&mut self) -> String {
        match self.0.u8(..10) {
            0 => self.text(),
            1 => (0..self.0.usize(..4)).map(|_| self.0.char(..)).collect(),
            2 => self.word() + &self.word(),
            _ => self.word(),
        }
    }

    fn text(&mut self) -> String {
        (0..self.0.usize(..4)).map(|_| self.0.choice(TEXTS.iter().copied()).unwrap()).collect()
    }

    fn enumeration(&mut self) -> Value {
        if self.0.u8(..4) == 0 {
            return json!({ "type": "integer", "enum": [i64::MIN, -1, 0, self.0.i64(..), i64::MAX] });
        }
        json!({ "type": "string", "enum": (0..5).map(|_| self.name()).collect::<Vec<_>>() })
    }

    fn schema(&mut self, keys: &[String], depth: u8) -> Value {
        let mut schema = match self.0.u8(..if depth == 0 { 6 } else { 9 }) {
            0 => json!({ "type": "integer" }),
            1 => json!({ "type": "boolean" }),
            2 => json!({ "type": "string" }),
            3 => self.enumeration(),
            4 | 5 => reference(self.0.choice(keys).unwrap()),
            6 => json!({ "type": "array", "items": self.schema(keys, depth - 1) }),
            7 => json!({ "type": "object", "additionalProperties": self.schema(keys, depth - 1) }),
            _ => self.object(keys, depth - 1),
        };
        schema["description"] = self.text().into();
        schema["nullable"] = (self.0.u8(..5) == 0).into();
        schema["x-b24-doc-aliases"] = json!([self.name()]);
        if self.0.u8(..8) == 0 {
            schema["x-b24-name"] = self.name().into();
        }
        schema
    }

    fn object(&mut self, keys: &[String], depth: u8) -> Value {
        let properties: Map<_, _> =
            (0..self.0.usize(1..8)).map(|_| (self.name(), self.schema(keys, depth))).collect();
        let required: Vec<_> = properties.keys().filter(|_| self.0.u8(..4) == 0).collect();
        json!({ "type": "object", "description": self.text(), "required": required, "properties": properties })
    }
}

pub fn hostile(seed: u64) -> Value {
    let mut dice = Dice(Rng::with_seed(seed));
    let modules = [dice.word(), dice.word()];
    let keys: Vec<_> = (0..8).map(|at| format!("{}.{}", modules[at % 2], dice.word())).collect();
    let keys: Vec<_> = keys.iter().map(|key| key.replace(['/', '~', '%'], "-")).collect();
    let (mut paths, mut schemas) = (Map::new(), Map::new());
    for (at, key) in keys.iter().enumerate() {
        let schema = if at < 6 { dice.object(&keys, 1) } else { dice.enumeration() };
        if at < 4 {
            paths.extend(crud(
                &format!("{}.{}", modules[at % 2], dice.word()),
                key,
                &schema["properties"],
            ));
        }
        schemas.insert(key.clone(), schema);
    }
    for at in 0..8 {
        let segments = [modules[at % 2].clone(), dice.word(), dice.word()];
        let name = segments[..=at % 3].join(".");
        let (path, mut item) = method(&name, dice.object(&keys, 1), dice.schema(&keys, 2));
        item["post"]["summary"] = dice.text().into();
        paths.insert(path, item);
    }
    document(paths, schemas)
}
