//! The outlines as an SVG document, with one path for each colour.

use std::fmt::{self, Write};

use super::graph::Graph;
use super::outline::{Edge, Outline, Point};
use crate::error::{Error, ErrorKind, Result};
use crate::run::{Reservation, Run, sort_by};

/// A colour as RGBA bytes, the node that the side starts at, and twice the edge's index plus 1 if it is reversed.
type Side = [u32; 3];

const USED: u32 = u32::MAX;

/// Text that counts against the memory limit, and for which running out of memory is an error.
struct Text<'a> {
    run: Run<'a>,
    text: String,
    reservations: Vec<Reservation>,
    failure: Option<Error>,
}

impl Text<'_> {
    fn grow(&mut self, more: usize) -> Result<()> {
        let more = more.max(self.text.len() / 4).max(4096);
        self.reservations.push(self.run.budget.reserve(more as u64)?);
        let unused = self.text.capacity() - self.text.len();
        let grown = self.text.try_reserve_exact(unused + more);
        grown.map_err(|_| Error::new(ErrorKind::OutOfMemory, "out of memory for the SVG text"))
    }
}

impl Write for Text<'_> {
    fn write_str(&mut self, more: &str) -> fmt::Result {
        if more.len() > self.text.capacity() - self.text.len() {
            self.failure = self.grow(more.len()).and_then(|()| self.run.report(1.0)).err();
        }
        self.failure.is_none().then(|| self.text.push_str(more)).ok_or(fmt::Error)
    }
}

pub(super) fn document(run: Run, graph: &Graph, outline: &Outline, size: (usize, usize)) -> Result<String> {
    let edges = outline.edges(0..usize::MAX);
    let (mut sides, mut count) = (run.buffer::<Side>(2 * edges.len())?, 0);
    for (index, edge) in (0..).zip(edges) {
        let colors = edge.cells.map(|cell| {
            if graph.contains(cell) {
                u32::from_be_bytes(graph.color(cell).map(|value| (value + 0.5) as u8))
            } else {
                0
            }
        });
        for side in (0..2).filter(|&side| colors[0] != colors[1] && colors[side] & 0xff != 0) {
            sides[count] = [colors[side], edge.nodes[side], 2 * index + side as u32];
            count += 1;
        }
    }
    sort_by(&mut sides[..count], Ord::cmp);
    let mut text = Text { run, text: String::new(), reservations: Vec::new(), failure: None };
    // Only the text can fail, and it keeps the cause.
    let _ = write_document(&mut text, graph, outline, &mut sides[..count], size);
    text.failure.map_or(Ok(text.text), Err)
}

fn write_document(
    text: &mut Text,
    graph: &Graph,
    outline: &Outline,
    sides: &mut [Side],
    (width, height): (usize, usize),
) -> fmt::Result {
    let [columns, rows] = graph.size();
    write!(text, r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" "#)?;
    writeln!(
        text,
        r#"width="{width}" height="{height}" viewBox="0 0 {columns} {rows}" preserveAspectRatio="none">"#
    )?;
    // Viewers smooth each path on its own, which lets the page show through between two. Lines beneath stop that.
    let line_width = (columns as f32 / width as f32).min(0.25);
    writeln!(text, r#"<g stroke-width="{line_width:.4}" stroke-linejoin="round">"#)?;
    for color in sides
        .chunk_by(|first, second| first[0] == second[0])
        .map(|group| group[0][0])
        .filter(|color| color & 0xff == 0xff)
    {
        writeln!(text, r##"<use xlink:href="#c{color:08x}" stroke="#{:06x}"/>"##, color >> 8)?;
    }
    writeln!(text, "</g>")?;
    for group in sides.chunk_by_mut(|first, second| first[0] == second[0]) {
        let color = group[0][0];
        write!(text, r##"<path id="c{color:08x}" fill="#{:06x}" "##, color >> 8)?;
        if color & 0xff != 0xff {
            write!(text, r#"fill-opacity="{:.3}" "#, (color & 0xff) as f32 / 255.0)?;
        }
        write!(text, "d=\"")?;
        (0..group.len()).try_for_each(|first| write_loop(text, outline, group, first))?;
        writeln!(text, "\"/>")?;
    }
    writeln!(text, "</svg>")
}

/// Follows one colour's unused sides from `first` until they close.
fn write_loop(text: &mut Text, outline: &Outline, sides: &mut [Side], first: usize) -> fmt::Result {
    let point =
        |[x, y]: Point| format!("{} {}", (x * 1000.0).round() / 1000.0, (y * 1000.0).round() / 1000.0);
    let mut next = Some(first).filter(|_| sides[first][2] != USED);
    while let Some(index) = next {
        let side = std::mem::replace(&mut sides[index][2], USED) as usize;
        let edge: &Edge = &outline.edges(0..usize::MAX)[side / 2];
        let mut curve = outline.curve(edge);
        if side % 2 == 1 {
            curve.reverse();
        }
        if index == first {
            write!(text, "M{}", point(curve[0]))?;
        }
        // The second control point mirrors the first, as T assumes.
        write!(text, "Q{} {}T{}", point(curve[1]), point(curve[2]), point(curve[4]))?;
        let end = edge.nodes[1 - side % 2];
        let from_end =
            sides.partition_point(|side| side[1] < end)..sides.partition_point(|side| side[1] <= end);
        next = from_end.into_iter().find(|&other| sides[other][2] != USED);
        if next.is_none() {
            write!(text, "Z")?;
        }
    }
    Ok(())
}
