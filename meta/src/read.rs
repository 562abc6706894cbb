//! Descriptions from JSON. Reading notes every mistake, which the generator reports and the runtime ignores.

use crate::{Keyword, Map, Object, Value};

/// A part of a description that can be read.
pub trait Read: Sized {
    /// `None` if `json` is unreadable, in which case `reader` has noted why.
    fn read(json: &Value, reader: &mut Reader) -> Option<Self>;

    /// Reads `json`, and lists its mistakes. Some, such as an unknown key, can leave it readable.
    fn from_json(json: &Value) -> (Option<Self>, Vec<Mistake>) {
        let mut reader = Reader::default();
        (Self::read(json, &mut reader), reader.mistakes)
    }
}

/// Something in a description that this release does not understand.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Mistake {
    /// The keys from the value that was read to the place.
    pub path: Vec<String>,
    /// What is wrong there.
    pub problem: Problem,
}

/// What is wrong with a part of a description.
#[derive(Clone, Debug, Eq, PartialEq)]
pub enum Problem {
    /// An object has this key, which is none of those that are known.
    UnknownKey(String, &'static [&'static str]),
    /// A value is this word, which is none of those that are known.
    UnknownWord(String, &'static [&'static str]),
    /// An object lacks this key.
    MissingKey(&'static str),
    /// A value should be this, such as "a list".
    Expected(&'static str),
}

/// Collects the mistakes in one description.
#[derive(Debug, Default)]
pub struct Reader {
    mistakes: Vec<Mistake>,
}

impl Reader {
    fn note(&mut self, problem: Problem) {
        self.mistakes.push(Mistake { path: Vec::new(), problem });
    }

    fn expect<T>(&mut self, value: Option<T>, what: &'static str) -> Option<T> {
        if value.is_none() {
            self.note(Problem::Expected(what));
        }
        value
    }

    /// Reads the value of `key`, and puts the key into the path of its mistakes.
    pub(crate) fn member<T: Read>(&mut self, key: &str, json: &Value) -> Option<T> {
        let before = self.mistakes.len();
        let value = T::read(json, self);
        self.mistakes[before..].iter_mut().for_each(|new| new.path.insert(0, key.to_owned()));
        value
    }

    pub(crate) fn object<'a>(&mut self, json: &'a Value) -> Option<&'a Object> {
        self.expect(json.as_object(), "a mapping")
    }

    pub(crate) fn keyword<K: Keyword>(&mut self, json: &Value) -> Option<K> {
        let word = self.expect(json.as_str(), "a word")?;
        let keyword = K::from_name(word);
        if keyword.is_none() {
            self.note(Problem::UnknownWord(word.to_owned(), K::NAMES));
        }
        keyword
    }

    pub(crate) fn note_unknown_key(&mut self, key: &str, known: &'static [&'static str]) {
        self.note(Problem::UnknownKey(key.to_owned(), known));
    }

    pub(crate) fn require(&mut self, json: &Value, key: &'static str) -> bool {
        if json[key].is_null() {
            self.note(Problem::MissingKey(key));
        }
        !json[key].is_null()
    }

    /// Reads every element, so that all their mistakes are noted.
    pub(crate) fn elements<T: Read>(&mut self, json: &Value) -> Option<Vec<Option<T>>> {
        Some(
            self.expect(json.as_array(), "a list")?
                .iter()
                .map(|json| T::read(json, self))
                .collect(),
        )
    }
}

impl Read for String {
    fn read(json: &Value, reader: &mut Reader) -> Option<Self> {
        reader.expect(json.as_str(), "text").map(str::to_owned)
    }
}

impl Read for bool {
    fn read(json: &Value, reader: &mut Reader) -> Option<Self> {
        reader.expect(json.as_bool(), "`true` or `false`")
    }
}

impl Read for u64 {
    fn read(json: &Value, reader: &mut Reader) -> Option<Self> {
        reader.expect(json.as_u64(), "a whole number")
    }
}

impl Read for Value {
    fn read(json: &Value, _: &mut Reader) -> Option<Self> {
        Some(json.clone())
    }
}

impl Read for Object {
    fn read(json: &Value, reader: &mut Reader) -> Option<Self> {
        reader.object(json).cloned()
    }
}

impl<T: Read> Read for Option<T> {
    fn read(json: &Value, reader: &mut Reader) -> Option<Self> {
        if json.is_null() { Some(None) } else { T::read(json, reader).map(Some) }
    }
}

impl<T: Read> Read for Vec<T> {
    fn read(json: &Value, reader: &mut Reader) -> Option<Self> {
        reader.elements(json)?.into_iter().collect()
    }
}

impl<T: Read> Read for [T; 2] {
    fn read(json: &Value, reader: &mut Reader) -> Option<Self> {
        let pair = Vec::read(json, reader)?.try_into().ok();
        reader.expect(pair, "a list of two")
    }
}

impl<T: Read> Read for Map<T> {
    fn read(json: &Value, reader: &mut Reader) -> Option<Self> {
        let entries = reader.object(json)?.iter();
        let entries = entries.map(|(key, json)| Some((key.clone(), reader.member(key, json)?)));
        entries.collect::<Vec<_>>().into_iter().collect()
    }
}
