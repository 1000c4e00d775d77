//! Lays out pictures in rows, each under a caption.

use seamlight::{Context, Format, Image, Result};

use super::lettering::Pen;

const MARGIN: usize = 10;
const CAPTION: usize = 28;
const TITLE: Pen = Pen { size: 9.0, weight: 1.9, color: [24, 28, 34] };
const REMARK: Pen = Pen { size: 8.0, weight: 1.3, color: [84, 92, 104] };

pub struct Panel {
    /// 8-bit RGB.
    pub image: Image,
    pub title: &'static str,
    /// A second line, or nothing.
    pub remark: &'static str,
}

pub fn panel(image: Image, title: &'static str, remark: &'static str) -> Panel {
    Panel { image, title, remark }
}

pub fn lay_out(rows: &[&[Panel]]) -> Result<Image> {
    const LINE: usize = 19;
    let caption =
        |row: &[Panel]| CAPTION + LINE * usize::from(row.iter().any(|panel| !panel.remark.is_empty()));
    let row_width = |row: &[Panel]| row.iter().map(|panel| panel.image.width() + MARGIN).sum::<usize>();
    let row_height = |row: &[Panel]| {
        caption(row) + row.iter().map(|panel| panel.image.height()).max().unwrap_or(0) + MARGIN
    };
    let width = MARGIN + rows.iter().map(|row| row_width(row)).max().unwrap_or(0);
    let mut sheet = Image::new(width, rows.iter().map(|row| row_height(row)).sum(), Format::RGB8)?;
    sheet.as_bytes_mut().fill(u8::MAX);
    let mut top = 0;
    for row in rows {
        let mut left = MARGIN;
        for Panel { image, title, remark } in *row {
            let (x, baseline) = (left as f32 + 1.5, (top + CAPTION) as f32 - 7.5);
            TITLE.write(&mut sheet, (x, baseline), title);
            REMARK.write(&mut sheet, (x, baseline + LINE as f32), remark);
            let place = sheet.view_mut().crop(left, top + caption(row), image.width(), image.height())?;
            seamlight::convert(&mut Context::new(), image.view(), place)?;
            left += image.width() + MARGIN;
        }
        top += row_height(row);
    }
    Ok(sheet)
}
