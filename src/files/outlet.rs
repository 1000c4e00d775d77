//! Where a decoder puts its rows: into a whole frame, or through resizers, which need only a band at a time.

use super::metadata::Metadata;
use super::notes::Notes;
use super::{ReadOptions, native};
use crate::context::Context;
use crate::error::{ErrorKind, Result};
use crate::pixels::{Description, Format, Image, ImageView, Size};
use crate::resample::{ResizeOptions, Resizer, resize_memory};
use crate::run::{Reservation, Run};

/// What the caller wants of a file.
#[derive(Clone, Copy)]
pub(super) struct Request<'a> {
    pub options: &'a ReadOptions,
    pub resizing: Option<Resizing<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct Resizing<'a> {
    pub options: &'a ResizeOptions,
    /// The results' sizes, for an upright picture of a width and a height.
    pub sizes: &'a dyn Fn(usize, usize) -> Vec<Size>,
}

/// The rows that a decoder will give.
#[derive(Clone, Copy)]
pub(super) struct RowLayout {
    pub size: Size,
    pub format: Format,
    /// The most that it gives at a time.
    pub band_rows: usize,
}

pub(super) struct Outlet {
    /// The frame, or one band of it.
    rows: Image,
    rows_done: usize,
    size: Size,
    streams: Vec<Stream>,
}

struct Stream {
    /// Its own, as the rows may come on another thread than the caller's.
    context: Context,
    resizer: Resizer,
    result: Image,
    rows_done: usize,
    _working_memory: Reservation,
}

impl Request<'_> {
    /// The outlet for rows that will need no further work from their decoder.
    pub fn outlet(self, run: Run, layout: RowLayout, metadata: &Metadata) -> Result<Outlet> {
        let RowLayout { size, format, band_rows } = layout;
        // Sums that were taken before a turn or a conversion would round differently.
        let stays_as_it_is = metadata.orientation() == 1
            && metadata.native.no_data.is_none()
            && (self.options.native || !native::needs_conversion(format, &metadata.native));
        let Some(Resizing { options, sizes }) = self.resizing.filter(|_| stays_as_it_is) else {
            return Outlet::whole(run, layout);
        };
        let sizes = sizes(size.0, size.1);
        // A band that was enlarged could take too long between two reports.
        if sizes.is_empty() || sizes.iter().any(|wanted| wanted.0 > size.0 || wanted.1 > size.1) {
            return Outlet::whole(run, layout);
        }
        let mut settled = Metadata {
            color: metadata.color.clone(),
            native: metadata.native.clone(),
            ..Metadata::default()
        };
        settled.color.settle(metadata.native.model(format), metadata.exif.as_ref(), &mut Notes::default());
        let band = Image::temporary(run, size.0, band_rows, format)?;
        let band = native::with_curves_of(&settled, vec![band]).remove(0);
        match sizes.into_iter().map(|wanted| Stream::new(run, &band, size, wanted, options)).collect() {
            Ok(streams) => Ok(Outlet { rows: band, rows_done: 0, size, streams }),
            Err(error) if error.kind() == ErrorKind::Unsupported => Outlet::whole(run, layout),
            Err(error) => Err(error),
        }
    }
}

impl Outlet {
    pub fn whole(run: Run, RowLayout { size, format, .. }: RowLayout) -> Result<Self> {
        Ok(Self {
            rows: Image::temporary(run, size.0, size.1, format)?,
            rows_done: 0,
            size,
            streams: Vec::new(),
        })
    }

    /// Has `fill` write the next `count` rows.
    pub fn put(&mut self, count: usize, fill: impl FnOnce(&mut [u8]) -> Result<()>) -> Result<()> {
        let row_bytes = self.size.0 * self.rows.format().pixel_bytes();
        let top = if self.streams.is_empty() { self.rows_done } else { 0 };
        fill(&mut self.rows.as_bytes_mut()[top * row_bytes..][..count * row_bytes])?;
        self.rows_done += count;
        for stream in self.streams.iter_mut().filter(|_| count > 0) {
            stream.take(self.rows.view().crop(0, 0, self.size.0, count)?)?;
        }
        Ok(())
    }

    /// The frame of an outlet that was made [whole](Self::whole).
    pub fn into_frame(self) -> Image {
        self.rows
    }

    /// The whole frame, or else one of each size, with the size that they were made from.
    pub fn finish(self) -> (Vec<Image>, Option<Size>) {
        match self.streams.is_empty() {
            true => (vec![self.rows], None),
            false => (self.streams.into_iter().map(|stream| stream.result).collect(), Some(self.size)),
        }
    }
}

impl Stream {
    /// Fails as unsupported if the options need the whole picture.
    fn new(
        run: Run,
        band: &Image,
        source: Size,
        (width, height): Size,
        options: &ResizeOptions,
    ) -> Result<Self> {
        let mut context = Context::new();
        context.set_simd_cap(run.simd.level());
        context.set_curves(band.curves().cloned());
        let mut result = Image::temporary(run, width, height, band.view().encoding())?;
        let (from, to) = (Description::new(source.0, source.1, band.format())?, result.view().description());
        let _working_memory = run.budget.reserve(resize_memory(&mut context, &from, &to, options)?)?;
        let mut resizer = Resizer::new(&mut context, &from, &to, options)?;
        let rows_done = resizer.stream(&mut context, None, result.view_mut())?.given;
        Ok(Self { context, resizer, result, rows_done, _working_memory })
    }

    fn take(&mut self, band: ImageView) -> Result<()> {
        let (width, height, mut taken) = (self.result.width(), self.result.height(), 0);
        while self.rows_done < height {
            let rest =
                (taken < band.height()).then(|| band.crop(0, taken, band.width(), band.height() - taken));
            let unwritten = self.result.view_mut().crop(0, self.rows_done, width, height - self.rows_done)?;
            let step = self.resizer.stream(&mut self.context, rest.transpose()?, unwritten)?;
            (taken, self.rows_done) = (taken + step.taken, self.rows_done + step.given);
            if step.taken + step.given == 0 {
                assert!(taken == band.height(), "a stream with room takes every row");
                break;
            }
        }
        Ok(())
    }
}
