//! Compiles the Rust blocks of the manual.

#[doc = include_str!("../../docs/sandbox.md")]
mod sandbox {}

#[doc = include_str!("../../docs/events.md")]
mod events {}

#[doc = include_str!("../../docs/oauth.md")]
mod oauth {}

#[doc = include_str!("../../docs/unattended.md")]
mod unattended {}

#[doc = include_str!("../../docs/portal.md")]
mod portal {}

#[doc = include_str!("../../docs/batch.md")]
mod batch {}

#[doc = include_str!("../../docs/streams.md")]
mod streams {}

#[doc = include_str!("../../docs/fallback.md")]
mod fallback {}

#[doc = include_str!("../../docs/generating.md")]
mod generating {}

// It shows `generate!`, so `.ci/checks/43-generate-macro` compiles it.
#[cfg(feature = "generate")]
#[doc = include_str!("../../docs/macros.md")]
mod macros {}

#[doc = include_str!("../../docs/controllers.md")]
mod controllers {}

#[doc = include_str!("../../README.md")]
mod readme {}

#[doc = include_str!("../../docs/calling.md")]
mod calling {}

#[doc = include_str!("../../docs/filters.md")]
mod filters {}
