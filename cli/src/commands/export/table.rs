//! JSON Lines as CSV that a spreadsheet opens as it is meant.

use std::{
    borrow::Cow,
    collections::{BTreeMap, HashMap},
    fmt,
    io::{BufRead, Seek},
};

use b24::__b24gen::printable;
use serde::{
    Deserializer,
    de::{MapAccess, Visitor},
};
use serde_json::value::RawValue;

use crate::failure::Result;

/// Without it Excel reads UTF-8 in the system's code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";
const LIST_SEPARATOR: &str = ", ";
/// Anything deeper stays JSON.
const MAX_DEPTH: usize = 16;
const BUFFER: usize = 64 * 1024;

#[derive(Clone, Copy)]
pub struct Table {
    pub delimiter: u8,
    pub is_for_terminal: bool,
}

impl Table {
    /// Reads `lines` twice: for the columns, and for the cells.
    pub fn write(
        self,
        mut lines: impl BufRead + Seek,
        mut emit: impl FnMut(&[u8]) -> Result,
    ) -> Result {
        let columns = columns(&mut lines)?;
        if columns.is_empty() {
            return Ok(());
        }
        if !self.is_for_terminal {
            emit(BYTE_ORDER_MARK.as_bytes())?;
        }
        let mut builder = csv::WriterBuilder::new();
        builder.delimiter(self.delimiter).terminator(csv::Terminator::CRLF);
        let mut writer = builder.from_writer(Vec::new());
        writer.write_record(columns.iter().map(|name| self.cell(name)))?;
        lines.rewind()?;
        for line in lines.lines() {
            let cells: HashMap<String, String> = flatten(&line?, 0)?.into_iter().collect();
            let cell = |name| self.cell(cells.get(name).map_or("", String::as_str));
            writer.write_record(columns.iter().map(cell))?;
            if writer.get_ref().len() > BUFFER {
                emit(
                    &std::mem::replace(&mut writer, builder.from_writer(Vec::new()))
                        .into_inner()?,
                )?;
            }
        }
        emit(&writer.into_inner()?)
    }

    /// An apostrophe makes a spreadsheet take for text what it would run.
    fn cell(self, text: &str) -> String {
        let is_digits =
            |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        let is_negative =
            text.strip_prefix('-').is_some_and(|number| number.splitn(2, '.').all(is_digits));
        let visible = text
            .trim_start_matches(|c: char| c.is_whitespace() || c.is_control() || c == '\u{feff}');
        let is_formula = text.starts_with(['\t', '\r'])
            || visible.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) && !is_negative;
        let text = if self.is_for_terminal { printable(text) } else { Cow::Borrowed(text) };
        if is_formula { format!("'{text}") } else { text.into_owned() }
    }
}

/// Every column, in the order of first appearance, less the empty stand-in for a relation that other rows fill in.
fn columns(lines: &mut impl BufRead) -> Result<Vec<String>> {
    let mut found = BTreeMap::<String, (usize, bool)>::new();
    for line in lines.lines() {
        for (name, text) in flatten(&line?, 0)? {
            let position = found.len();
            found.entry(name).or_insert((position, false)).1 |= !text.is_empty();
        }
    }
    let has_parts = |name: &str| {
        let prefix = format!("{name}.");
        found.range(prefix.clone()..).next().is_some_and(|(other, _)| other.starts_with(&prefix))
    };
    let mut kept: Vec<_> =
        found.iter().filter(|(name, (_, is_used))| *is_used || !has_parts(name)).collect();
    kept.sort_by_key(|(_, (position, _))| position);
    Ok(kept.into_iter().map(|(name, _)| name.clone()).collect())
}

type Cells = Vec<(String, String)>;

/// The cells of a value, named by dotted paths. Numbers keep their digits.
fn flatten(json: &str, depth: usize) -> serde_json::Result<Cells> {
    // A row that is not an object has no name of its own.
    let unnamed = if depth == 0 { "value" } else { "" };
    let single = |text: &str| vec![(unnamed.to_owned(), text.to_owned())];
    let mut cells = match json.as_bytes().first() {
        Some(b'{') if depth < MAX_DEPTH => object(json, depth)?,
        Some(b'[') if depth < MAX_DEPTH => list(json, depth)?,
        Some(b'"') => single(serde_json::from_str::<String>(json).as_deref().unwrap_or(json)),
        Some(b'n') => Vec::new(),
        _ => single(json),
    };
    if cells.is_empty() && depth > 0 {
        cells = single("");
    }
    Ok(cells)
}

fn object(json: &str, depth: usize) -> serde_json::Result<Cells> {
    let mut cells = Cells::new();
    let mut may_collide = false;
    for (key, value) in serde_json::Deserializer::from_str(json).deserialize_map(Members)? {
        may_collide |= key.contains('.');
        for (path, text) in flatten(value.get(), depth + 1)? {
            let mut name = if path.is_empty() { key.clone() } else { format!("{key}.{path}") };
            // The key `a.b` and the path through `a` are two columns.
            while may_collide && cells.iter().any(|(taken, _)| *taken == name) {
                name.push('_');
            }
            cells.push((name, text));
        }
    }
    Ok(cells)
}

/// Each column joins the values of the elements, with gaps kept so that they line up across columns.
fn list(json: &str, depth: usize) -> serde_json::Result<Cells> {
    let elements: Vec<&RawValue> = serde_json::from_str(json)?;
    let mut columns = Vec::<(String, Vec<String>)>::new();
    for (index, element) in elements.iter().enumerate() {
        for (name, text) in flatten(element.get(), depth + 1)? {
            let column =
                columns.iter().position(|(known, _)| *known == name).unwrap_or_else(|| {
                    columns.push((name, vec![String::new(); elements.len()]));
                    columns.len() - 1
                });
            columns[column].1[index] = text;
        }
    }
    let join = |(name, texts): (String, Vec<String>)| {
        let is_blank = texts.iter().all(String::is_empty);
        (name, if is_blank { String::new() } else { texts.join(LIST_SEPARATOR) })
    };
    Ok(columns.into_iter().map(join).collect())
}

/// Reads an object's members in order, and leaves their values as text.
struct Members;

impl<'de> Visitor<'de> for Members {
    type Value = Vec<(String, &'de RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(
        self,
        mut map: A,
    ) -> std::result::Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}
