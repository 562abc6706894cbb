//! The generator, as its users call it.

mod config;
mod documents;
mod expanded;
mod extensions;
mod hostile;
mod names;
mod output;
mod stored;
