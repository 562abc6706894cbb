//! What to generate, from what, and where to.

use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;
use quote::quote;
use serde_json::Value;

use crate::document::{self, Sources};
use crate::model::{self, Model, only};
use crate::output::{FILE_HEADER, package};
use crate::{Error, Output, RuntimeSource, Warning, emit, fold};

/// The generator's settings. Build scripts, `b24gen` and `b24::generate!` all go through it.
///
/// ```no_run
/// // build.rs; then: mod portal { include!(concat!(env!("OUT_DIR"), "/portal.rs")); }
/// fn main() -> Result<(), b24_codegen::Error> {
///     b24_codegen::Config::new("portal.json").only(["tasks.*"]).write_to_out_dir("portal.rs")
/// }
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Config {
    input: Input,
    only: Vec<String>,
    classic: bool,
    overlays: Vec<PathBuf>,
    runtime: String,
}

#[derive(Clone, Debug)]
enum Input {
    Specs,
    File(PathBuf),
    Read { document: Value, origin: String },
}

impl Config {
    /// Generates from a portal's OpenAPI document, or from a snapshot that `b24gen pull` saved.
    pub fn new(document: impl Into<PathBuf>) -> Self {
        Self { input: Input::File(document.into()), ..Self::bundled() }
    }

    /// Generates from the bundled descriptions of both APIs alone, as `b24-api` is.
    pub fn bundled() -> Self {
        Self {
            input: Input::Specs,
            only: Vec::new(),
            classic: false,
            overlays: Vec::new(),
            runtime: "::b24".to_owned(),
        }
    }

    /// Generates from what `document::read` gave. `origin` names it in messages.
    #[doc(hidden)]
    pub fn from_value(document: Value, origin: impl Into<String>) -> Self {
        Self { input: Input::Read { document, origin: origin.into() }, ..Self::bundled() }
    }

    /// Keeps only the methods whose names match one of the patterns, and the types that they need.
    ///
    /// `*` is any text, dots included, and `?` any one character. A pattern that matches nothing is an error. Each call
    /// adds to the patterns.
    pub fn only(mut self, patterns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.only.extend(patterns.into_iter().map(Into::into));
        self
    }

    /// Whether to add the classic API, under `v2`, to a portal's own methods.
    pub fn classic(mut self, classic: bool) -> Self {
        self.classic = classic;
        self
    }

    /// Applies an OpenAPI Overlay file, after those that were added before it.
    pub fn overlay(mut self, file: impl Into<PathBuf>) -> Self {
        self.overlays.push(file.into());
        self
    }

    /// The path by which one generated file reaches the runtime, if that is not `b24`: the name of a renamed
    /// dependency, or a path such as `crate::deps::b24`.
    pub fn runtime_name(mut self, path: impl Into<String>) -> Self {
        self.runtime = path.into();
        self
    }

    /// From a build script, writes the client as one file in `OUT_DIR`, for `include!`.
    ///
    /// It tells Cargo to run the script again when the document or an overlay changes, and passes warnings on to Cargo.
    /// Warnings of one kind share a line, unless the environment has `B24_WARNINGS=all`. It runs no other program, never
    /// touches the network, and uses no more threads than Cargo's `--jobs` allows.
    ///
    /// # Errors
    /// As [`to_file`](Self::to_file) and [`Output::write`], and outside a build script.
    pub fn write_to_out_dir(self, file_name: impl AsRef<Path>) -> Result<(), Error> {
        // With no such directive at all, as for the bundled specs, Cargo would watch every file of the package.
        println!("cargo::rerun-if-env-changed={}", fold::VARIABLE);
        for path in self.input_files() {
            // A line break in a path would start a directive of its own.
            let path = path.display().to_string().replace(['\n', '\r'], " ");
            println!("cargo::rerun-if-changed={path}");
        }
        let folder = std::env::var_os("OUT_DIR").ok_or_else(|| {
            Error::new("OUT_DIR is not set, so this is not a build script; use `to_file` instead")
        })?;
        let output = self.one_file(Path::new(&folder).join(file_name), emit::text::plain)?;
        for line in fold::lines(output.warnings(), Warning::place) {
            println!("cargo::warning={line}");
        }
        output.write().map(drop)
    }

    /// The client as one file, for `mod` or `include!`. With the feature `format` it is laid out for reading.
    ///
    /// # Errors
    /// When the document or an overlay cannot be read or is not what it should be, or a pattern matches no method.
    pub fn to_file(self, path: impl Into<PathBuf>) -> Result<Output, Error> {
        self.one_file(path.into(), emit::text::readable)
    }

    /// The client as a crate named after `folder`, with a cargo feature for each resource and module.
    ///
    /// # Errors
    /// As [`to_file`](Self::to_file), and when `runtime` is a folder that holds no crate.
    pub fn to_crate(
        self,
        folder: impl AsRef<Path>,
        runtime: &RuntimeSource,
    ) -> Result<Output, Error> {
        let (folder, model) = (folder.as_ref(), self.model()?);
        let files = package::files(&model, folder, runtime)?;
        Ok(Output { files, sources: Some(folder.join("src")), warnings: model.warnings })
    }

    fn one_file(self, path: PathBuf, render: emit::text::Render) -> Result<Output, Error> {
        let (runtime, model) = (self.runtime_path()?, self.model()?);
        let text = format!("// {FILE_HEADER}\n\n{}", emit::single_text(&model, &runtime, render));
        Ok(Output { files: [(path, text)].into(), sources: None, warnings: model.warnings })
    }

    /// The client's items and the lines of its warnings, for a macro.
    #[doc(hidden)]
    pub fn to_tokens(self) -> Result<(TokenStream, Vec<String>), Error> {
        let (runtime, model) = (self.runtime_path()?, self.model()?);
        let (mut items, variable) = (emit::tokens(&model, &runtime), fold::VARIABLE);
        // Reading a variable is the only stable way to make rustc, and so Cargo, watch it.
        items.extend(quote!(
            const _: bool = ::core::option_env!(#variable).is_some();
        ));
        Ok((items, fold::lines(&model.warnings, Warning::place)))
    }

    /// The files whose change changes the output.
    #[doc(hidden)]
    pub fn input_files(&self) -> impl Iterator<Item = &Path> {
        let document = if let Input::File(path) = &self.input { Some(path) } else { None };
        document.into_iter().chain(&self.overlays).map(PathBuf::as_path)
    }

    /// What would be generated.
    #[doc(hidden)]
    pub fn model(&self) -> Result<Model, Error> {
        // Reading only the wanted modules is quicker, but a pattern that fails must be judged against all of them.
        match only::modules(&self.only) {
            Some(modules) => self.model_of(Some(modules)).or_else(|_| self.model_of(None)),
            None => self.model_of(None),
        }
    }

    fn model_of(&self, modules: Option<Vec<String>>) -> Result<Model, Error> {
        let (portal, origin) = match &self.input {
            Input::Specs => (None, None),
            Input::File(path) => {
                (Some(document::read_file(path)?), Some(path.display().to_string()))
            }
            Input::Read { document, origin } => (Some(document.clone()), Some(origin.clone())),
        };
        let read = |path: &PathBuf| Ok((path.display().to_string(), document::read_file(path)?));
        let overlays = self.overlays.iter().map(read).collect::<Result<_, Error>>()?;
        let built = document::build(Sources { portal, classic: self.classic, overlays, modules });
        // With overlays the fault may be theirs, and then the message names them.
        let built = built.map_err(|error| match origin.filter(|_| self.overlays.is_empty()) {
            Some(origin) => Error::at(origin, error),
            None => error,
        });
        model::build(built?, &self.only)
    }

    /// The runtime's path, made absolute so that no generated module can hide it.
    fn runtime_path(&self) -> Result<TokenStream, Error> {
        let path = self.runtime.replace(' ', "").replace('-', "_");
        let segments: Vec<_> = path.trim_start_matches("::").split("::").collect();
        let is_name = |name: &&str| {
            name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
                && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        };
        if !segments.iter().all(is_name) {
            return Err(Error::new(format_args!(
                "the runtime's name `{}` is not a Rust path",
                self.runtime
            )));
        }
        let root = (!matches!(segments[0], "crate" | "super" | "self")).then(|| quote!(::));
        let segments = segments.into_iter().map(b24_tokens::ident);
        Ok(quote!(#root #(#segments)::*))
    }
}
