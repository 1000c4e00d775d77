//! Chaining setters for the option structs, which are `non_exhaustive` and so have no literals.

/// Defines `new` and a setter for each named field, inside an `impl` block. For a field of type `Option<T>`,
/// name the type `T`.
macro_rules! setters {
    ($($field:ident: $type:ty),* $(,)?) => {
        /// The defaults, to be changed by the setters.
        pub fn new() -> Self {
            Self::default()
        }

        $(
            #[doc = concat!("Sets [`", stringify!($field), "`](#structfield.", stringify!($field), ").")]
            #[must_use]
            #[allow(clippy::useless_conversion, reason = "it wraps the value of an optional field")]
            pub fn $field(mut self, $field: $type) -> Self {
                self.$field = $field.into();
                self
            }
        )*
    };
}

pub(crate) use setters;
