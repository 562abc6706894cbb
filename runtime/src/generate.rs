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
/// It goes in a `mod`, and not directly in a function.
///
/// Paths start at the folder of `Cargo.toml`. The crate is rebuilt when one of the files changes.
#[macro_export]
macro_rules! generate {
    ($($arguments:tt)*) => {
        // Generated modules reach each other through `super`, which skips a function's items, as `self` does here. No macro
        // can ask where it is, so the name is the error's message, and then no generated code adds errors of its own.
        #[allow(unused_imports)]
        use $crate::__private::generate as generate_needs_a_mod_and_cannot_be_in_a_function;
        self::generate_needs_a_mod_and_cannot_be_in_a_function!($crate; $($arguments)*);
    };
}
