//! Integer samples to linear light, through a table of every code for each curve.
//!
//! Plain loads beat the gather instructions. The loads are the limit, so several codes come from one.

use super::decode::Batch;
use crate::pixels::{Alpha, Format, Layout, Sample, at_most, for_channels};
use crate::run::Simd;
use crate::run::lanes::floats::{FloatLanes, with_floats};
use crate::run::simd::held_in_register;

type ByteTable = [f32; 256];

/// Pixels of four bytes are tested in groups of this many for being all opaque or all transparent, as most are.
const GROUP: usize = 8;

/// `tables` has `curves` tables. One for premultiplied bytes has 256 rows, one for each alpha.
pub(super) fn look_up(simd: Simd, format: Format, tables: &[f32], curves: usize, batch: &mut Batch) {
    let all_alike = curves == 1 && !format.has_extra_channel() && format.layout != Layout::Bgr;
    match (format.sample == Sample::U8 && curves == 1, format.layout) {
        (true, _) if all_alike => look_up_bytes(simd, tables, batch),
        (true, Layout::Rgba) => look_up_fours::<0, 1, 2, 3>(simd, format.alpha, tables, batch),
        (true, Layout::Bgra) => look_up_fours::<2, 1, 0, 3>(simd, format.alpha, tables, batch),
        (true, Layout::Argb) => look_up_fours::<1, 2, 3, 0>(simd, format.alpha, tables, batch),
        (true, Layout::Abgr) => look_up_fours::<3, 2, 1, 0>(simd, format.alpha, tables, batch),
        _ if all_alike => batch.for_each_row(|raw, linear, _| look_up_words(tables, raw, linear)),
        _ => batch.for_each_row(|raw, linear, _| {
            for_channels!(format.channels(), look_up_pixels(format, tables, raw, linear))
        }),
    }
}

/// Four codes, by two references that the compiler does not know to be the same.
type Four<'a> = [&'a [u8; 4]; 2];

/// The third code has a load of its own, which is cheaper than a shift and a mask.
#[inline(always)]
fn code([four, again]: Four, at: usize) -> usize {
    if at == 2 { again[2].into() } else { (u32::from_le_bytes(*four) >> (8 * at) & 255) as usize }
}

#[inline(never)]
fn look_up_bytes(simd: Simd, table: &[f32], batch: &mut Batch) {
    with_floats!(simd, |l| {
        let table: &ByteTable = table.first_chunk().expect("bytes have a table");
        batch.for_each_row(
            #[inline(always)]
            move |raw, linear, upcoming| {
                let (groups, rest) = raw.as_chunks::<{ 4 * GROUP }>();
                let (linear, linear_rest) = linear[..raw.len()].as_chunks_mut::<{ 4 * GROUP }>();
                for (linear, codes) in linear.iter_mut().zip(groups) {
                    upcoming.prefetch(codes);
                    let again = held_in_register(codes).as_chunks().0;
                    for ((light, four), again) in
                        linear.as_chunks_mut().0.iter_mut().zip(codes.as_chunks().0).zip(again)
                    {
                        let value = |at: usize| table[code([four, again], at)];
                        *light = l.join_four([value(0), value(1), value(2), value(3)], None);
                    }
                }
                linear_rest.iter_mut().zip(rest).for_each(|(value, &code)| *value = table[usize::from(code)]);
            },
        )
    })
}

/// For three colours and alpha or padding, at these places in a pixel.
#[inline(never)]
fn look_up_fours<const R: usize, const G: usize, const B: usize, const A: usize>(
    simd: Simd,
    alpha: Alpha,
    tables: &[f32],
    batch: &mut Batch,
) {
    with_floats!(simd, |l| {
        let colors = |table: &ByteTable, pixel: Four, last: f32| {
            [table[code(pixel, R)], table[code(pixel, G)], table[code(pixel, B)], last]
        };
        let opaque: &ByteTable = tables.last_chunk().expect("bytes have a table");
        let alphas = u64::from_ne_bytes(std::array::from_fn(|at| 255 * u8::from(at % 4 == A)));
        macro_rules! each_pixel {
            (|$pixel:ident| $light:expr) => {
                batch.for_each_row(
                    #[inline(always)]
                    move |raw, linear, upcoming| {
                        let (groups, rest) = raw.as_chunks::<4>().0.as_chunks::<GROUP>();
                        let (linear, linear_rest) =
                            linear[..raw.len()].as_chunks_mut::<4>().0.as_chunks_mut::<GROUP>();
                        for (linear, pixels) in linear.iter_mut().zip(groups) {
                            upcoming.prefetch(pixels);
                            let [a, b, c, d]: [u64; 4] = bytemuck::cast(*held_in_register(pixels));
                            if a & b & c & d & alphas == alphas {
                                for (at, light) in linear.iter_mut().enumerate() {
                                    let pixel = [&pixels[at], &held_in_register(pixels)[at]];
                                    *light = l.join_four(colors(opaque, pixel, 1.0), None);
                                }
                            } else if (a | b | c | d) & alphas == 0 && alpha != Alpha::Ignored {
                                *linear = [[0.0; 4]; GROUP];
                            } else {
                                for (at, light) in linear.iter_mut().enumerate() {
                                    let $pixel = [&pixels[at], &held_in_register(pixels)[at]];
                                    *light = $light;
                                }
                            }
                        }
                        for (light, pixel) in linear_rest.iter_mut().zip(rest) {
                            let $pixel = [pixel; 2];
                            *light = $light;
                        }
                    },
                )
            };
        }
        match alpha {
            Alpha::Straight => {
                each_pixel!(|pixel| l.join_four(colors(opaque, pixel, 1.0), Some(ALPHAS[code(pixel, A)])))
            }
            Alpha::Premultiplied => {
                let by_alpha = &tables.as_chunks().0[..256];
                each_pixel!(|pixel| {
                    let alpha = code(pixel, A);
                    l.join_four(colors(&by_alpha[alpha], pixel, ALPHAS[alpha]), None)
                })
            }
            _ => each_pixel!(|pixel| l.join_four(colors(opaque, pixel, ALPHAS[code(pixel, A)]), None)),
        }
    })
}

/// The value of every alpha byte.
static ALPHAS: ByteTable = {
    let (mut alphas, mut byte) = ([0.0; 256], 0);
    while byte < 256 {
        alphas[byte] = byte as f32 * (1.0 / 255.0);
        byte += 1;
    }
    alphas
};

fn look_up_words(table: &[f32], raw: &[u8], linear: &mut [f32]) {
    let (table, (eights, rest)) = (&table[..1 << 16], raw.as_chunks::<2>().0.as_chunks::<8>());
    let (linear, linear_rest) = linear[..raw.len() / 2].as_chunks_mut::<8>();
    let value = |bytes: [u8; 2]| table[usize::from(u16::from_ne_bytes(bytes))];
    for (light, words) in linear.iter_mut().zip(eights) {
        *light = std::array::from_fn(|at| value(words[at]));
    }
    linear_rest.iter_mut().zip(rest).for_each(|(light, &bytes)| *light = value(bytes));
}

/// The general case: any order, a curve for each colour, alpha or padding.
fn look_up_pixels<const C: usize>(format: Format, tables: &[f32], raw: &[u8], linear: &mut [f32]) {
    let linear = linear.as_chunks_mut::<C>().0;
    let (bytes, words) = (raw.as_chunks::<C>().0.iter(), raw.as_chunks::<2>().0.as_chunks::<C>().0.iter());
    if format.sample != Sample::U8 {
        look_up_each::<C, 65536, _>(format, tables, words, linear, |pixel, at, _| {
            u16::from_ne_bytes(pixel[at]).into()
        });
    } else if format.is_premultiplied() {
        look_up_each::<C, 65536, _>(format, tables, bytes, linear, |pixel, at, alpha| {
            alpha % 256 * 256 + usize::from(pixel[at])
        });
    } else {
        look_up_each::<C, 256, _>(format, tables, bytes, linear, |pixel, at, _| pixel[at].into());
    }
}

/// `entry` finds the sample at a place in a pixel in its table, given the code of the pixel's alpha.
#[inline(always)]
fn look_up_each<const C: usize, const ENTRIES: usize, P: Copy>(
    format: Format,
    tables: &[f32],
    pixels: impl Iterator<Item = P>,
    linear: &mut [[f32; C]],
    entry: impl Fn(P, usize, usize) -> usize,
) {
    let tables = tables.as_chunks::<ENTRIES>().0;
    let tables: [&[f32; ENTRIES]; C] = std::array::from_fn(|channel| &tables[channel % tables.len()]);
    let positions: [usize; C] = std::array::from_fn(|channel| format.layout.positions()[channel].min(C - 1));
    let (has_extra, step) = (format.has_extra_channel(), 1.0 / format.sample.full_scale());
    let is_weighted = format.has_alpha() && !format.is_premultiplied();
    for (pixel, linear) in pixels.zip(linear) {
        let last = entry(pixel, positions[C - 1], 0);
        let alpha = at_most(last as f32 * step, 1.0);
        let weight = if is_weighted { alpha } else { 1.0 };
        *linear =
            std::array::from_fn(|channel| tables[channel][entry(pixel, positions[channel], last)] * weight);
        if has_extra {
            linear[C - 1] = alpha;
        }
    }
}
