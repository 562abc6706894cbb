//! The sandbox against outside evidence. `.ci/checks/40-sandbox` installs what these tests need.

mod exchanges;
mod php;
mod sdks;
