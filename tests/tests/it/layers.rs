//! Imports go one way.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A module's names from the root of its crate.
type ModulePath = Vec<String>;

/// Each file of a crate, with the files that it names.
type Graph = BTreeMap<ModulePath, BTreeSet<ModulePath>>;

#[test]
fn a_runtime_module_imports_only_from_earlier_groups_of_lib_rs() {
    let sources = read_sources("runtime/src");
    assert_eq!(upward_imports(&sources), [""; 0]);
}

#[test]
fn the_command_has_no_import_cycle() {
    assert_eq!(files_in_cycles(&graph(&read_sources("cli/src")), ""), [""; 0]);
}

#[test]
fn the_generators_repair_has_no_import_cycle() {
    let graph = graph(&read_sources("codegen/src"));
    assert_eq!(files_in_cycles(&graph, "document::repair"), [""; 0]);
}

#[test]
fn every_way_of_naming_a_module_counts() {
    for import in [
        "use crate::{low::x, high::{self, High}};",
        "use crate::High;",
        "use super::Alias;",
        "fn f() { m!(crate::high::g()) }",
        "macro_rules! m { () => { $crate::High } }",
        "mod inner { use super::super::high; }",
    ] {
        let lib = "mod low;\n\nmod high;\n\npub use high::{High, High as Alias};";
        let files = [("", lib), ("low", import), ("high", "use crate::low;")];
        let sources = files.map(|(name, text)| (split(name), text.to_owned())).into();
        assert_eq!(upward_imports(&sources), ["low imports high"], "{import}");
        assert_eq!(files_in_cycles(&graph(&sources), ""), ["high", "low"], "{import}");
    }
}

fn split(path: &str) -> ModulePath {
    path.split("::").filter(|name| !name.is_empty()).map(str::to_owned).collect()
}

fn read_sources(folder: &str) -> BTreeMap<ModulePath, String> {
    let mut sources = BTreeMap::new();
    let mut open = vec![(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder), vec![])];
    while let Some((folder, module)) = open.pop() {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
            let mut module = module.clone();
            module.extend(Some(name).filter(|name| !["mod", "lib", "main"].contains(&&**name)));
            if path.is_dir() {
                open.push((path, module));
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                sources.insert(module, fs::read_to_string(path).unwrap());
            }
        }
    }
    sources
}

/// The imports between top-level modules that do not go to an earlier group of the root's `mod` lines.
fn upward_imports(sources: &BTreeMap<ModulePath, String>) -> Vec<String> {
    let mut layers = BTreeMap::new();
    for (layer, group) in sources[&vec![]].split("\n\n").enumerate() {
        let name = |line: &str| Some(line.split_once("mod ")?.1.strip_suffix(';')?.to_owned());
        layers.extend(group.lines().filter_map(name).map(|name| (name, layer)));
    }
    let mut upward = Vec::new();
    for (file, imports) in graph(sources) {
        for import in imports {
            if let (Some(from), Some(to)) = (file.first(), import.first())
                && from != to
                && layers[to] >= layers[from]
            {
                upward.push(format!("{} imports {}", file.join("::"), import.join("::")));
            }
        }
    }
    upward
}

/// The files in the module `within` that lead back to themselves without leaving it.
fn files_in_cycles(graph: &Graph, within: &str) -> Vec<String> {
    let within = split(within);
    assert!(graph.contains_key(&within), "there is no module {within:?}");
    let is_in_cycle = |start: &&ModulePath| {
        let (mut seen, mut open) = (BTreeSet::new(), vec![*start]);
        while let Some(file) = open.pop() {
            let inside = graph[file].iter().filter(|next| next.starts_with(&within));
            open.extend(inside.filter(|next| seen.insert(*next)));
        }
        seen.contains(start)
    };
    graph.keys().filter(is_in_cycle).map(|file| file.join("::")).collect()
}

fn graph(sources: &BTreeMap<ModulePath, String>) -> Graph {
    let mut files = BTreeMap::new();
    for (module, text) in sources {
        let mut names = Names::default();
        names.scan(text.parse().unwrap(), module, sources);
        files.insert(module.clone(), names);
    }
    let imports = |(module, names): (&ModulePath, &Names)| {
        let owners = names.used.iter().map(|path| owner(path, &files));
        (module.clone(), owners.filter(|owner| owner != module).collect())
    };
    files.iter().map(imports).collect()
}

/// The file that defines what `path` names.
fn owner(path: &[String], files: &BTreeMap<ModulePath, Names>) -> ModulePath {
    let depth = (0..=path.len()).rfind(|depth| files.contains_key(&path[..*depth])).unwrap();
    let (file, rest) = path.split_at(depth);
    match rest.first().and_then(|name| files[file].exported.get(name)) {
        Some(original) if original != &path[..=depth] => {
            owner(&[original, &rest[1..]].concat(), files)
        }
        _ => file.to_vec(),
    }
}

/// The paths into its own crate that a file holds, from the crate's root.
#[derive(Default)]
struct Names {
    used: Vec<ModulePath>,
    /// What `pub use` gives another name. That is no import: whoever uses the name imports the original.
    exported: BTreeMap<String, ModulePath>,
}

impl Names {
    /// Tokens are scanned, and not a syntax tree, so that paths inside macros count.
    fn scan(
        &mut self,
        stream: TokenStream,
        module: &[String],
        files: &BTreeMap<ModulePath, String>,
    ) {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        let word = |at: usize| match tokens.get(at) {
            Some(TokenTree::Ident(word)) => word.to_string(),
            _ => String::new(),
        };
        let mut at = 0;
        while at < tokens.len() {
            let back = |steps| word(at.wrapping_sub(steps));
            if let TokenTree::Group(group) = &tokens[at] {
                let inline = (back(2) == "mod").then(|| back(1));
                self.scan(group.stream(), &[module, inline.as_slice()].concat(), files);
                at += 1;
                continue;
            }
            let is_export = back(1) == "use" && (back(2) == "pub" || back(3) == "pub");
            let (paths, length) = read_paths(&tokens[at..]);
            for (path, name) in paths {
                match absolute(&path, module, files) {
                    Some(path) if is_export => drop(self.exported.insert(name, path)),
                    path => self.used.extend(path),
                }
            }
            at += length.max(1);
        }
    }
}

/// The paths at the start of `tokens`, such as the two of `a::{b, c as d}`, each with its last name. Also their length.
fn read_paths(tokens: &[TokenTree]) -> (Vec<(ModulePath, String)>, usize) {
    let is_colon = |token: &TokenTree| token.to_string() == ":";
    match tokens {
        [TokenTree::Ident(head), one, two, rest @ ..] if is_colon(one) && is_colon(two) => {
            let (mut paths, length) = match rest {
                [TokenTree::Group(group), ..] if group.delimiter() == Delimiter::Brace => {
                    let inner: Vec<TokenTree> = group.stream().into_iter().collect();
                    let parts = inner.split(|token| token.to_string() == ",");
                    (parts.flat_map(|part| read_paths(part).0).collect(), 1)
                }
                rest => read_paths(rest),
            };
            paths.iter_mut().for_each(|(path, _)| path.insert(0, head.to_string()));
            (paths, length + 3)
        }
        [TokenTree::Ident(name), TokenTree::Ident(word), alias, ..] if word == "as" => {
            (vec![(vec![name.to_string()], alias.to_string())], 1)
        }
        [TokenTree::Ident(name), ..] => (vec![(vec![name.to_string()], name.to_string())], 1),
        [TokenTree::Punct(glob), ..] if glob.as_char() == '*' => (vec![(vec![], "*".into())], 1),
        _ => (Vec::new(), 0),
    }
}

/// `path` from the crate's root, or `None` if it does not start in the crate.
fn absolute(
    path: &[String],
    module: &[String],
    files: &BTreeMap<ModulePath, String>,
) -> Option<ModulePath> {
    let (head, rest) = path.split_first().filter(|(_, rest)| !rest.is_empty())?;
    let ups = path.iter().take_while(|name| *name == "super").count();
    match head.as_str() {
        "crate" => Some(rest.to_vec()),
        "self" => Some([module, rest].concat()),
        "super" => Some([&module[..module.len().checked_sub(ups)?], &path[ups..]].concat()),
        _ => files.contains_key(&[module, &path[..1]].concat()).then(|| [module, path].concat()),
    }
}
