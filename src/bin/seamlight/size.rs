//! SIZE arguments. This file uses only `std`, so that a fuzz target can include it.

use std::str::FromStr;

/// The longest side that the library takes.
pub const MAX_SIDE: usize = 1 << 20;

const FORMS: &str = "expected WxH, Wx, xH, N% or W:H, as in 800x600, 800x, x600, 50% or 16:9";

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

/// A size as it was typed, which an image's own size turns into pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size(Form);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    /// `WxH`, `Wx`, `xH` or `N%`. W and H may be percentages too.
    Sides(Option<Side>, Option<Side>),
    /// `W:H`: the largest such shape inside the source.
    Shape(f64, f64),
}

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim_matches(|letter: char| letter.is_whitespace() || letter == '\u{feff}');
        if let Some((width, height)) = text.split_once(':') {
            let term = |text| decimal(text).filter(|term| (1e-6..=1e9).contains(term));
            let shape = term(width).zip(term(height)).map(|(width, height)| Self(Form::Shape(width, height)));
            return shape.ok_or_else(|| "a shape is two numbers above 0, as in 16:9 or 2.39:1".into());
        }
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
        Ok(Self(Form::Sides(width, height)))
    }
}

/// A number above 0, without a sign or an exponent.
fn decimal(text: &str) -> Option<f64> {
    let is_plain = text.trim().bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    text.trim().parse().ok().filter(|number: &f64| is_plain && *number > 0.0 && number.is_finite())
}

fn parse_side(text: &str) -> Result<Option<Side>, String> {
    let text = text.trim();
    if text.is_empty() {
        return Ok(None);
    }
    if let Some(number) = text.strip_suffix('%') {
        let percent = decimal(number).ok_or("a percentage is a number above 0, as in 50% or 12.5%")?;
        return Ok(Some(Side::Percent(percent)));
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
        checked(width, height)
    }

    /// As [`Self::resolve`], but a shape gives the smallest such size around the source.
    pub fn canvas(self, source: Dimensions, missing: Missing) -> Result<Dimensions, String> {
        let Form::Shape(width, height) = self.0 else { return self.resolve(source, missing) };
        let unit = (source.0 as f64 / width).max(source.1 as f64 / height);
        checked(width * unit, height * unit)
    }

    /// The size in a form that every file system takes in a name: `800x`, `50pc` or `16-9`.
    pub fn label(self) -> String {
        let spelled = |side| match side {
            Some(Side::Pixels(pixels)) => format!("{pixels}"),
            Some(Side::Percent(percent)) => format!("{percent}pc"),
            None => String::new(),
        };
        match self.0 {
            Form::Shape(width, height) => format!("{width}-{height}"),
            Form::Sides(width @ Some(Side::Percent(_)), height) if width == height => spelled(width),
            Form::Sides(width, height) => format!("{}x{}", spelled(width), spelled(height)),
        }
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
        match self.0 {
            Form::Sides(width, height) => {
                (width.map(|side| length(side, source.0)), height.map(|side| length(side, source.1)))
            }
            Form::Shape(width, height) => {
                let unit = (source.0 as f64 / width).min(source.1 as f64 / height);
                (Some(width * unit), Some(height * unit))
            }
        }
    }
}

/// A warning for a size such as `2x`, by its [label](Size::label), which reads as a factor but counts pixels.
pub fn mistaken_factor(label: &str) -> Option<String> {
    const LARGEST_FACTOR: usize = 10;
    let (number, side) =
        label.strip_suffix('x').zip(Some("wide")).or(label.strip_prefix('x').zip(Some("high")))?;
    let pixels = number.parse().ok().filter(|&pixels: &usize| pixels <= LARGEST_FACTOR)?;
    let unit = if pixels == 1 { "pixel" } else { "pixels" };
    Some(format!("{label} means {pixels} {unit} {side}; for {pixels} times the size, write {pixels}00%"))
}

/// `source`, scaled in proportion until it just fits inside `frame`.
pub fn scaled_into(source: Dimensions, frame: Dimensions) -> Dimensions {
    let scale = (frame.0 as f64 / source.0 as f64).min(frame.1 as f64 / source.1 as f64);
    (whole(source.0 as f64 * scale), whole(source.1 as f64 * scale))
}

fn checked(width: f64, height: f64) -> Result<Dimensions, String> {
    let (width, height) = (whole(width), whole(height));
    if width.max(height) > MAX_SIDE {
        return Err(format!("the result would be {width}x{height}; no side may pass {MAX_SIDE}"));
    }
    Ok((width, height))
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
            ("16:9", (400, 225), (400, 225)),
            ("9 : 16", (169, 300), (169, 300)),
            ("2.5:1", (400, 160), (400, 160)),
            ("4:3", (400, 300), (400, 300)),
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
    fn a_canvas_of_a_shape_holds_the_source() {
        assert_eq!(size("1:1").canvas((400, 300), Proportional), Ok((400, 400)));
        assert_eq!(size("16:9").canvas((400, 300), Proportional), Ok((533, 300)));
        assert!(size("1:9000").canvas((400, 300), Proportional).is_err());
    }

    #[test]
    fn nonsense_is_refused() {
        let refused = "|x|800|0x5|5x0|-5x5|+5x5|1.5x2|5x5x5|0%|-1%|nan%|inf%|1e2%|12,5%|%|2147483648x1|axb|:|16:|0:9|-4:3|4:3:2|4:3x2";
        for text in refused.split('|') {
            assert!(text.parse::<Size>().is_err(), "{text}");
        }
    }
}
