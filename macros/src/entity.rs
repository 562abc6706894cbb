//! `derive(Entity)`.

use b24_meta::{Entity, FieldType, Form, Keyword, Matches};
use b24_tokens::{
    handles::{Handle, Handles, Target},
    ident,
};
use heck::ToShoutySnakeCase;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Attribute, Error, Field, LitBool, Result, Type, ext::IdentExt, spanned::Spanned};

use crate::{
    attr::{self, Options},
    catalog,
    input::Input,
    serde_attr::{Direction, Serde},
    types,
};

/// A field that has a handle.
struct Member<'a> {
    name: &'a Ident,
    docs: Vec<&'a Attribute>,
    key: String,
    aliases: Vec<String>,
    param: Option<String>,
    form: Option<Form>,
    /// Without `Option` and `Box`.
    ty: Type,
    matches: Matches,
    relation: bool,
    filterable: bool,
    sortable: bool,
}

pub(crate) fn expand(input: &Input) -> Result<TokenStream> {
    let Input { item, b24 } = input;
    let options = Options::parse(&item.attrs, &["params", "crate"], |_, meta| {
        attr::choice(meta, &["upper"]).map(drop)
    })?;
    let container = Serde::parse(&item.attrs, Direction::Deserialize);
    let members = input.fields("Entity", |name, field| {
        Member::parse(name, field, &container, options.has("params"))
    })?;
    input.refuse_generics("Entity")?;
    let members: Vec<_> = members.into_iter().flatten().collect();

    let (entity, vis) = (&item.ident, &item.vis);
    let fields = members.iter().map(Member::describe).collect();
    let description = Entity { checked: Some(true), fields, ..Entity::default() };
    let links = members.iter().filter(|member| member.relation).map(|member| {
        let (name, related) = (member.link_name(), member.related(entity));
        quote!((#name, <#related as #b24::__private::Related>::related_spec))
    });
    let catalog = catalog::with_line(b24, &description.line("self"), links);
    let handles = Handles {
        b24: b24.clone(),
        v1: quote!(#b24::__v1),
        head: vis.to_token_stream(),
        name: handles_name(entity, &members),
        generics: ["__Root", "__F", "__S"].map(ident),
        entity: entity.to_token_stream(),
        spec: quote!(__B24_CATALOG.entity("self")),
        members: members.iter().map(|member| member.handle(b24, entity)).collect(),
    }
    .emit();
    Ok(quote!(#catalog #handles))
}

/// `InvoiceFields`, unless that would hide a type of the user's that a field has.
fn handles_name(entity: &Ident, members: &[Member]) -> Ident {
    let mut name = format_ident!("{}Fields", entity, span = Span::call_site());
    while members.iter().any(|member| types::mentions(member.ty.to_token_stream(), &name)) {
        name = format_ident!("{name}Handles");
    }
    name
}

impl<'a> Member<'a> {
    fn parse(
        name: &'a Ident,
        field: &'a Field,
        container: &Serde,
        upper: bool,
    ) -> Result<Option<Self>> {
        let serde = Serde::parse(&field.attrs, Direction::Deserialize);
        let key = serde.key(name, container);
        let mut param = upper.then(|| key.to_shouty_snake_case());
        let writer = serde
            .values("serialize_with")
            .map(|path| path.strip_suffix("::serialize").unwrap_or(path));
        let reader =
            serde.values("deserialize_with").filter_map(|path| path.strip_suffix("::deserialize"));
        let module = serde.values("with").chain(writer).next();
        let mut form = module.into_iter().chain(reader).find_map(helper_form);
        let mut matches = Matches::Exactly;
        let (mut ty, mut filterable, mut sortable) = (field.ty.clone(), None, None);
        let known =
            &["relation", "filterable", "sortable", "param", "form", "as", "skip", "unchecked"];
        let options = Options::parse(&field.attrs, known, |key, meta| {
            match key {
                "filterable" => filterable = Some(attr::value::<LitBool>(meta, "false")?.value),
                "sortable" => sortable = Some(attr::value::<LitBool>(meta, "false")?.value),
                "param" => param = Some(attr::text(meta, "DEAL_ID")?.value()),
                "form" => form = Some(attr::keyword(meta, Form::is_declarable)?.0),
                "unchecked" => matches = attr::flag(meta).map(|()| Matches::Unchecked)?,
                "as" => ty = attr::value(meta, "String")?,
                _ => attr::flag(meta)?,
            }
            Ok(())
        })?;
        options.exclusive("relation", &["form", "sortable"])?;
        if options.has("skip")
            || ["skip", "skip_deserializing", "flatten"].iter().any(|key| serde.has(key))
        {
            return Ok(None);
        }
        if ["custom", "eq", "ne"].iter().any(|taken| name.unraw() == taken) {
            let message = format!(
                "the handles of every entity have a method named `{name}`; name this field otherwise, \
                 and keep its key with `#[serde(rename = \"{key}\")]`"
            );
            return Err(Error::new(name.span(), message));
        }
        let relation = options.has("relation");
        let ty = types::peel(types::peel(&ty, "Option").0, "Box").0.clone();
        // A module of the user's own may write a time in any form, which a filter would have to repeat.
        let is_time = matches!(
            kind(types::peel(&ty, "Vec").0),
            FieldType::Date | FieldType::DateTime | FieldType::LocalTime
        );
        let form = form
            .or((module.is_some() && is_time).then_some(Form::Unknown))
            .filter(|form| *form != Form::Plain);
        Ok(Some(Self {
            name,
            docs: field.attrs.iter().filter(|attr| attr.path().is_ident("doc")).collect(),
            key,
            aliases: serde.values("alias").map(str::to_owned).collect(),
            param,
            form,
            ty,
            matches,
            relation,
            filterable: filterable.unwrap_or(!relation),
            sortable: sortable.unwrap_or(!relation),
        }))
    }

    /// What the catalog calls the entity that this relation holds.
    fn link_name(&self) -> String {
        format!("related {}", self.key)
    }

    /// The entity that this relation holds.
    fn related(&self, entity: &Ident) -> TokenStream {
        types::replace_self(types::peel(&self.ty, "Vec").0.to_token_stream(), entity)
    }

    fn describe(&self) -> b24_meta::Field {
        let (element, list) = types::peel(&self.ty, "Vec");
        b24_meta::Field {
            key: self.key.clone(),
            kind: if self.relation { FieldType::Object } else { kind(element) },
            list,
            form: self.form.unwrap_or_default(),
            entity: self.relation.then(|| self.link_name()),
            matches: self.matches,
            filterable: self.filterable,
            sortable: self.sortable,
            param: self.param.clone(),
            aliases: self.aliases.clone(),
            ..b24_meta::Field::default()
        }
    }

    fn handle(&self, b24: &TokenStream, entity: &Ident) -> Handle {
        let &Self { ref docs, form, filterable, sortable, .. } = self;
        let (element, many) = types::peel(&self.ty, "Vec");
        let target = if self.relation {
            let (related, span) = (self.related(entity), element.span());
            let kind = Ident::new(if filterable { "Joined" } else { "Under" }, span);
            // This path keeps the derive's span, or the user's lints would judge it.
            let path = quote!(#b24::__private::Related);
            Target::Relation {
                handles: quote_spanned!(span=> <#related as #path>::#kind),
                many,
                joinable: filterable,
            }
        } else {
            // Among the handles, `Self` is their own struct.
            let ty = types::replace_self(self.ty.to_token_stream(), entity);
            Target::Value { ty, form, filterable, sortable }
        };
        // An unused handle is no dead code of the user's.
        let mut name = self.name.clone();
        name.set_span(Span::call_site().located_at(name.span()));
        Handle { head: quote!(#(#docs)* pub), name, key: self.key.clone(), target }
    }
}

/// The form that the module of `with = "b24::classic::yn"` writes, however it is imported.
fn helper_form(path: &str) -> Option<Form> {
    let path = path.replace(' ', "");
    match path.rsplit("::").next()? {
        "file_data" => Some(Form::Data),
        "or_none" => Some(Form::Plain),
        _ if path.contains("timestamp::second") || path.contains("ts_seconds") => Some(Form::Unix),
        name @ ("plain" | "yn" | "bit" | "text" | "unix" | "pair") => Form::from_name(name),
        _ => None,
    }
}

/// What the catalog calls a Rust type.
pub(crate) fn kind(ty: &Type) -> FieldType {
    match &*types::name(ty).map(ToString::to_string).unwrap_or_default() {
        "i8" | "i16" | "i32" | "i64" | "u8" | "u16" | "u32" | "u64" | "usize" => FieldType::Int,
        "f64" => FieldType::Float,
        "bool" => FieldType::Bool,
        "String" => FieldType::String,
        "Decimal" => FieldType::Decimal,
        "Timestamp" => FieldType::DateTime,
        "Date" => FieldType::Date,
        "DateTime" => FieldType::LocalTime,
        _ => FieldType::Json,
    }
}

pub(crate) fn stub(input: &Input, error: TokenStream) -> TokenStream {
    let b24 = &input.b24;
    let entity = input.implement(quote!(#b24::Entity), quote!(type Fields = #error;));
    let related = input.implement(
        quote!(#b24::__private::Related),
        quote!(
        type Under<__Root> = <Self as #b24::Entity>::Fields;
        type Joined<__Root, __F> = <Self as #b24::Entity>::Fields;
        ),
    );
    quote!(#entity #related)
}
