//! A small stroke font for the pictures' captions, so that drawing them needs no font file.

use seamlight::Image;

type Point = (f32, f32);

/// Each glyph's strokes, between semicolons. A stroke joins points `x,y` and elliptic arcs
/// `x,y,radius across,radius up,first angle,last angle`. The baseline is y = 0, and an x is 10 high.
const GLYPHS: &[(char, &str)] = &[
    ('a', "8,10 8,0;4,5,4,5,0,360"),
    ('b', "0,15 0,0;4,5,4,5,0,360"),
    ('c', "4.2,5,4.2,5,45,315"),
    ('d', "8,15 8,0;4,5,4,5,0,360"),
    ('e', "0,5.2 4,5,4,5,2,320"),
    ('f', "4.5,12,2.5,3,70,180 2,0;0,10 5,10"),
    ('g', "4,5,4,5,0,360;8,10 4,-1,4,3.5,0,-150"),
    ('h', "0,15 0,0;3.7,6,3.7,4,180,0 7.4,0"),
    ('i', "0,10 0,0;0,14 0,14.3"),
    ('k', "0,15 0,0;6.5,10 0,4;2.4,6 7,0"),
    ('l', "0,15 0,0"),
    ('m', "0,10 0,0;3,6.5,3,3.5,180,0 6,0;9,6.5,3,3.5,180,0 12,0"),
    ('n', "0,10 0,0;3.7,6,3.7,4,180,0 7.4,0"),
    ('o', "4.3,5,4.3,5,0,360"),
    ('p', "0,10 0,-4.5;4,5,4,5,0,360"),
    ('q', "8,10 8,-4.5;4,5,4,5,0,360"),
    ('r', "0,10 0,0;4,6,4,4,180,80"),
    ('s', "3.3,7.5,3.1,2.5,25,270 3.3,2.5,3.3,2.5,90,-160"),
    ('t', "2,13 4.3,2.5,2.3,2.5,180,290;0,10 5,10"),
    ('u', "0,10 3.7,4,3.7,4,180,360;7.4,10 7.4,0"),
    ('v', "0,10 4,0 8,10"),
    ('w', "0,10 3,0 6,10 9,0 12,10"),
    ('x', "0,10 7,0;7,10 0,0"),
    ('y', "0,10 4,0;8,10 2.4,-4 0.8,-4.5"),
    ('z', "0,10 7,10 0,0 7,0"),
    ('C', "6.2,7,6.2,7,45,315"),
    ('L', "0,14 0,0 7.5,0"),
    ('S', "4.4,10.5,4.1,3.5,25,270 4.4,3.5,4.4,3.5,90,-160"),
    ('0', "4.3,7,4.3,7,0,360"),
    ('2', "4,10,4,4,160,-35 0,0 8.2,0"),
    ('3', "4,10.6,3.7,3.4,155,-90 4,3.6,4.2,3.6,90,-155"),
    ('4', "7,0 7,14 0,4 9.5,4"),
    ('-', "0,6 6,6"),
    (',', "1,0.6 0,-2.5"),
    (':', "0,0 0,0.3;0,8 0,8.3"),
];

const LETTER_GAP: f32 = 3.4;
const WORD_GAP: f32 = 5.0;

#[derive(Clone, Copy)]
pub struct Pen {
    /// The height of an x, in pixels.
    pub size: f32,
    /// The width of a stroke, in pixels.
    pub weight: f32,
    pub color: [u8; 3],
}

fn points(stroke: &str) -> Vec<Point> {
    const ARC_STEPS: usize = 24;
    let mut points = Vec::new();
    for part in stroke.split(' ') {
        match part.split(',').map(|number| number.parse().expect("the font is fixed")).collect::<Vec<f32>>()[..]
        {
            [x, y] => points.push((x, y)),
            [x, y, across, up, first, last] => points.extend((0..=ARC_STEPS).map(|step| {
                let angle = (first + (last - first) * step as f32 / ARC_STEPS as f32).to_radians();
                (x + across * libm::cosf(angle), y + up * libm::sinf(angle))
            })),
            _ => unreachable!("the font is fixed"),
        }
    }
    points
}

fn distance_to_segment((x, y): Point, [from, to]: [Point; 2]) -> f32 {
    let (along, offset) = ((to.0 - from.0, to.1 - from.1), (x - from.0, y - from.1));
    let length_squared = (along.0 * along.0 + along.1 * along.1).max(1e-9);
    let share = ((offset.0 * along.0 + offset.1 * along.1) / length_squared).clamp(0.0, 1.0);
    libm::hypotf(offset.0 - share * along.0, offset.1 - share * along.1)
}

impl Pen {
    /// Writes on an 8-bit RGB image, starting at `left` on the `baseline`. What the font lacks is a space.
    pub fn write(self, image: &mut Image, (mut left, baseline): Point, text: &str) {
        let (unit, width, height) = (self.size / 10.0, image.width(), image.height());
        for letter in text.chars() {
            let Some((_, strokes)) = GLYPHS.iter().find(|(known, _)| *known == letter) else {
                left += WORD_GAP * unit;
                continue;
            };
            let placed = |(x, y): Point| (left + x * unit, baseline - y * unit);
            let segments: Vec<[Point; 2]> = (strokes.split(';').map(points))
                .flat_map(|line| (1..line.len()).map(move |at| [line[at - 1], line[at]].map(placed)))
                .collect();
            let right = segments.iter().flatten().fold(left, |right, point| right.max(point.0));
            let around = |from: f32, to: f32, side: usize| {
                (from - self.weight - 1.0) as usize..((to + self.weight + 2.0) as usize).min(side)
            };
            for y in around(baseline - 15.0 * unit, baseline + 5.0 * unit, height) {
                for x in around(left, right, width) {
                    let centre = (x as f32 + 0.5, y as f32 + 0.5);
                    let distance = segments
                        .iter()
                        .map(|&segment| distance_to_segment(centre, segment))
                        .fold(f32::MAX, f32::min);
                    let cover = (self.weight / 2.0 + 0.5 - distance).clamp(0.0, 1.0);
                    for (value, ink) in image.as_bytes_mut()[3 * (y * width + x)..].iter_mut().zip(self.color)
                    {
                        *value = (f32::from(*value) * (1.0 - cover) + f32::from(ink) * cover + 0.5) as u8;
                    }
                }
            }
            left = right + LETTER_GAP * unit;
        }
    }
}
