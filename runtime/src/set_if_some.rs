/// Calls a setter only if there is a value. Import it to use it on any request or builder.
///
/// Setters take no `Option`, since `None` could mean "leave it" or "clear it". This says the first, and [`Null`](crate::Null)
/// the second.
///
/// ```
/// use b24::SetIfSome;
/// use b24_api::crm::deal::UpdateFields;
///
/// let (title, company) = (Some("Desks"), None::<i64>);
/// let fields = UpdateFields::new()
///     .set_if_some(title, UpdateFields::title)
///     .set_if_some(company, UpdateFields::company_id);
/// assert_eq!(fields, UpdateFields::new().title("Desks"));
/// ```
pub trait SetIfSome: Sized {
    /// `setter(self, value)` if there is a value, and otherwise `self` as it is.
    #[must_use]
    fn set_if_some<V>(self, value: Option<V>, setter: impl FnOnce(Self, V) -> Self) -> Self {
        match value {
            Some(value) => setter(self, value),
            None => self,
        }
    }
}

impl<T> SetIfSome for T {}
