//! The colour codes in the headers of AV1 and HEVC. All fields before them must be read to find them.

/// Fields from the highest bit down.
pub struct Bits<'a> {
    bytes: &'a [u8],
    at: u64,
}

impl<'a> Bits<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0 }
    }

    pub fn skip(&mut self, len: u64) -> Option<()> {
        self.at = self.at.checked_add(len).filter(|&end| end <= 8 * self.bytes.len() as u64)?;
        Some(())
    }

    pub fn take(&mut self, len: u64) -> Option<u64> {
        self.skip(len)?;
        let bit = |at: u64| u64::from(self.bytes[(at / 8) as usize] >> (7 - at % 8) & 1);
        Some((self.at - len..self.at).fold(0, |value, at| value << 1 | bit(at)))
    }

    fn flag(&mut self) -> Option<bool> {
        Some(self.take(1)? == 1)
    }

    /// Passes over a flag, and over so many bits after it if it is set.
    fn skip_optional(&mut self, len: u64) -> Option<()> {
        if self.flag()? { self.skip(len) } else { Some(()) }
    }

    /// An Exp-Golomb code.
    fn golomb(&mut self) -> Option<u64> {
        let zeros = (0..=32).find(|_| self.flag() == Some(true))?;
        Some((1 << zeros) - 1 + self.take(zeros)?)
    }

    fn skip_golombs(&mut self, count: u64) -> Option<()> {
        (0..count).try_for_each(|_| self.golomb().map(drop))
    }

    /// A flag, and the primaries and the transfer function that follow if it is set.
    fn colors(&mut self) -> Option<[u8; 2]> {
        self.flag()?.then(|| Some([self.take(8)? as u8, self.take(8)? as u8]))?
    }
}

/// From the sequence header among the first of some open bitstream units (AV1 specification, 5.3 and 5.5).
pub fn av1_colors(units: &[u8]) -> Option<[u8; 2]> {
    const SEQUENCE_HEADER: u64 = 1;
    let mut bits = Bits::new(units);
    for _ in 0..16 {
        let (head, mut len) = (bits.take(8)?, 0);
        bits.skip(if head & 4 == 0 { 0 } else { 8 })?;
        for shift in (0..56).step_by(7).filter(|_| head & 2 != 0) {
            let byte = bits.take(8)?;
            len |= (byte & 127) << shift;
            if byte < 128 {
                break;
            }
        }
        if head >> 3 == SEQUENCE_HEADER {
            return av1_sequence_colors(&mut bits);
        }
        bits.skip(8 * len)?;
    }
    None
}

fn av1_sequence_colors(bits: &mut Bits) -> Option<[u8; 2]> {
    let (profile, is_reduced) = (bits.take(3)?, bits.take(2)? & 1 == 1);
    if is_reduced { bits.skip(5) } else { skip_av1_operating_points(bits) }?;
    let size_bits = bits.take(4)? + bits.take(4)? + 2;
    bits.skip(size_bits)?;
    if !is_reduced {
        // The lengths of frame numbers.
        bits.skip_optional(7)?;
    }
    bits.skip(3)?;
    if !is_reduced {
        // The tools of prediction between frames.
        let has_order_hints = bits.take(5)? & 1 == 1;
        bits.skip(2 * u64::from(has_order_hints))?;
        let may_have_screen_tools = bits.flag()? || bits.flag()?;
        if may_have_screen_tools && !bits.flag()? {
            bits.skip(1)?;
        }
        bits.skip(3 * u64::from(has_order_hints))?;
    }
    // Three filters, and then the depth and whether it is monochrome.
    let is_deep = bits.take(4)? & 1 == 1;
    bits.skip(u64::from(profile == 2 && is_deep) + u64::from(profile != 1))?;
    bits.colors()
}

fn skip_av1_operating_points(bits: &mut Bits) -> Option<()> {
    let mut delay_bits = None;
    if bits.flag()? {
        // Timing, and the decoder model.
        bits.skip(64)?;
        if bits.flag()? {
            bits.golomb()?;
        }
        if bits.flag()? {
            delay_bits = Some(bits.take(5)? + 1);
            bits.skip(42)?;
        }
    }
    let has_display_delays = bits.flag()?;
    for _ in 0..=bits.take(5)? {
        let level = bits.take(17)? & 31;
        bits.skip(u64::from(level > 7))?;
        delay_bits.map_or(Some(()), |len| bits.skip_optional(2 * len + 1))?;
        if has_display_delays {
            bits.skip_optional(4)?;
        }
    }
    Some(())
}

/// From the sequence parameter set in the content of an `hvcC` box (ISO/IEC 14496-15).
pub fn hevc_colors(configuration: &[u8]) -> Option<[u8; 2]> {
    const SEQUENCE_PARAMETERS: u8 = 33;
    let (&arrays, mut rest) = configuration.get(22..)?.split_first()?;
    for _ in 0..arrays {
        let &[kind, high, low] = rest.split_off(..3)?.first_chunk()?;
        for _ in 0..u16::from_be_bytes([high, low]) {
            let len = u16::from_be_bytes(*rest.split_off(..2)?.first_chunk()?);
            let unit = rest.split_off(..usize::from(len))?;
            if kind & 63 == SEQUENCE_PARAMETERS {
                // A 3 after two zeros is only there to prevent a start code.
                let bytes: Vec<_> =
                    unit.windows(3).filter(|three| *three != [0, 0, 3]).map(|three| three[2]).collect();
                return hevc_sequence_colors(&mut Bits::new(&bytes));
            }
        }
    }
    None
}

/// ITU-T H.265, 7.3.2.2 and E.2.1.
fn hevc_sequence_colors(bits: &mut Bits) -> Option<[u8; 2]> {
    let sub_layers = bits.take(8)? >> 1 & 7;
    // The profile and the level, and those of each sub-layer.
    bits.skip(96)?;
    let present = if sub_layers > 0 { bits.take(16)? >> (16 - 2 * sub_layers) } else { 0 };
    bits.skip(u64::from(88 * (present & 0xaaaa).count_ones() + 8 * (present & 0x5555).count_ones()))?;
    bits.golomb()?;
    let has_full_chroma = bits.golomb()? == 3;
    bits.skip(has_full_chroma.into())?;
    // The size, its window, and the two depths.
    bits.skip_golombs(2)?;
    let window = 4 * bits.take(1)?;
    bits.skip_golombs(window + 2)?;
    let order_bits = bits.golomb()? + 4;
    // The buffering of each sub-layer, and the sizes of blocks.
    let buffered = 1 + sub_layers * bits.take(1)?;
    bits.skip_golombs(3 * buffered + 6)?;
    if bits.flag()? && bits.flag()? {
        skip_hevc_scaling_lists(bits)?;
    }
    let has_pcm = bits.take(3)? & 1 == 1;
    if has_pcm {
        bits.skip(8).and_then(|()| bits.skip_golombs(2)).and_then(|()| bits.skip(1))?;
    }
    skip_hevc_reference_sets(bits)?;
    if bits.flag()? {
        let long_term = bits.golomb()?;
        bits.skip(long_term.checked_mul(order_bits + 1)?)?;
    }
    // Video usability information: the pixels' shape, overscan, and then the signal's type.
    (bits.take(3)? & 1 == 1).then_some(())?;
    if bits.flag()? && bits.take(8)? == 255 {
        bits.skip(32)?;
    }
    bits.skip_optional(1)?;
    bits.flag()?.then(|| bits.skip(4))??;
    bits.colors()
}

fn skip_hevc_scaling_lists(bits: &mut Bits) -> Option<()> {
    for (matrices, values) in [(6, 16), (6, 64), (6, 65), (2, 65)] {
        for _ in 0..matrices {
            let count = if bits.flag()? { values } else { 1 };
            bits.skip_golombs(count)?;
        }
    }
    Some(())
}

fn skip_hevc_reference_sets(bits: &mut Bits) -> Option<()> {
    let mut pictures = 0;
    for index in 0..bits.golomb()? {
        if index > 0 && bits.flag()? {
            // It is predicted from the set before it.
            bits.skip(1).and_then(|()| bits.golomb())?;
            pictures = (0..=pictures)
                .try_fold(0, |count, _| Some(count + u64::from(bits.flag()? || bits.flag()?)))?;
        } else {
            pictures = bits.golomb()? + bits.golomb()?;
            (0..pictures).try_for_each(|_| bits.golomb().and_then(|_| bits.skip(1)))?;
        }
    }
    Some(())
}
