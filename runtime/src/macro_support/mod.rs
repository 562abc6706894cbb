//! Exported as `__private`. As a hidden module of the root, it would make rustc print its items' whole paths in errors.

pub mod private;
