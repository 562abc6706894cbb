//! Reading and writing catalog lines.

use b24_meta::{Api, Entity, Form, Method, MethodRule, Mistake, Operator, Problem, Read, Write};
use serde_json::{Value, json};

/// Lines as release 2cdbd47 wrote them.
const RELEASED: &str = include_str!("released.txt");

#[test]
fn released_lines_are_read_without_a_mistake_and_written_as_they_were() {
    fn rewritten<T: Read + Write>(json: &Value) -> String {
        let (description, mistakes) = T::from_json(json);
        assert_eq!(mistakes, []);
        description.unwrap().to_json_text()
    }
    for (key, text) in RELEASED.lines().map(|line| line.split_once('\t').unwrap()) {
        let json = serde_json::from_str(text).unwrap();
        let rewrite =
            if key.starts_with("type ") { rewritten::<Entity> } else { rewritten::<Method> };
        assert_eq!(rewrite(&json), text);
    }
}

#[test]
fn text_cannot_break_the_line_or_the_json() {
    let method = Method { params: vec!["\"\\\t\nя".into()], ..Method::default() };
    let line = method.line(Api::V2, "a.b");
    let (key, text) = line.strip_suffix('\n').unwrap().split_once('\t').unwrap();
    assert!(key == "v2 a.b" && !text.contains(['\t', '\n']));
    assert_eq!(Method::from_json(&serde_json::from_str(text).unwrap()).0, Some(method));
}

#[test]
fn every_mistake_is_noted_with_its_place() {
    let json = json!({"paging": {"style": "ofset", "size": "50"}, "fallback": {"doez": "get"}});
    let at = |path: &[&str], problem| Mistake {
        path: path.iter().map(|&key| key.into()).collect(),
        problem,
    };
    let styles = <b24_meta::PagingStyle as b24_meta::Keyword>::NAMES;
    assert_eq!(
        Method::from_json(&json).1,
        [
            at(&["paging", "style"], Problem::UnknownWord("ofset".into(), styles)),
            at(&["paging", "size"], Problem::Expected("a whole number")),
            at(&["fallback"], Problem::UnknownKey("doez".into(), MethodRule::KEYS)),
        ]
    );
}

#[test]
fn what_a_later_release_adds_is_ignored_only_where_that_is_safe() {
    let method = |json| Method::from_json(&json).0;
    let later = method(json!({"later": 1, "paging": {"style": "later", "size": 5}})).unwrap();
    assert_eq!((later.paging.style, later.paging.size), (None, Some(5)));
    let rule = method(json!({"fallback": {"does": "get", "later": 1}})).unwrap().fallback;
    assert_eq!(rule, Some(MethodRule::default()));
    assert_eq!(method(json!({"effect": "later"})), None);
    assert_eq!(method(json!({"filter": {"dialect": "later"}})), None);

    let field =
        json!({"key": "a", "form": "later", "operators": ["=", "later"], "fallback": {"later": 1}});
    let field = Entity::from_json(&json!({"fields": [field]})).0.unwrap().fields.remove(0);
    assert_eq!((field.form, field.fallback), (Form::Plain, None));
    assert_eq!(field.operators.unwrap().0, [Operator::Eq]);
}
