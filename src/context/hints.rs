//! What the host knows of the picture's subjects.

#[derive(Default)]
pub(crate) struct Hints {}
