//! `compare`: every method on one image, with measured artefacts.

mod artefacts;
mod figures;
mod methods;
mod page;

use std::path::PathBuf;
use std::time::Instant;

use seamlight::files::{FileFormat, Picture, WriteOptions};
use seamlight::{Alpha, Context, ErrorKind, Format, Image, Sample};
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::interrupt;
use crate::limits::Limits;
use crate::output::{self, path_json};
use crate::paths::{is_same_file, write_file};
use crate::progress::Progress;
use crate::size::{Dimensions, Missing, Size};
use figures::{Entry, FIGURES};
use methods::Method;

#[derive(clap::Args)]
pub struct Compare {
    /// An image file
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The folder for index.html and report.json
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// WxH, Wx, xH, N% or W:H
    #[arg(short, long)]
    size: Size,
    /// Print the figures too
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

impl Compare {
    pub fn run(self) -> Outcome {
        let (page_path, json_path) = (self.output.join("index.html"), self.output.join("report.json"));
        if is_same_file(&self.input, &page_path) || is_same_file(&self.input, &json_path) {
            return Err(Failure::Usage(format!("the report would replace {}", self.input.display())));
        }
        interrupt::watch();
        let mut context = Context::new();
        let source = crate::source::read(&mut context, &self.input, &self.limits.read_options())?.picture;
        let from = (source.width(), source.height());
        let to = self.size.resolve(from, Missing::Proportional).map_err(Failure::Failed)?;
        let methods = methods::applicable(from, to);
        let (progress, mut entries) = (Progress::new(methods.len(), self.limits.quiet), Vec::new());
        let mut detail = (0.5, 0.5);
        for method in methods {
            let task = progress.task(method.name().as_ref());
            task.follow(&mut context, 0.0..0.5);
            match measure(&mut context, method, &source, to) {
                Ok((entry, result)) if entries.is_empty() => {
                    detail = busiest_point(&mut context, &result)?;
                    entries.push(entry);
                }
                Ok((entry, _)) => entries.push(entry),
                // The depixelizer decides for itself what is pixel art.
                Err(error) if matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::TooLarge) => {}
                Err(error) => return Err(Failure::from(error).about(&self.input)),
            }
        }
        drop(progress);
        let described = |entry: &Entry| {
            let figures = FIGURES
                .iter()
                .enumerate()
                .map(|(at, [key, ..])| (key.to_string(), json!(entry.figures.get(at))));
            Value::Object([("method".to_owned(), json!(entry.name))].into_iter().chain(figures).collect())
        };
        let size = |(width, height): Dimensions| json!({ "width": width, "height": height });
        let methods: Vec<_> = entries.iter().map(described).collect();
        let report = json!({ "input": path_json(&self.input), "source": size(from), "target": size(to), "methods": methods });
        let name = self.input.file_name().unwrap_or_default().to_string_lossy();
        write_file(&page_path, page::render(&name, from, to, detail, &entries).as_bytes())?;
        write_file(&json_path, format!("{report:#}\n").as_bytes())?;
        if !self.limits.quiet {
            output::message(format!("compared {} methods in {}", entries.len(), page_path.display()));
        }
        if self.json { output::print_json(&report) } else { Ok(()) }
    }
}

fn measure(
    context: &mut Context,
    method: Method,
    source: &Picture,
    (width, height): Dimensions,
) -> seamlight::Result<(Entry, Image)> {
    let (original, mut fastest) = (&source.frames()[0], f64::MAX);
    let mut result = Image::new(width, height, original.format())?;
    for _ in 0..3 {
        let start = Instant::now();
        method.apply(context, original.view(), result.view_mut())?;
        fastest = fastest.min(start.elapsed().as_secs_f64() * 1e3);
        if fastest > 200.0 {
            break;
        }
    }
    let mut figures = vec![fastest];
    if let Some(inverse) = method.inverse() {
        let mut back = Image::new(original.width(), original.height(), original.format())?;
        inverse.apply(context, result.view(), back.view_mut())?;
        let (before, after) = (visible_values(context, original)?, visible_values(context, &back)?);
        let squares: f64 =
            before.iter().zip(&after).map(|(before, after)| f64::from(before - after).powi(2)).sum();
        figures.push(255.0 * (squares / before.len() as f64).sqrt());
        figures.extend(artefacts::measure(method, (original.width(), original.height()), (width, height))?);
    }
    figures.iter_mut().for_each(|figure| *figure = (*figure * 1000.0).round() / 1000.0 + 0.0);
    // By way of the source, the result keeps its colour profile.
    let mut shown = source.blank_like(width, height)?;
    shown.frames_mut().try_for_each(|frame| seamlight::convert(context, result.view(), frame))?;
    let mut options = WriteOptions::default();
    options.strip = true;
    Ok((
        Entry { name: method.name(), figures, png: shown.encode(context, FileFormat::Png, &options)?.bytes },
        result,
    ))
}

/// The stored values from 0 to 1, multiplied by alpha.
fn visible_values(context: &mut Context, image: &Image) -> seamlight::Result<Vec<f32>> {
    let format = Format::new(image.format().layout, Sample::F32).with_alpha(Alpha::Premultiplied);
    let mut floats = Image::new(image.width(), image.height(), format)?;
    seamlight::convert(context, image.view().with_transfer(format.transfer), floats.view_mut())?;
    Ok(floats.as_bytes().as_chunks().0.iter().map(|&bytes| f32::from_ne_bytes(bytes)).collect())
}

/// The middle of the block with the most detail, as shares of the sides.
fn busiest_point(context: &mut Context, image: &Image) -> seamlight::Result<(f64, f64)> {
    let (values, channels) = (visible_values(context, image)?, image.format().channels());
    let blocks = image.width().div_ceil(page::CROP);
    let mut detail = vec![0.0; blocks * image.height().div_ceil(page::CROP)];
    for (y, row) in values.chunks_exact(image.width() * channels).enumerate() {
        for (at, (value, next)) in row.iter().zip(&row[channels..]).enumerate() {
            detail[y / page::CROP * blocks + at / channels / page::CROP] += (value - next).abs();
        }
    }
    let best = (0..detail.len())
        .max_by(|&first, &second| f32::total_cmp(&detail[first], &detail[second]))
        .unwrap_or(0);
    let middle = |block: usize, side: usize| (block as f64 + 0.5) * page::CROP as f64 / side as f64;
    Ok((middle(best % blocks, image.width()), middle(best / blocks, image.height())))
}
