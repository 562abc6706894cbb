//! The generator, as its users call it.

mod build_script;
mod config;
mod documents;
mod expanded;
mod extensions;
mod hostile;
mod names;
mod output;
mod stored;
