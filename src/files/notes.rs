//! What reading or writing left out. Every loss has a warning too, and nothing is said twice.

#[derive(Clone, Debug, Default)]
pub(super) struct Notes {
    pub warnings: Vec<String>,
    /// Image data that is gone, as short noun phrases.
    pub losses: Vec<String>,
}

/// A damaged file could otherwise give a warning for every few bytes.
const MOST_WARNINGS: usize = 64;

impl Notes {
    pub fn warn(&mut self, warning: impl Into<String>) {
        let warning = warning.into();
        if self.warnings.len() < MOST_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    pub fn lose(&mut self, what: impl Into<String>, warning: impl Into<String>) {
        let what = what.into();
        if !self.losses.contains(&what) {
            self.losses.push(what);
            self.warnings.push(warning.into());
        }
    }

    /// Loses image data that no picture holds.
    pub fn lose_part(&mut self, what: &str) {
        self.lose(what, format!("left out: {what}"));
    }

    /// Warns of metadata that no picture holds.
    pub fn leave_out(&mut self, what: impl std::fmt::Display) {
        self.warn(format!("left out: {what}"));
    }
}
