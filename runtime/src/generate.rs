/// Generates a client where it is written: the generator as a macro, with the options of `b24_codegen::Config`.
///
/// ```
/// mod portal {
///     // With a document: b24::generate!("portal.json", only = ["tasks.*"], classic, overlay = "fixes.yaml");
///     b24::generate!(only = ["tasks.task.get"]);
/// }
///
/// let request = portal::tasks::task::Get::new(42);
/// ```
///
/// | Argument | Meaning |
/// |---|---|
/// | `"portal.json"` | a portal's document or snapshot; without it, the bundled descriptions are used |
/// | `only = ["tasks.*"]` | keeps the methods that match |
/// | `classic` | adds the classic API under `v2` |
/// | `overlay = "fixes.yaml"` | applies an overlay; it may be repeated, or be a list |
///
/// Paths start at the folder of `Cargo.toml`. The crate is rebuilt when one of the files changes.
#[macro_export]
macro_rules! generate {
    ($($arguments:tt)*) => {
        $crate::__private::generate!($crate; $($arguments)*);
    };
}
