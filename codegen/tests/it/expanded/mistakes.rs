//! A mistake anywhere in `specs/` is reported with its file and the nearest name.

use b24_codegen::document::{SpecFile, check_specs};
use b24_meta::{
    DescribeRule, EntityRule, FieldRule, FilterSyntax, ListRule, MethodRule, Paging, Roles,
    UploadRule,
};

/// Sound files in which a `~` marks each word that the test misspells in turn.
const FILES: [(&str, &str); 4] = [
    ("shop/order.v3.yaml", "
~scope: ~shop
~docs: site/shop/
~field-methods: { shop.order: ~shop.Order }
~blocks:
  stamps: { placed: ~datetime/~unix ~+write, dropped: ~bool ~+sort, replaced: ~string }
  unused: { a: ~list<~decimal> ~+filter, b: { ~type: ~shop.Order, ~secret: true } }
~methods:
  shop.order.list:
    ~summary: Lists orders.
    ~docs: orders
    ~effect: ~read
    ~params: { select: ~select, filter: ~filter, nav: { ~fields: { page: int ~+required, size: int } } }
    ~result: ~page<~shop.Order>
    ~at: items
    ~beside: { hasMore: ~bool }
    ~paging: { ~style: ~pages, ~size: 50, ~key: ~code, ~number: ~nav.~page, ~limit: nav.~size, ~more: ~hasMore }
    ~filter: { ~dialect: ~flat, ~required: [~state] }
    ~default-select: [~code]
    ~never-returns: { ~buyerId: ~buyer.~name }
  shop.order.get: { ~aliases: [shop.get], ~name: Fetch, result: { type: shop.Order, ~nullable: true } }
  shop.order.update:
    ~entity: ~shop.Order
    ~by-filter: true
    params: { id: int, filter: ~filter, fields: ~fields/~add }
    result: ~none
~templates:
  - ~each: [{ kind: box }]
    ~docs: site/boxes/
    ~methods: { 'shop.${~kind}.get': { ~effect: ~write, result: ~float } }
~types:
  shop.Order:
    ~portal: bitrix.shop.orderdto
    ~include: [~stamps]
    ~omit: [~dropped]
    ~params: ~upper
    ~custom: [UF_]
    ~crm-type: 2
    ~fields:
      replaced: int
      code: { type: string, ~declared: ~integer, ~operators: [~between], ~filter-form: ~text, ~select-param: C }
      state: { ~enum: [open, done], type: ~string, ~flags: ~+write-on-add }
      buyerId: int
      buyer: { fields: { name: string }, ~list: true }
"),
    ("shop/order.v2.yaml", "
methods:
  shop.old.list: { ~successor: ~shop.order.list, ~positional: true, scope: ~task, result: bool }
  shop.old.find: { result: shop.Old, filter: { refuses: [{ fields: [~DUE_AT], ~with: ~CODE, because: why }] } }
types:
  shop.Old: { params: upper, fields: { dueAt: date, key: { type: int, filter-param: CODE, matches: ~unchecked } } }
"),
    ("shop/order.fallback.yaml", "
blocks:
  common: { ~placed: { ~filled: true }, buyer: { ~via: ~buyerId, parts: { ~name: NAME } } }
methods:
  ~shop.order.get:
    ~does: ~get
    method: ~shop.old.list
    omits: [~buyerId]
    nulls: ~ignored
    errors: { '0': ~access-denied }
    filter: { dialect: ~logic }
types:
  ~shop.Order:
    ~include: [~common]
    bare: [~code]
    list: { method: ~shop.old.list, by: ~code, roles: { ~filter: FILTER }, filter: { dialect: ~prefix } }
    describe: { method: ~shop.old.list }
    ~fields:
      ~state: { values: { ~open: 1 }, operators: [~contains] }
      code: { through: { method: ~shop.old.list, name: CODE } }
"),
    ("rest/field.v3.yaml", "types: { rest.Field: { fields: { name: string } } }"),
];

/// The mistakes in [`FILES`] when the file `path` is replaced by, or added with, `text`.
fn mistakes(path: &str, text: &str) -> String {
    let others = FILES.into_iter().filter(|file| file.0 != path);
    let texts: Vec<_> =
        others.chain([(path, text)]).map(|(path, text)| (path, text.replace('~', ""))).collect();
    let files: Vec<_> = texts.iter().map(|(path, text)| SpecFile { path, text }).collect();
    check_specs(&files).err().map(|error| error.to_string()).unwrap_or_default()
}

#[track_caller]
fn assert_reported(path: &str, text: &str, expected: &str) {
    let report = mistakes(path, text);
    let is_it =
        |line: &str| line.starts_with(&format!("specs/{path}: ")) && line.contains(expected);
    assert!(report.lines().any(is_it), "no line of {path} has “{expected}” in:\n{report}");
}

#[test]
fn every_marked_word_is_checked() {
    for (path, text) in FILES {
        assert_eq!(mistakes(path, text), "");
        for (mark, _) in text.match_indices('~') {
            let rest = &text[mark + 1..];
            let length = rest.find(|c: char| !c.is_alphanumeric() && !"+-._".contains(c)).unwrap();
            let word = rest[..length].trim_end_matches('.');
            let misspelt = format!("{}{word}q{}", &text[..mark], &rest[word.len()..]);
            assert_reported(path, &misspelt, &format!("`{word}q`; did you mean `{word}`?"));
        }
    }
}

#[test]
fn a_rule_that_passes_filters_on_writes_them_as_its_method_does() {
    let list = "{ method: shop.old.find, selects: true }";
    let text = format!("types: {{ shop.Order: {{ list: {list} }} }}");
    assert_reported("shop/order.fallback.yaml", &text, "same as the `filter` of `shop.old.find`");
}

#[test]
fn every_key_of_every_rule_is_checked() {
    let (rules, v3) = ("shop/order.fallback.yaml", "shop/more.v3.yaml");
    for (path, text, keys) in [
        (v3, "methods: { shop.a: { result: bool, paging: { KEY } } }", Paging::KEYS),
        (v3, "methods: { shop.a: { result: bool, filter: { KEY } } }", FilterSyntax::KEYS),
        (rules, "methods: { shop.order.get: { KEY } }", MethodRule::KEYS),
        (rules, "types: { shop.Order: { KEY } }", EntityRule::KEYS),
        (rules, "types: { shop.Order: { list: { KEY } } }", ListRule::KEYS),
        (rules, "types: { shop.Order: { list: { roles: { KEY } } } }", Roles::KEYS),
        (rules, "types: { shop.Order: { list: { filter: { KEY } } } }", FilterSyntax::KEYS),
        (rules, "types: { shop.Order: { describe: { KEY } } }", DescribeRule::KEYS),
        (rules, "types: { shop.Order: { fields: { code: { KEY } } } }", FieldRule::KEYS),
        (rules, "blocks: { unused: { code: { KEY } } }", FieldRule::KEYS),
        (rules, "blocks: { unused: { code: { through: { KEY } } } }", UploadRule::KEYS),
    ] {
        for key in keys {
            let text = text.replace("KEY", &format!("{key}q: true"));
            assert_reported(path, &text, &format!("unknown key `{key}q`; did you mean `{key}`?"));
        }
    }
}

#[test]
fn a_value_of_the_wrong_kind_is_reported() {
    let path = "shop/more.v3.yaml";
    for (text, expected) in [
        (
            "methods: { shop.a: { result: bool, bare: ture } }",
            "shop.a: bare: the value must be `true` or `false`",
        ),
        (
            "methods: { shop.a: { result: bool, paging: { size: many } } }",
            "paging: size: the value must be a whole number",
        ),
        (
            "methods: { shop.a: { result: bool, paging: { style: start } } }",
            "is for `*.v2.yaml` files",
        ),
        ("methods: { shop.a: { result: bool, default-select: [id] } }", "needs an `entity`"),
        ("methods: { shop.a: { result: list<int } }", "`list<int` must end in `>`"),
        ("types: { shop.A: { per-type: ture } }", "per-type: the value must be `true` or `false`"),
        ("types: { shop.A: { include: [1] } }", "include: the value must be text"),
        ("types: { shop.A: { enum: [a], fields: {} } }", "`enum` does not go with"),
        ("blocks: { b: { a: { type: int, list: ture } } }", "b: a: list: the value must be"),
        ("blocks: { b: { a: { type: int, colour: red } } }", "unknown key `colour`"),
        ("templates: [{ each: [], methods: { shop.a: { efect: read } } }]", "one or more mappings"),
    ] {
        assert_reported(path, text, expected);
    }
    let path = "shop/order.fallback.yaml";
    assert_reported(
        path,
        "types: { shop.Order: { list: {} } }",
        "list: the key `method` is missing",
    );
    assert_reported(path, "blocks: { unused: { code: {} } }", "no type includes this block");
}

#[test]
fn a_page_that_cannot_be_linked_is_reported() {
    let plain = "shop.a: docs: write only the path that follows `apidocs.bitrix24.com/`";
    for (on_file, on_method, expected) in [
        ("", "docs: 'https://a.test/b'", plain),
        ("", "docs: /a/b", plain),
        ("", "docs: a/../b", plain),
        ("docs: a/", "docs: b c", plain),
        ("docs: 'a/[b]/'", "", plain),
        ("", "docs: a/b.html", "shop.a: docs: write the page without `.html` or `.md`"),
        ("", "docs: b", "shop.a: docs: `b` has no folder"),
        ("docs: none", "docs: b", "shop.a: docs: `b` has no folder"),
        ("", "docs: [a/]", "shop.a: docs: the value must be text"),
        ("docs: [a/]", "", "docs: must be a path, or a mapping"),
        ("docs: { shop.a: a/b-* }", "", "nothing of the name is left for `*`"),
        ("docs: { shop: a/, shop.b: b/ }", "", "no method's name here starts with `shop.b`"),
    ] {
        let text = format!("{on_file}\nmethods: {{ shop.a: {{ result: bool, {on_method} }} }}");
        assert_reported("shop/more.v3.yaml", &text, expected);
    }
    assert_reported("shop/more.v3.yaml", "docs: a/", "docs: there is no method here");
}

#[test]
fn a_misnamed_or_misplaced_file_is_reported() {
    assert_reported("shop/more.v3.yml", "", "did you mean `v3.yaml`?");
    assert_reported("shop/more.fallbak.yaml", "", "did you mean `fallback.yaml`?");
    assert_reported("more.v3.yaml", "", "directly inside its module's folder");
    assert_reported(
        "shop/more.v3.yaml",
        "methods: { other.c: { result: bool } }",
        "`specs/other/`",
    );
}

#[test]
fn flag_letters_are_refused_with_their_words() {
    let expected = "specs/shop/more.v3.yaml: shop.A: id: flags are words, so write `+write +filter +sort` in place of `+wfs`";
    assert_eq!(
        mistakes("shop/more.v3.yaml", "types: { shop.A: { fields: { id: int +wfs } } }"),
        expected
    );
}

#[test]
fn one_run_reports_every_mistake_once_where_it_is_written() {
    let text = "
blocks: { base: { id: int +requierd } }
methods:
  shop.a: { efect: read, result: shop.Ordr }
  shop.b: { params: { filter: filter, at: date/unix }, result: bool }
types:
  shop.A: { include: [base, shop.A] }
  shop.B: { include: [base] }
";
    let expected = [
        "base: id: unknown flag `+requierd`; did you mean `+required`?",
        "shop.A: includes itself",
        "shop.a: result: unknown type `shop.Ordr`; did you mean `shop.Order`?",
        "shop.a: unknown key `efect`; did you mean `effect`?",
        "shop.b: params: `filter` has a role, so the method needs an `entity`",
        "shop.b: params: at: date: unknown form `unix`",
    ];
    let expected = expected.map(|line| format!("specs/shop/more.v3.yaml: {line}"));
    assert_eq!(mistakes("shop/more.v3.yaml", text), expected.join("\n"));
}
