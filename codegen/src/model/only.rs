//! The patterns of `Config::only`.

use crate::Error;
use crate::typed::Operation;

/// Whether `name` fits `pattern`, in which `*` is any text and `?` any one character.
pub(crate) fn matches(pattern: &str, name: &str) -> bool {
    let name: Vec<char> = name.chars().collect();
    // Whether the pattern so far fits the first 0, 1, 2… characters.
    let mut fits = vec![false; name.len() + 1];
    fits[0] = true;
    for wanted in pattern.chars() {
        if wanted == '*' {
            let first = fits.iter().position(|fits| *fits).unwrap_or(fits.len());
            fits[first..].fill(true);
        } else {
            for (at, &found) in name.iter().enumerate().rev() {
                fits[at + 1] = fits[at] && (wanted == '?' || wanted == found);
            }
            fits[0] = false;
        }
    }
    fits[name.len()]
}

/// The modules that the patterns can match, if each of them names its module in full.
pub(crate) fn modules(patterns: &[String]) -> Option<Vec<String>> {
    let module = |pattern: &String| {
        let (module, _) = pattern.split_once('.')?;
        module.bytes().all(|byte| byte.is_ascii_alphanumeric()).then(|| module.to_owned())
    };
    patterns.iter().map(module).collect::<Option<Vec<_>>>().filter(|all| !all.is_empty())
}

fn names(operation: &Operation) -> impl Iterator<Item = &str> {
    [&operation.method].into_iter().chain(&operation.aliases).map(String::as_str)
}

/// Whether any of the patterns fits the method. Without patterns every method is wanted.
pub(super) fn wants(patterns: &[String], operation: &Operation) -> bool {
    let fits = |name| patterns.iter().any(|pattern| matches(pattern, name));
    patterns.is_empty() || names(operation).any(fits)
}

/// Refuses the patterns that fit no method.
pub(super) fn check(patterns: &[String], operations: &[&Operation]) -> Result<(), Error> {
    let all = || operations.iter().flat_map(|operation| names(operation));
    let problems: Vec<_> = patterns
        .iter()
        .filter(|pattern| !all().any(|name| matches(pattern, name)))
        .map(|pattern| match suggestion(pattern, all()) {
            Some(near) => format!("`{pattern}` matches no method; did you mean `{near}`?"),
            None => format!(
                "`{pattern}` matches no method; a pattern looks like `tasks.*`, and beside a portal's document the \
                 classic methods need the option `classic`"
            ),
        })
        .collect();
    if problems.is_empty() { Ok(()) } else { Err(Error::new(problems.join("\n"))) }
}

/// The method, or the prefix with `.*`, that is nearest to the pattern.
fn suggestion<'a>(pattern: &str, names: impl Iterator<Item = &'a str>) -> Option<String> {
    let stem = pattern.trim_end_matches(['.', '*']).replace("::", ".").to_lowercase();
    let candidates = names.flat_map(|name| {
        name.match_indices('.').map(move |(at, _)| (&name[..at], ".*")).chain([(name, "")])
    });
    candidates
        .map(|(text, ending)| (strsim::damerau_levenshtein(&stem, text), text, ending))
        .filter(|(distance, ..)| *distance <= (stem.len() / 3).max(1))
        .min()
        .map(|(_, text, ending)| format!("{text}{ending}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_star_crosses_dots() {
        assert!(matches("tasks.*", "tasks.task.get"));
        assert!(matches("*.ge?", "tasks.task.get"));
        assert!(!matches("task.*", "tasks.task.get"));
        assert!(!matches("tasks.*.list", "tasks.task.list.x"));
    }
}
