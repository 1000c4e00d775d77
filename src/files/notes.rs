//! What reading or writing left out. Every loss has a warning too, and nothing is said twice.
//!
//! Whatever a reader passes over, cannot follow or finds damaged is a loss, as nothing can tell what it held.

use std::fmt::Display;

#[derive(Clone, Debug, Default)]
pub(super) struct Notes {
    pub warnings: Vec<String>,
    /// Data that is gone, as short noun phrases.
    pub losses: Vec<String>,
}

const DAMAGE: &str = "what could be recovered from its damage";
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

    /// Loses a part of the file that no picture holds.
    pub fn lose_part(&mut self, what: &str) {
        self.lose(what, format!("left out: {what}"));
    }

    /// As [`Self::lose_part`], for parts that a file may have any number of.
    pub fn pass_over(&mut self, what: impl Display) {
        match self.losses.len() {
            ..MOST_WARNINGS => self.lose_part(&what.to_string()),
            _ => self.lose_part("further parts"),
        }
    }

    /// Tells of damage that still left a picture.
    pub fn damage(&mut self, warning: impl Into<String>) {
        self.lose(DAMAGE, warning.into());
    }

    pub fn has_damage(&self) -> bool {
        self.losses.iter().any(|loss| loss == DAMAGE)
    }

    /// Warns of metadata that a writer leaves out.
    pub fn leave_out(&mut self, what: impl Display) {
        self.warn(format!("left out: {what}"));
    }

    /// "1 further page", or "2 further pages"; nothing for none.
    pub fn lose_some(&mut self, count: usize, noun: &str) {
        if count > 0 {
            self.lose_part(&format!("{count} {noun}{}", if count > 1 { "s" } else { "" }));
        }
    }
}
