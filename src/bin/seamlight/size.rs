//! SIZE arguments. This file uses only `std`, so that a fuzz target can include it.

use std::str::FromStr;

/// The longest side that the library takes.
pub const MAX_SIDE: usize = 1 << 20;

const FORMS: &str = "expected WxH, Wx, xH or N%, as in 800x600, 800x, x600 or 50%";

/// A width and a height in pixels.
pub type Dimensions = (usize, usize);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Side {
    Pixels(usize),
    Percent(f64),
}

/// What becomes of a side that SIZE leaves out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Missing {
    /// It keeps the proportions.
    Proportional,
    /// It stays as it is.
    Unchanged,
}

/// `WxH`, `Wx`, `xH` or `N%`. W and H may be percentages too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size {
    width: Option<Side>,
    height: Option<Side>,
}

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim_matches(|letter: char| letter.is_whitespace() || letter == '\u{feff}');
        let (width, height) = match text.split_once(['x', 'X', '×']) {
            Some((width, height)) => (parse_side(width)?, parse_side(height)?),
            None => match parse_side(text)? {
                Some(Side::Pixels(pixels)) => {
                    return Err(format!("write {pixels}x for a width, x{pixels} for a height, or {pixels}%"));
                }
                both => (both, both),
            },
        };
        if width.is_none() && height.is_none() {
            return Err(FORMS.into());
        }
        Ok(Self { width, height })
    }
}

fn parse_side(text: &str) -> Result<Option<Side>, String> {
    let text = text.trim();
    if text.is_empty() {
        return Ok(None);
    }
    if let Some(number) = text.strip_suffix('%').map(str::trim_end) {
        let is_decimal = number.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        return match number.parse::<f64>() {
            Ok(percent) if is_decimal && percent > 0.0 && percent.is_finite() => {
                Ok(Some(Side::Percent(percent)))
            }
            _ => Err("a percentage is a number above 0, as in 50% or 12.5%".into()),
        };
    }
    if !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(FORMS.into());
    }
    match text.parse() {
        Ok(pixels @ 1..=MAX_SIDE) => Ok(Some(Side::Pixels(pixels))),
        _ => Err(format!("a side is {text}; expected 1 to {MAX_SIDE}")),
    }
}

impl Size {
    /// The target for an image of `source`'s size. No side rounds to 0; one past [`MAX_SIDE`] is an error.
    pub fn resolve(self, source: Dimensions, missing: Missing) -> Result<Dimensions, String> {
        let (source_width, source_height) = (source.0 as f64, source.1 as f64);
        let (width, height) = match (self.sides(source), missing) {
            ((Some(width), None), Missing::Proportional) => (width, source_height * width / source_width),
            ((None, Some(height)), Missing::Proportional) => (source_width * height / source_height, height),
            ((width, height), _) => (width.unwrap_or(source_width), height.unwrap_or(source_height)),
        };
        let (width, height) = (whole(width), whole(height));
        if width.max(height) > MAX_SIDE {
            return Err(format!("the result would be {width}x{height}; no side may pass {MAX_SIDE}"));
        }
        Ok((width, height))
    }

    /// The largest size inside this box that is no larger than `source`. Both sides shrink alike if
    /// `missing` is proportional, and otherwise each on its own.
    pub fn fit(self, source: Dimensions, missing: Missing) -> Dimensions {
        let (source_width, source_height) = (source.0 as f64, source.1 as f64);
        let (width, height) = self.sides(source);
        let width = width.map_or(source_width, |width| width.min(source_width));
        let height = height.map_or(source_height, |height| height.min(source_height));
        match missing {
            Missing::Unchanged => (whole(width), whole(height)),
            Missing::Proportional => (
                whole(width.min(source_width * height / source_height)),
                whole(height.min(source_height * width / source_width)),
            ),
        }
    }

    fn sides(self, source: Dimensions) -> (Option<f64>, Option<f64>) {
        let length = |side: Side, whole: usize| match side {
            Side::Pixels(pixels) => pixels as f64,
            Side::Percent(percent) => whole as f64 * percent / 100.0,
        };
        (self.width.map(|side| length(side, source.0)), self.height.map(|side| length(side, source.1)))
    }
}

fn whole(length: f64) -> usize {
    (length.round() as usize).max(1)
}

#[cfg(test)]
mod tests {
    use super::Missing::{Proportional, Unchanged};
    use super::*;

    fn size(text: &str) -> Size {
        text.parse().unwrap()
    }

    #[test]
    fn the_missing_side_follows_or_stays() {
        for (text, scaled, carved) in [
            ("200x50", (200, 50), (200, 50)),
            ("200x", (200, 150), (200, 300)),
            ("x100", (133, 100), (400, 100)),
            ("50%", (200, 150), (200, 150)),
            ("12.5%x", (50, 38), (50, 300)),
            ("75%x20", (300, 20), (300, 20)),
            (" 200 × 50\r\n", (200, 50), (200, 50)),
            ("200X50", (200, 50), (200, 50)),
        ] {
            assert_eq!(size(text).resolve((400, 300), Proportional), Ok(scaled), "{text}");
            assert_eq!(size(text).resolve((400, 300), Unchanged), Ok(carved), "{text}");
        }
    }

    #[test]
    fn sides_stay_in_range() {
        assert_eq!(size("100x").resolve((2000, 4), Proportional), Ok((100, 1)));
        assert!(size("x1000").resolve((2000, 1), Proportional).unwrap_err().contains("2000000x1000"));
    }

    #[test]
    fn fit_never_enlarges() {
        assert_eq!(size("100x100").fit((400, 300), Proportional), (100, 75));
        assert_eq!(size("100x100").fit((300, 400), Proportional), (75, 100));
        assert_eq!(size("900x900").fit((400, 300), Proportional), (400, 300));
        assert_eq!(size("x30").fit((400, 300), Proportional), (40, 30));
        assert_eq!(size("350x350").fit((400, 300), Unchanged), (350, 300));
    }

    #[test]
    fn nonsense_is_refused() {
        let refused = "|x|800|0x5|5x0|-5x5|+5x5|1.5x2|5x5x5|0%|-1%|nan%|inf%|1e2%|12,5%|%|2147483648x1|axb";
        for text in refused.split('|') {
            assert!(text.parse::<Size>().is_err(), "{text}");
        }
    }
}
