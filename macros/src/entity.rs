//! `derive(Entity)`.

use heck::ToShoutySnakeCase;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Attribute, Error, Field, LitBool, Result, Type, ext::IdentExt};

use crate::{
    attr::{self, Options},
    catalog::{self, Json},
    input::Input,
    serde_attr::{Direction, Serde},
    types,
};

const FORMS: [&str; 4] = ["yn", "bit", "text", "unix"];

/// A field that has a handle.
struct Member<'a> {
    name: &'a Ident,
    docs: Vec<&'a Attribute>,
    key: String,
    aliases: Vec<String>,
    param: Option<String>,
    form: Option<String>,
    /// Without `Option` and `Box`.
    ty: Type,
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
    let description = Json::object([("fields", Json::list(members.iter().map(Member::describe)))]);
    let catalog = catalog::one_line(b24, "type self", &description);
    let handles = format_ident!("{}Fields", entity, span = Span::call_site());
    let methods = members.iter().map(|member| member.handle(b24, entity));
    Ok(quote! {
        #catalog
        #vis struct #handles<__Root, __F, __S>(#b24::__v1::Prefix<__Root, __F, __S>);
        #b24::__v1::handles!(#handles for #entity, __B24_CATALOG.entity("self"));
        impl<__Root, __F, __S> #handles<__Root, __F, __S> { #(#methods)* }
    })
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
        let mut form = serde.values("with").find_map(helper_form);
        let (mut ty, mut filterable, mut sortable) = (field.ty.clone(), None, None);
        let known = &["relation", "filterable", "sortable", "param", "form", "as", "skip"];
        let options = Options::parse(&field.attrs, known, |key, meta| {
            match key {
                "filterable" => filterable = Some(attr::value::<LitBool>(meta, "false")?.value),
                "sortable" => sortable = Some(attr::value::<LitBool>(meta, "false")?.value),
                "param" => param = Some(attr::text(meta, "DEAL_ID")?.value()),
                "form" => form = Some(attr::choice(meta, &FORMS)?.value()),
                "as" => ty = attr::value(meta, "String")?,
                _ => attr::flag(meta)?,
            }
            Ok(())
        })?;
        options.exclusive("relation", &["form"])?;
        if options.has("skip")
            || ["skip", "skip_deserializing", "flatten"].iter().any(|key| serde.has(key))
        {
            return Ok(None);
        }
        if name.unraw() == "custom" {
            let message = "every entity has a handle named `custom`; name this field otherwise, \
                           and keep its key with `#[serde(rename = \"custom\")]`";
            return Err(Error::new(name.span(), message));
        }
        let relation = options.has("relation");
        Ok(Some(Self {
            name,
            docs: field.attrs.iter().filter(|attr| attr.path().is_ident("doc")).collect(),
            key,
            aliases: serde.values("alias").map(str::to_owned).collect(),
            param,
            form,
            ty: types::peel(types::peel(&ty, "Option").0, "Box").0.clone(),
            relation,
            filterable: filterable.unwrap_or(!relation),
            sortable: sortable.unwrap_or(!relation),
        }))
    }

    fn describe(&self) -> Json {
        let (element, list) = types::peel(&self.ty, "Vec");
        let mut members = vec![
            ("key", self.key.as_str().into()),
            ("type", if self.relation { "object" } else { kind(element) }.into()),
            ("list", list.into()),
            ("filterable", self.filterable.into()),
            ("sortable", self.sortable.into()),
            ("aliases", Json::list(self.aliases.clone())),
        ];
        members.extend(self.relation.then(|| ("entity", "related".into())));
        members.extend(self.param.as_deref().map(|param| ("param", param.into())));
        members.extend(self.form.as_deref().map(|form| ("form", form.into())));
        Json::object(members)
    }

    fn handle(&self, b24: &TokenStream, entity: &Ident) -> TokenStream {
        let Self { docs, key, ty, .. } = self;
        // An unused handle is no dead code of the user's.
        let mut name = self.name.clone();
        name.set_span(Span::call_site().located_at(name.span()));
        let f = if self.filterable { quote!(__F) } else { quote!(#b24::marker::NotFilterable) };
        let s = if self.sortable { quote!(__S) } else { quote!(#b24::marker::NotSortable) };
        if !self.relation {
            let form = format_ident!(
                "{}",
                heck::AsUpperCamelCase(self.form.as_deref().unwrap_or("plain")).to_string()
            );
            return quote!(#(#docs)* pub fn #name(&self) -> #b24::Field<__Root, #ty, #f, #s> {
                self.0.field_as(#key, #b24::__v1::Form::#form)
            });
        }
        let (related, many) = types::peel(ty, "Vec");
        let is_self = types::name(related).is_some_and(|name| name == "Self");
        let related: &dyn ToTokens = if is_self { entity } else { related };
        let handles = quote!(<#related as #b24::__v1::Related>::Under<__Root, #f, #s>);
        if many {
            quote!(#(#docs)* pub fn #name(&self) -> #b24::Many<#handles> { self.0.many(#key) })
        } else {
            quote!(#(#docs)* pub fn #name(&self) -> #handles { self.0.one(#key) })
        }
    }
}

/// `yn` in `with = "b24::classic::yn"`.
fn helper_form(path: &str) -> Option<String> {
    let (_, helper) = path.rsplit_once("classic::")?;
    FORMS.contains(&helper).then(|| helper.to_owned())
}

/// The catalog's word for a type.
fn kind(ty: &Type) -> &'static str {
    match &*types::name(ty).map(ToString::to_string).unwrap_or_default() {
        "i8" | "i16" | "i32" | "i64" | "u8" | "u16" | "u32" | "u64" | "usize" => "int",
        "f64" => "float",
        "bool" => "bool",
        "String" => "string",
        "Decimal" => "decimal",
        "Timestamp" => "datetime",
        "Date" => "date",
        "DateTime" => "localtime",
        _ => "json",
    }
}

pub(crate) fn stub(input: &Input, error: TokenStream) -> TokenStream {
    let b24 = &input.b24;
    let entity = input.implement(quote!(#b24::Entity), quote!(type Fields = #error;));
    let related = input.implement(
        quote!(#b24::__v1::Related),
        quote!(type Under<__Root, __F, __S> = <Self as #b24::Entity>::Fields;),
    );
    quote!(#entity #related)
}
