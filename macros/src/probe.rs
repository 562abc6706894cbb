//! Questions about a type that only rustc can answer. The runtime's module of the same name says how.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

/// An expression that stands for `ty`, and whose methods are the questions.
pub(crate) fn of(b24: &TokenStream, ty: &dyn ToTokens) -> TokenStream {
    quote!(#b24::__private::Probe::<#ty>::NEW)
}

/// A statement that brings the questions into scope.
pub(crate) fn import(b24: &TokenStream) -> TokenStream {
    quote!(
        #[allow(unused_imports)]
        use #b24::__private::{
            ByDecode as _, BySerde as _, Different as _, NotOption as _, NotOptional as _, NotPage as _, NotQuery as _,
        };
    )
}

/// A statement that fails to compile, with `message` at the tokens `at`, unless `question` has the answer `expected`.
pub(crate) fn require(
    b24: &TokenStream,
    question: &TokenStream,
    expected: bool,
    at: &dyn ToTokens,
    message: &str,
) -> TokenStream {
    let spans: Vec<_> = at.to_token_stream().into_iter().map(|token| token.span()).collect();
    let [first, last] =
        [spans.first(), spans.last()].map(|span| span.copied().unwrap_or_else(Span::call_site));
    // An expression reaches from its first token to its last, and spans cannot be joined otherwise.
    let (start, end) = (quote_spanned!(first=> &), quote_spanned!(last=> __answer));
    let bind = quote_spanned!(last=> let __answer);
    quote!({
        #bind = #question;
        #[diagnostic::on_unimplemented(message = #message, label = "declared here")]
        trait Allowed {}
        #[diagnostic::do_not_recommend]
        impl Allowed for #b24::__private::Is<#expected> {}
        let _: &dyn Allowed = #start #end;
    })
}
