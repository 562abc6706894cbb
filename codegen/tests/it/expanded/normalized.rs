//! The normalized document is checked with `openapiv3`.

use b24_codegen::document::build;

use super::*;
use crate::hostile::hostile;

#[test]
fn hostile_documents_normalize_to_valid_openapi() {
    for seed in 0..20 {
        let sources = Sources { portal: Some(hostile(seed)), ..Sources::default() };
        normalize(build(sources).unwrap().openapi).unwrap();
    }
}

#[test]
fn an_invalid_document_is_refused_with_the_place() {
    let sound = build_with(&shop(), Sources::default()).unwrap().openapi;
    for (pointer, place) in [
        ("/info/title", "$.info.title"),
        ("/servers/0/url", "$.servers[0].url"),
        ("/paths/~1shop.order.get/post/operationId", "$.paths['/shop.order.get'].post.operationId"),
        ("/components/schemas/shop.Line/properties", "$.components.schemas.shop.Line"),
    ] {
        let mut openapi = sound.clone();
        *openapi.pointer_mut(pointer).unwrap() = json!(1);
        let message = normalize(openapi).unwrap_err().to_string();
        assert!(message.contains(&format!(" at {place}: ")), "{message}");
    }
}
