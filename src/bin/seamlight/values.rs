//! Parsers for the values of options.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use seamlight::files::FileFormat;
use seamlight::resample::Edge;

/// One of the library's choices, by its name.
pub fn choice<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let find = move |given: String| {
        all.iter().copied().find(|&choice| name(choice) == given).ok_or("unknown choice")
    };
    PossibleValuesParser::new(all.iter().map(|&choice| name(choice))).try_map(find)
}

pub fn file_format() -> impl TypedValueParser<Value = FileFormat> {
    let named =
        |format: &FileFormat| PossibleValue::new(format.extensions()[0]).aliases(&format.extensions()[1..]);
    let find = |given: String| FileFormat::from_path(format!("x.{given}").as_ref()).ok_or("unknown format");
    PossibleValuesParser::new(FileFormat::ALL.iter().map(named)).try_map(find)
}

pub fn within<T>(range: RangeInclusive<T>) -> impl Fn(&str) -> Result<T, String> + Clone
where
    T: FromStr + PartialOrd + Display + Clone,
{
    move |text| {
        let number = text.trim().parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| format!("expected a number from {} to {}", range.start(), range.end()))
    }
}

/// Finite numbers between commas.
pub fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let parsed: Option<Vec<f64>> = text
        .split(',')
        .map(|part| part.trim().parse().ok().filter(|number: &f64| number.is_finite()))
        .collect();
    parsed
        .and_then(|numbers| numbers.try_into().ok())
        .ok_or_else(|| format!("expected {N} numbers between commas"))
}

/// One kind of edge for both axes, or one for across and one for down.
pub fn edges(text: &str) -> Result<[Edge; 2], String> {
    let find =
        |name: &str| Edge::ALL.iter().copied().find(|edge| edge.name().eq_ignore_ascii_case(name.trim()));
    let (across, down) = text.split_once(',').unwrap_or((text, text));
    find(across).zip(find(down)).map(Into::into).ok_or_else(|| {
        let names: Vec<_> = Edge::ALL.iter().map(|edge| edge.name()).collect();
        format!("expected one of {}, or two of them as in wrap,clamp", names.join(", "))
    })
}

pub fn color(text: &str) -> Result<[u8; 3], String> {
    let text = text.trim().to_ascii_lowercase();
    let digits = match text.as_str() {
        "white" => "fff",
        "black" => "000",
        "grey" | "gray" => "808080",
        "red" => "f00",
        "green" => "008000",
        "blue" => "00f",
        other => other.strip_prefix('#').unwrap_or(other),
    };
    match digits
        .chars()
        .map(|digit| digit.to_digit(16).map(|value| value as u8))
        .collect::<Option<Vec<_>>>()
        .as_deref()
    {
        Some(&[red, green, blue]) => Ok([red * 17, green * 17, blue * 17]),
        Some(digits @ [_, _, _, _, _, _]) => Ok([0, 2, 4].map(|at| digits[at] * 16 + digits[at + 1])),
        _ => Err("expected #rrggbb, #rgb, white, black, grey, red, green or blue".into()),
    }
}
