//! The generator, as its users call it.

mod bundled;
