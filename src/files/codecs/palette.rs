//! The exact colours of an image that has at most 256.

/// Twice the colours, which keeps the runs of taken slots short.
const SLOTS: usize = 512;
const FREE: u16 = u16::MAX;

pub(super) struct ColorSet {
    /// In the order in which they were added.
    pub colors: Vec<u32>,
    slots: [u16; SLOTS],
}

impl ColorSet {
    pub fn new() -> Self {
        Self { colors: Vec::new(), slots: [FREE; SLOTS] }
    }

    /// The slot that holds `color`, or the free one where it belongs.
    fn slot(&self, color: u32) -> usize {
        let mut slot = (color.wrapping_mul(0x9e37_79b1) >> 23) as usize;
        while self.slots[slot] != FREE && self.colors[usize::from(self.slots[slot])] != color {
            slot = (slot + 1) % SLOTS;
        }
        slot
    }

    /// Returns false if the colour is new and there is no room for it.
    pub fn add(&mut self, color: u32) -> bool {
        let slot = self.slot(color);
        if self.slots[slot] == FREE {
            if self.colors.len() == 256 {
                return false;
            }
            self.slots[slot] = self.colors.len() as u16;
            self.colors.push(color);
        }
        true
    }

    /// The index of a colour that was added.
    pub fn index(&self, color: u32) -> u8 {
        self.slots[self.slot(color)] as u8
    }
}
