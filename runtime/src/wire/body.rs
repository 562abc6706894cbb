//! Tells what a reply's body is, allowing for what PHP prints around it.
//!
//! A stray byte-order mark or blank line in any PHP file comes before every reply, and means nothing. A warning comes
//! there too, and may mean that the call was cut short, so a result that follows one is not believed.

use serde_json::value::RawValue;

use crate::{Error, ErrorKind, redact};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
/// How much of a body is searched and quoted.
const SAMPLE: usize = 16 << 10;
/// How many places may be tried as the start of the JSON, since each try can read the whole body.
const MAX_TRIES: usize = 8;
const PHP_LEVELS: [&str; 6] =
    ["Fatal error", "Parse error", "Warning", "Notice", "Deprecated", "Strict Standards"];

/// The body without byte-order marks and white space at either end.
pub(crate) fn trim(mut body: &[u8]) -> &[u8] {
    loop {
        body = body.trim_ascii();
        match body.strip_prefix(BYTE_ORDER_MARK).or_else(|| body.strip_suffix(BYTE_ORDER_MARK)) {
            Some(rest) => body = rest,
            None => return body,
        }
    }
}

/// The body, if it is JSON and nothing else.
pub(crate) fn as_json(body: &[u8]) -> Option<&str> {
    serde_json::from_str::<&RawValue>(str::from_utf8(trim(body)).ok()?).ok().map(RawValue::get)
}

/// A JSON object in a body that is not plain JSON.
pub(crate) struct Salvaged {
    /// Valid JSON, in which bytes that were not UTF-8 are replaced.
    pub json: String,
    /// What is wrong with the body, and what to do about it.
    pub defect: String,
}

/// Finds an object that starts or ends the body. One in the middle would be part of a foreign page.
pub(crate) fn salvage(body: &[u8]) -> Option<Salvaged> {
    let text = String::from_utf8_lossy(trim(body));
    let is_object = |start: &usize| text[start + 1..].trim_start().starts_with('"');
    let starts = text.match_indices('{').map(|(start, _)| start).filter(is_object).take(MAX_TRIES);
    let (before, json, after) = starts.take_while(|start| *start < SAMPLE).find_map(|start| {
        let mut values = serde_json::Deserializer::from_str(&text[start..]).into_iter();
        let json: &RawValue = values.next()?.ok()?;
        let (before, after) = (&text[..start], &text[start + values.byte_offset()..]);
        // JSON that is cut off can end with one of its inner objects.
        let is_inner = before.starts_with(['{', '[']) && php_message(before).is_none();
        (before.is_empty() || after.is_empty() && !is_inner).then_some((before, json, after))
    })?;
    let stray = |place: &str, output: &str| {
        let (what, quote) = match php_message(output) {
            Some(message) => ("a PHP warning or error", message),
            None => ("stray output of PHP", plain_text(output)),
        };
        format!(
            "{what} {place} the JSON: \"{}\"; mend that code on the portal, and turn `display_errors` off",
            redact::excerpt(&quote, 300)
        )
    };
    let defect = match (before, after) {
        ("", "") if str::from_utf8(body).is_ok() => return None,
        ("", "") => "JSON that is not UTF-8, probably windows-1251; make the portal or its proxy answer in UTF-8".to_owned(),
        ("", after) => stray("after", after),
        (before, _) => stray("before", before),
    };
    Some(Salvaged { json: json.get().to_owned(), defect })
}

/// Whether a body that should be a file is a web page or an error of PHP's instead.
pub(crate) fn is_page(body: &[u8]) -> bool {
    let text = sample(body);
    as_json(body).is_none() && (is_html(&text) || php_message(&text).is_some())
}

/// The error for a body that is not the answer that was expected.
pub(crate) fn unexpected(status: u16, body: &[u8]) -> Error {
    let what = salvage(body).map_or_else(|| describe(body), |salvaged| salvaged.defect);
    Error::new(ErrorKind::UnexpectedReply, format!("expected the portal's answer, got {what}"))
        .with_status(status)
}

fn describe(body: &[u8]) -> String {
    let text = sample(body);
    if text.is_empty() {
        "an empty reply".to_owned()
    } else if as_json(body).is_some() && text.starts_with(['{', '[']) {
        "JSON that holds neither a successful `result` nor an `error`".to_owned()
    } else if let Some(message) = php_message(&text) {
        format!("a PHP warning or error: \"{}\"", redact::excerpt(&message, 300))
    } else if text.starts_with(['{', '[']) {
        "JSON that is cut off or broken".to_owned()
    } else if is_html(&text) {
        let title = text.split_once("<title>").and_then(|(_, rest)| rest.split_once("</title>"));
        let title = title.map(|(title, _)| format!(" titled \"{}\"", redact::excerpt(title, 80)));
        format!("an HTML page{}, from a proxy or a stopped site", title.unwrap_or_default())
    } else if text.contains(|c: char| c.is_control() && !c.is_whitespace() && c != '\u{1b}') {
        "binary data, perhaps UTF-16 or a compression other than gzip".to_owned()
    } else {
        format!("the text \"{}\"", redact::excerpt(&text, 120))
    }
}

fn sample(body: &[u8]) -> String {
    let body = trim(body);
    String::from_utf8_lossy(&body[..body.len().min(SAMPLE)]).into_owned()
}

fn is_html(text: &str) -> bool {
    let lower = text.to_ascii_lowercase();
    text.starts_with('<') || lower.contains("<html") || lower.contains("<!doctype")
}

/// The first `LEVEL: message in FILE on line N`, with or without PHP's HTML.
fn php_message(output: &str) -> Option<String> {
    let text = plain_text(output);
    let start = PHP_LEVELS.iter().filter_map(|level| text.find(&format!("{level}: "))).min()?;
    let (message, line) = text[start..].split_once(" on line ")?;
    let digits = line.find(|c: char| !c.is_ascii_digit()).unwrap_or(line.len());
    Some(format!("{message} on line {}", &line[..digits]))
}

/// Drops tags, and undoes the escapes of `htmlspecialchars`.
fn plain_text(html: &str) -> String {
    let mut pieces = html[..html.floor_char_boundary(SAMPLE)].split('<');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    text.extend(pieces.map(|piece| piece.split_once('>').map_or(piece, |(_, rest)| rest)));
    [("&quot;", "\""), ("&#039;", "'"), ("&lt;", "<"), ("&gt;", ">"), ("&amp;", "&")]
        .iter()
        .fold(text, |text, (escape, plain)| text.replace(escape, plain))
}
