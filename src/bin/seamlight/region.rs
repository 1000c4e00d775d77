//! Rectangles as people type them.

use std::fmt::{self, Display};
use std::ops::Range;
use std::str::FromStr;

use seamlight::resample::Rect;

use crate::size::Dimensions;

pub const FORMS: &str = "a rectangle is X,Y,W,H or WxH+X+Y, in pixels or percentages, as in 40,25,200,100";

#[derive(Clone, Copy, Debug, PartialEq)]
struct Length {
    number: f64,
    is_percent: bool,
}

/// X, Y, width and height in the upright picture, each in pixels or as a percentage of its side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Region([Length; 4]);

impl FromStr for Region {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim_matches(|letter: char| letter.is_whitespace() || letter == '\u{feff}');
        let parts: Vec<&str> = match text.split_once(['x', 'X', '×']) {
            Some((width, rest)) => match rest.split('+').collect::<Vec<_>>()[..] {
                [height, x, y] => vec![x, y, width, height],
                _ => Vec::new(),
            },
            None => text.split(',').collect(),
        };
        let length = |part: &str| {
            let percent = part.trim().strip_suffix('%');
            let number =
                percent.unwrap_or(part).trim().parse().ok().filter(|number: &f64| number.abs() < 1e9)?;
            Some(Length { number, is_percent: percent.is_some() })
        };
        let lengths = parts.into_iter().map(length).collect::<Option<Vec<_>>>();
        let lengths: [Length; 4] = lengths.and_then(|lengths| lengths.try_into().ok()).ok_or(FORMS)?;
        if lengths[2..].iter().any(|side| side.number <= 0.0) {
            return Err("a rectangle's width and height must be above 0".into());
        }
        Ok(Self(lengths))
    }
}

impl Display for Region {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spelled =
            |length: Length| format!("{}{}", length.number, if length.is_percent { "%" } else { "" });
        formatter.write_str(&self.0.map(spelled).join(","))
    }
}

impl Region {
    /// The rectangle in an image of this size. It may reach past the image.
    pub fn rect(self, size: Dimensions) -> Rect {
        let [x, y, width, height] = std::array::from_fn(|at| {
            let (Length { number, is_percent }, side) = (self.0[at], [size.0, size.1][at % 2]);
            if is_percent { number * side as f64 / 100.0 } else { number }
        });
        Rect { x, y, width, height }
    }

    /// The columns and the rows of the image's pixels that it touches; `None` if there are none.
    pub fn pixels(self, size: Dimensions) -> Option<(Range<usize>, Range<usize>)> {
        // A percentage that should end on a pixel's edge may miss it by a rounding error.
        let span = |start: f64, length: f64, side: usize| {
            Some((start + 1e-6) as usize..((start + length - 1e-6).ceil() as usize).min(side))
                .filter(|span| !span.is_empty())
        };
        let Rect { x, y, width, height } = self.rect(size);
        span(x, width, size.0).zip(span(y, height, size.1))
    }

    /// The warning for a rectangle without [`Self::pixels`].
    pub fn outside(self, (width, height): Dimensions) -> String {
        format!("the rectangle {self} lies outside the {width}x{height} image, and marks nothing")
    }
}

#[cfg(test)]
mod tests {
    use super::Region;

    #[test]
    fn every_spelling_gives_the_same_pixels() {
        for text in
            ["20,10,60,30", " 20, 10, 60, 30\r\n", "60x30+20+10", "10%,10 %,30%,30%", "20.5,10,59,29.5"]
        {
            assert_eq!(text.parse::<Region>().unwrap().pixels((200, 100)), Some((20..80, 10..40)), "{text}");
        }
        let pixels = |text: &str| text.parse::<Region>().unwrap().pixels((200, 100));
        assert_eq!((pixels("-5,90,10,50"), pixels("200,0,5,5")), (Some((0..5, 90..100)), None));
    }

    #[test]
    fn nonsense_is_refused() {
        for text in
            ["", "1,2,3", "1,2,3,4,5", "1,2,0,4", "1,2,3,-4", "nan,2,3,4", "1,2,inf,4", "60x30", "mask.png"]
        {
            assert!(text.parse::<Region>().is_err(), "{text}");
        }
    }
}
