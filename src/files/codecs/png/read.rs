//! Reading PNG. All chunks are walked before any pixel is decoded, since metadata may follow the pixels.

use png::{ScaledFloat, SourceChromaticities, SrgbRenderingIntent};

use super::chunks::{Chunk, Chunks, SIGNATURE, checksum};
use super::rows::{Packing, Rows};
use super::{INCH, texts};
use crate::error::Result;
use crate::files::animation::{Canvas, Disposal, Patch};
use crate::files::codecs::{Decoded, Dimensions};
use crate::files::content::Content;
use crate::files::metadata::Metadata;
use crate::files::notes::Notes;
use crate::files::outlet::Request;
use crate::files::rows::{map_rows, share};
use crate::files::{appended, bad_data, out_of_memory};
use crate::pixels::{Image, Sample, Size};
use crate::run::Run;

/// These only tell how the old pixels were stored, or when.
const DISPENSABLE: &[u8] = b"bKGDhISTsBITsPLTtIMEiDOT";
/// These count only before the image data, and only once.
const LEADING: &[u8] = b"IHDRPLTEtRNSgAMAcHRMsRGBiCCPacTL";
/// So much of the start of a file holds its size and its kind of pixel.
const HEADER_END: usize = 29;

fn number(data: &[u8], index: usize) -> u32 {
    u32::from_be_bytes(data.as_chunks().0[index])
}

pub(in crate::files::codecs) fn probe(run: Run, file: Content) -> Result<Dimensions> {
    let header = file.get(16..HEADER_END).ok_or_else(|| bad_data("it ends within its header"))?;
    let mut frames = 1;
    // A file that ends early is reported by the decoder, after its size has been checked.
    for Chunk { name, data } in Chunks::new(file, SIGNATURE.len()).take_while(|chunk| &chunk.name != b"IDAT")
    {
        if let Some(control) = (&name == b"acTL" && data.len() == 8).then(|| file.get(data)).flatten() {
            frames = number(&control, 0).max(frames);
        }
        run.report(0.0)?;
    }
    let pixel_bytes = if matches!(header[9], 0 | 4) { 2 } else { 4 } * u32::from(header[8]).div_ceil(8);
    Ok(Dimensions { width: number(&header, 0), height: number(&header, 1), frames, pixel_bytes })
}

/// What a file's chunks say.
struct Survey {
    packing: Packing,
    /// The first chunk of the image that is shown without animation.
    still: Option<Chunk>,
    frame_count: usize,
    /// Each frame's control chunk, and its first chunk of data.
    frames: Vec<([u8; 26], Option<Chunk>)>,
    is_narrow: bool,
    /// How much more its texts and its profile may unpack to.
    room: usize,
    metadata: Metadata,
    notes: Notes,
}

impl Survey {
    fn of(run: Run, file: Content) -> Result<Self> {
        let start = file
            .get(0..HEADER_END)
            .filter(|start| start.starts_with(SIGNATURE) && &start[8..16] == b"\0\0\0\rIHDR");
        let Some(&[.., bits, color, 0, 0, interlace @ (0 | 1)]) = start.as_deref() else {
            return Err(bad_data("its header is wrong"));
        };
        let samples = match (color, bits) {
            (0 | 3, 1 | 2 | 4 | 8) | (0, 16) => 1,
            (4, 8 | 16) => 2,
            (2, 8 | 16) => 3,
            (6, 8 | 16) => 4,
            _ => return Err(bad_data("its kind of pixel does not exist")),
        };
        let (is_indexed, is_interlaced) = (color == 3, interlace == 1);
        let mut survey = Self {
            packing: Packing {
                bits: bits.into(),
                samples,
                is_indexed,
                is_interlaced,
                palette: Vec::new(),
                transparency: None,
            },
            still: None,
            frame_count: 0,
            frames: Vec::new(),
            is_narrow: false,
            room: texts::LARGEST_UNPACKED,
            metadata: Metadata { has_few_colors: is_indexed || bits < 8, ..Metadata::default() },
            notes: Notes::default(),
        };
        survey.walk(run, file).map(|()| survey)
    }

    fn walk(&mut self, run: Run, file: Content) -> Result<()> {
        let (mut chunks, mut previous, mut seen) = (Chunks::new(file, SIGNATURE.len()), [0; 4], Vec::new());
        while let Some(chunk) = chunks.next() {
            run.report(0.0)?;
            let (name, label) = (&chunk.name.clone(), chunk.name.escape_ascii().to_string());
            let is_leading = LEADING.as_chunks().0.contains(name);
            match name {
                b"IDAT" | b"fdAT" if previous == *name => {}
                b"IDAT" | b"fdAT" => self.start_image(chunk),
                b"IEND" => return appended::account_for(run, file, chunks.next..file.len(), &mut self.notes),
                _ if DISPENSABLE.as_chunks().0.contains(name) => {}
                _ if seen.contains(name) || (is_leading && self.still.is_some()) => {
                    self.notes.pass_over(format!("a {label} chunk that is out of place"))
                }
                _ => {
                    seen.extend((is_leading || name == b"eXIf").then_some(*name));
                    let loaded = file.load(run, chunk.data.start..chunk.data.end + 4)?;
                    let (data, stated) = loaded.split_at(chunk.data.len());
                    let is_sound = checksum(&[name, data]) == number(stated, 0);
                    match is_sound && self.read_chunk(run, name, data)? {
                        true => {}
                        false if name[0].is_ascii_uppercase() || name == b"fcTL" => {
                            return Err(bad_data(format!("its {label} chunk cannot be read")));
                        }
                        false if is_sound => self.notes.pass_over(format!("the {label} chunk")),
                        false => self.notes.pass_over(format!("a damaged {label} chunk")),
                    }
                }
            }
            previous = *name;
        }
        self.notes.damage("the PNG lacks its end, so it is cut short or damaged");
        appended::name_known(run, file, chunks.next..file.len(), &mut self.notes).map(drop)
    }

    fn start_image(&mut self, chunk: Chunk) {
        let is_still = &chunk.name == b"IDAT" && self.still.is_none();
        if is_still {
            self.still = Some(Chunk { data: chunk.data.clone(), ..chunk });
        }
        match self.frames.last_mut() {
            Some((_, data @ None)) => *data = Some(chunk),
            _ if is_still && self.frame_count == 0 => {}
            _ if is_still => self.notes.lose_part("the still that is shown in place of the animation"),
            _ => self.notes.lose_part("image data that belongs to no frame"),
        }
    }

    /// Returns whether the chunk was understood.
    fn read_chunk(&mut self, run: Run, name: &[u8; 4], data: &[u8]) -> Result<bool> {
        let Self { packing, metadata, notes, .. } = self;
        let (color, scaled) = (&mut metadata.color, |index| ScaledFloat::from_scaled(number(data, index)));
        match (name, data) {
            (b"IHDR", _) => {}
            (b"PLTE", _) => packing.palette = data.as_chunks().0.iter().take(256).copied().collect(),
            (b"tRNS", _)
                if packing.is_indexed || (data.len() == 2 * packing.samples && packing.samples % 2 == 1) =>
            {
                packing.transparency = Some(data[..data.len().min(256)].to_vec())
            }
            (b"acTL", _) if data.len() == 8 => {
                (self.frame_count, metadata.plays) = (number(data, 0) as usize, number(data, 1))
            }
            (b"fcTL", _) if self.frames.len() == self.frame_count => {
                notes.lose_part("frames that the header does not count")
            }
            (b"fcTL", _) => {
                let Ok(control) = data.try_into() else { return Ok(false) };
                self.frames.try_reserve(1).map_err(|_| out_of_memory())?;
                self.frames.push((control, None));
            }
            (b"gAMA", [_, _, _, _]) => color.png.gamma = Some(scaled(0)).filter(|_| number(data, 0) > 0),
            (b"cHRM", _) if data.len() == 32 => {
                let [white, red, green, blue] = [0, 2, 4, 6].map(|index| (scaled(index), scaled(index + 1)));
                color.png.primaries = Some(SourceChromaticities { white, red, green, blue });
            }
            (b"sRGB", &[intent @ 0..4]) => {
                use SrgbRenderingIntent::*;
                color.png.srgb = Some(
                    [Perceptual, RelativeColorimetric, Saturation, AbsoluteColorimetric][usize::from(intent)],
                );
            }
            (b"iCCP", _) => match texts::text_of(run, b"zTXt", data, &mut self.room)? {
                Some(profile) => color.icc = Some(profile.bytes),
                None => notes.pass_over("the colour profile, which is damaged or too large"),
            },
            (b"cICP", &[primaries, transfer, 0, range]) => {
                color.set_code_points(Some([primaries, transfer]));
                self.is_narrow = range == 0;
            }
            (b"mDCV" | b"mDCv", _) => color.png.mastering_display = data.try_into().ok(),
            (b"cLLI" | b"cLLi", _) => color.png.light_levels = data.try_into().ok(),
            (b"pHYs", &[_, _, _, _, _, _, _, _, unit]) => {
                let per_inch = [0, 1].map(|index| f64::from(number(data, index)) * INCH);
                metadata.resolution = Some(per_inch).filter(|both| unit == 1 && !both.contains(&0.0));
            }
            (b"eXIf", _) => texts::set_exif(data, true, metadata, notes),
            (b"tEXt" | b"zTXt" | b"iTXt", _) => match texts::text_of(run, name, data, &mut self.room)? {
                Some(text) => texts::add_text(text, metadata, notes),
                None => {
                    notes.pass_over(format!("a {} chunk that is damaged or too large", name.escape_ascii()))
                }
            },
            (b"gmAP" | b"gdAT", _) => notes.lose_part("the gain map"),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn read_animation(&mut self, run: Run, file: Content, (width, height): Size) -> Result<Vec<Image>> {
        let mut canvas = Canvas::new(run, width, height, self.packing.format())?;
        for index in 0..self.frame_count {
            let run = share(run, index, self.frame_count);
            let Some((control, Some(first))) = self.frames.get(index) else {
                return Err(bad_data("a frame is missing"));
            };
            let [across, down, left, top] = [1, 2, 3, 4].map(|index| number(control, index) as usize);
            let fits = |start: usize, len: usize, side: usize| len > 0 && start.saturating_add(len) <= side;
            let disposal = [Disposal::Keep, Disposal::Clear, Disposal::Restore].get(usize::from(control[24]));
            let Some(&disposal) = disposal.filter(|_| fits(left, across, width) && fits(top, down, height))
            else {
                return Err(bad_data("a frame's control chunk is wrong"));
            };
            let mut rows = Rows::new(file, first, &self.packing);
            let image = rows.read_whole(run, (across, down))?;
            rows.finish(&mut self.notes)?;
            canvas.add(
                run,
                &Patch {
                    pixels: image.as_bytes(),
                    left,
                    top,
                    width: across,
                    blends: control[25] != 0,
                    disposal,
                },
            )?;
            let [ticks, per_second] =
                [10, 11].map(|index| f64::from(u16::from_be_bytes(control.as_chunks().0[index])));
            self.metadata.delays.push(ticks * 1000.0 / if per_second == 0.0 { 100.0 } else { per_second });
        }
        canvas.finish()
    }
}

pub(in crate::files::codecs) fn decode(
    run: Run,
    file: Content,
    size: Size,
    request: Request,
) -> Result<Decoded> {
    let mut survey = Survey::of(run.part(0.0, 0.0), file)?;
    let first = survey.still.take().ok_or_else(|| bad_data("it ends before its last pixel"))?;
    if survey.packing.is_indexed && survey.packing.palette.is_empty() {
        return Err(bad_data("it has no palette"));
    }
    let (mut frames, resized_from) = if survey.frame_count > 0 {
        (survey.read_animation(run, file, size)?, None)
    } else {
        let mut rows = Rows::new(file, &first, &survey.packing);
        let read = if survey.packing.is_interlaced || survey.is_narrow {
            (vec![rows.read_whole(run, size)?], None)
        } else {
            let mut outlet = request.outlet(run, survey.packing.layout(size), &survey.metadata)?;
            rows.read_into(run, &mut outlet, size)?;
            outlet.finish()
        };
        rows.finish(&mut survey.notes).map(|()| read)?
    };
    if survey.is_narrow {
        frames = frames
            .into_iter()
            .map(|frame| in_full_range(run.part(1.0, 1.0), &frame))
            .collect::<Result<_>>()?;
    }
    Ok(Decoded { notes: survey.notes, resized_from, ..Decoded::new(frames, survey.metadata) })
}

/// Video's black is 16 and its white 235, times 256 in 16 bits. Alpha is always of full range.
fn in_full_range(run: Run, frame: &Image) -> Result<Image> {
    let format = frame.format();
    let step = if format.sample == Sample::U8 { 1.0 / 255.0 } else { 256.0 / 65535.0 };
    map_rows(run, frame, format, &mut |from, to| {
        to.copy_from_slice(from);
        for pixel in to.chunks_exact_mut(format.channels()) {
            pixel[..format.layout.color_channels()]
                .iter_mut()
                .for_each(|value| *value = (*value / step - 16.0) / 219.0);
        }
        Ok(())
    })
}
