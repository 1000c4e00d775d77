//! The report as one self-contained page, without scripts.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::figures::{Entry, FIGURES};
use crate::size::Dimensions;

/// The side of the zoomed crop, in the result's pixels.
pub const CROP: usize = 40;
const ZOOM: usize = 6;

fn escaped(text: &str) -> String {
    let escape = |letter: char| {
        if "<>&\"'".contains(letter) { format!("&#{};", u32::from(letter)) } else { letter.into() }
    };
    crate::output::printable(text).chars().map(escape).collect()
}

fn table(entries: &[Entry]) -> String {
    let headings: String = FIGURES
        .iter()
        .map(|[_, heading, unit, _]| format!("<th>{heading}<small>{unit}</small></th>"))
        .collect();
    let shown = |figure: f64| format!("{:.2}", if figure.abs() < 0.005 { 0.0 } else { figure });
    let row = |(index, entry): (usize, &Entry)| {
        let cell = |at: usize| match entry.figures.get(at) {
            None => "<td>–</td>".to_owned(),
            Some(figure) => {
                let least = entries
                    .iter()
                    .filter_map(|other| other.figures.get(at))
                    .fold(f64::MAX, |least, other| least.min(other.abs()));
                format!(
                    "<td{}>{}</td>",
                    if shown(figure.abs()) == shown(least) { " class=\"best\"" } else { "" },
                    shown(*figure)
                )
            }
        };
        format!(
            "<tr><th><a href=\"#m{index}\">{}</a></th>{}</tr>\n",
            entry.name,
            (0..FIGURES.len()).map(cell).collect::<String>()
        )
    };
    format!(
        "<table>\n<tr><th>Method</th>{headings}</tr>\n{}</table>",
        entries.iter().enumerate().map(row).collect::<String>()
    )
}

/// `detail` is the middle of the crop, as shares of the sides.
pub fn render(
    name: &str,
    from: Dimensions,
    (width, height): Dimensions,
    detail: (f64, f64),
    entries: &[Entry],
) -> String {
    let (crop_width, crop_height) = (CROP.min(width), CROP.min(height));
    let start = |share: f64, side: usize, crop: usize| {
        ((share * side as f64) as usize).saturating_sub(crop / 2).min(side - crop)
    };
    let (left, top) = (start(detail.0, width, crop_width), start(detail.1, height, crop_height));
    let (mut crops, mut results) = (String::new(), String::new());
    for (index, Entry { name, png, .. }) in entries.iter().enumerate() {
        crops += &format!(
            "<figure><svg width=\"{}\" height=\"{}\" viewBox=\"{left} {top} {crop_width} {crop_height}\"><use href=\"#i{index}\"/></svg>\
             <figcaption>{name}</figcaption></figure>\n",
            ZOOM * crop_width,
            ZOOM * crop_height
        );
        results += &format!(
            "<figure id=\"m{index}\"><svg width=\"{width}\" height=\"{height}\"><image id=\"i{index}\" width=\"{width}\" height=\"{height}\" \
             href=\"data:image/png;base64,{}\"/></svg><figcaption>{name}</figcaption></figure>\n",
            BASE64_STANDARD.encode(png)
        );
    }
    let meanings: String = FIGURES
        .iter()
        .map(|[_, heading, _, meaning]| format!("<dt>{heading}</dt><dd>{meaning}</dd>\n"))
        .collect();
    format!(
        include_str!("page.html"),
        style = include_str!("page.css"),
        name = escaped(name),
        sizes = format_args!("{}×{} to {width}×{height}", from.0, from.1),
        table = table(entries),
        meanings = meanings,
        zoom = format_args!("{ZOOM} times, at {left}, {top}"),
        crops = crops,
        results = results,
    )
}
