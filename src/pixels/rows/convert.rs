//! Raw pixels of one encoding to those of another.

use crate::error::Result;
use crate::pixels::{Alpha, Decoder, Encoder, Encoding, Format, Sample};
use crate::run::Run;
use crate::run::lanes::floats::to_half;

/// Samples that go through linear light together.
const BLOCK: usize = 960;

pub(crate) struct Converter {
    from: Format,
    to: Format,
    method: Method,
}

enum Method {
    Copy,
    /// For each destination channel, the source channel to copy; `None` for alpha that becomes opaque.
    Rearrange([Option<usize>; 5]),
    ThroughLight(Decoder, Encoder),
}

impl Converter {
    /// `pixel_count` is as for [`Decoder::new`].
    pub fn new(run: Run, mut from: Encoding, to: Encoding, pixel_count: usize) -> Result<Self> {
        from.format.check_converts_to(to.format)?;
        // When alpha is dropped, the colours under transparent pixels are kept.
        if !to.format.has_alpha() && from.format.alpha == Alpha::Straight && from != to {
            from.format.alpha = Alpha::Ignored;
        }
        let method = match rearrangement(from, to) {
            _ if from == to => Method::Copy,
            Some(sources) => Method::Rearrange(sources),
            None => Method::ThroughLight(
                Decoder::new(run, from, pixel_count)?,
                Encoder::converting(run, from.format, to)?,
            ),
        };
        Ok(Self { from: from.format, to: to.format, method })
    }

    /// Whether the bytes stay as they are.
    pub fn is_copy(&self) -> bool {
        matches!(self.method, Method::Copy)
    }

    /// Converts any number of packed pixels.
    pub fn convert(&self, raw: &[u8], out: &mut [u8]) {
        match &self.method {
            Method::Copy => out.copy_from_slice(raw),
            Method::Rearrange(sources) => match self.to.sample {
                Sample::U8 => self.rearrange(sources, raw, out, [u8::MAX]),
                Sample::U16 => self.rearrange(sources, raw, out, u16::MAX.to_ne_bytes()),
                Sample::U15 => self.rearrange(sources, raw, out, 32768u16.to_ne_bytes()),
                Sample::F16 => self.rearrange(sources, raw, out, to_half(1.0).to_ne_bytes()),
                Sample::F32 => self.rearrange(sources, raw, out, 1f32.to_ne_bytes()),
            },
            Method::ThroughLight(decoder, encoder) => {
                let (mut linear, pixels) = ([0.0; BLOCK], BLOCK / self.from.channels());
                let blocks = raw.chunks(pixels * self.from.pixel_bytes());
                for (raw, out) in blocks.zip(out.chunks_mut(pixels * self.to.pixel_bytes())) {
                    decoder.decode(raw, &mut linear);
                    encoder.encode(&mut linear, out);
                }
            }
        }
    }

    fn rearrange<const N: usize>(
        &self,
        sources: &[Option<usize>],
        raw: &[u8],
        out: &mut [u8],
        opaque: [u8; N],
    ) {
        let (raw, out) = (raw.as_chunks::<N>().0, out.as_chunks_mut::<N>().0);
        for (at, source) in sources[..self.to.channels()].iter().enumerate() {
            let pixels = out.chunks_exact_mut(self.to.channels());
            match *source {
                Some(source) => pixels
                    .zip(raw.chunks_exact(self.from.channels()))
                    .for_each(|(to, from)| to[at] = from[source]),
                None => pixels.for_each(|to| to[at] = opaque),
            }
        }
    }
}

/// The channels to copy, if no value changes.
fn rearrangement(from: Encoding, to: Encoding) -> Option<[Option<usize>; 5]> {
    let (given, wanted) = (from.format, to.format);
    let (colors, colors_out) = (given.layout.color_channels(), wanted.layout.color_channels());
    let keeps_values =
        (given.sample, given.transfer, from.curves) == (wanted.sample, wanted.transfer, to.curves);
    if !keeps_values || given.has_alpha() || colors > colors_out || wanted.channels() > 5 {
        return None;
    }
    let mut sources = [None; 5];
    for (channel, &at) in wanted.layout.positions().iter().enumerate() {
        sources[at] = match channel < colors_out {
            true => Some(given.layout.positions()[channel % colors]),
            false => given.layout.positions().get(colors).copied().filter(|_| !wanted.has_alpha()),
        };
    }
    Some(sources)
}
