//! Each seam's cost, against a plain search over the image as it then stands.

use seamlight::carve::{Axis, CarveOptions, Energy, SeamOrder, plan};
use seamlight::{Context, Format, Image, Layout, Mask, Sample};

use crate::common::*;

/// Protected pixels, marked pixels negated, and energy: the order in which they count.
type Cost = (i64, i64, i64);

#[derive(Clone, Copy)]
pub struct Pixel {
    pub origin: usize,
    pub luma: i64,
    mark: i8,
    bias: i64,
    stiffness: i64,
}

pub struct Model {
    pub rows: Vec<Vec<Pixel>>,
    step_limit: usize,
    rigidity: i64,
    /// The energy of a pixel; `None` for forward energy.
    pub energy: Option<fn(&Model, usize, usize) -> i64>,
}

/// A grey image whose luma is exactly these 12-bit values.
pub fn of_lumas(width: usize, height: usize, mut luma: impl FnMut(usize, usize) -> u32) -> Image {
    draw(width, height, Format::new(Layout::Gray, Sample::F32), |x, y, _| f64::from(luma(x, y)) / 4095.0)
}

/// The columns of each seam in the original image, from the saved form.
pub fn seams_of(order: &SeamOrder) -> Vec<Vec<usize>> {
    let (bytes, (width, height)) = (order.to_bytes().unwrap(), order.source_size());
    let positions: Vec<usize> = bytes[28..bytes.len() - 4]
        .as_chunks()
        .0
        .iter()
        .map(|&pair| u16::from_le_bytes(pair).into())
        .collect();
    positions.chunks(if order.axis() == Axis::Width { height } else { width }).map(Vec::from).collect()
}

impl Model {
    pub fn new(
        image: &Image,
        mask: Option<&Mask>,
        settings: &CarveOptions,
        maps: [Option<&Image>; 2],
    ) -> Self {
        let scaled = |image: Option<&Image>, scale: f64| {
            image.map(|image| {
                samples(image).iter().map(|value| (value * scale).round() as i64).collect::<Vec<_>>()
            })
        };
        let (lumas, biases, stiffness) =
            (scaled(Some(image), 4095.0).unwrap(), scaled(maps[0], 4095.0), scaled(maps[1], 256.0));
        let pixel = |at: usize| Pixel {
            origin: at % image.width(),
            luma: lumas[at],
            mark: mask.map_or(0, |mask| mask.values()[at]),
            bias: biases.as_ref().map_or(0, |biases| biases[at]),
            stiffness: stiffness.as_ref().map_or(256, |stiffness| stiffness[at]),
        };
        let rows = (0..image.height())
            .map(|y| (0..image.width()).map(|x| pixel(y * image.width() + x)).collect())
            .collect();
        Self {
            rows,
            step_limit: settings.step_limit,
            rigidity: (settings.rigidity * 4095.0 / 255.0).round() as i64,
            energy: None,
        }
    }

    /// With the edges repeated.
    pub fn luma(&self, x: usize, y: usize, right: isize, down: isize) -> i64 {
        let row = &self.rows[y.saturating_add_signed(down).min(self.rows.len() - 1)];
        row[x.saturating_add_signed(right).min(row.len() - 1)].luma
    }

    /// The cost of pixel `x` of row `y`, coming from column `from` of the row above.
    fn add(&self, (protected, marked, energy): Cost, x: usize, y: usize, from: usize) -> Cost {
        let pixel = self.rows[y][x];
        let new_edges = (x.min(from)..x.max(from)).map(|at| {
            if from < x {
                self.luma(at, y, 1, -1) - self.luma(at, y, 0, 0)
            } else {
                self.luma(at, y, 0, -1) - self.luma(at, y, 1, 0)
            }
        });
        let own = self.energy.map_or_else(
            || (self.luma(x, y, 1, 0) - self.luma(x, y, -1, 0)).abs() + new_edges.map(i64::abs).sum::<i64>(),
            |energy| energy(self, x, y),
        );
        // A move is as stiff as its end that is nearer the middle row.
        let stiffness =
            if y <= self.rows.len() / 2 { pixel.stiffness } else { self.rows[y - 1][from].stiffness };
        let bend = (self.rigidity * (x.abs_diff(from) as i64).pow(2) * stiffness) >> 8;
        (
            protected + i64::from(pixel.mark > 0),
            marked - i64::from(pixel.mark < 0),
            energy + own + pixel.bias + bend,
        )
    }

    fn neighbours(&self, x: usize) -> std::ops::Range<usize> {
        x.saturating_sub(self.step_limit)..self.rows[0].len().min(x + self.step_limit + 1)
    }

    fn cheapest(&self) -> Cost {
        let mut costs: Vec<Cost> = (0..self.rows[0].len()).map(|x| self.add((0, 0, 0), x, 0, x)).collect();
        for y in 1..self.rows.len() {
            costs = (0..costs.len())
                .map(|x| self.neighbours(x).map(|from| self.add(costs[from], x, y, from)).min().unwrap())
                .collect();
        }
        costs.into_iter().min().unwrap()
    }

    fn cheapest_by_trying_all(&self, y: usize, from: usize, so_far: Cost) -> Cost {
        if y == self.rows.len() {
            return so_far;
        }
        let columns = if y == 0 { 0..self.rows[0].len() } else { self.neighbours(from) };
        columns
            .map(|x| {
                self.cheapest_by_trying_all(y + 1, x, self.add(so_far, x, y, if y == 0 { x } else { from }))
            })
            .min()
            .unwrap()
    }

    /// Removes a seam, and returns its cost and that of the cheapest.
    pub fn remove(&mut self, seam: &[usize]) -> (Cost, Cost) {
        let columns: Vec<_> = self
            .rows
            .iter()
            .zip(seam)
            .map(|(row, &origin)| row.iter().position(|pixel| pixel.origin == origin).unwrap())
            .collect();
        assert!(
            columns.windows(2).all(|pair| pair[0].abs_diff(pair[1]) <= self.step_limit),
            "the seam breaks"
        );
        let costs = (
            (0..columns.len())
                .fold((0, 0, 0), |cost, y| self.add(cost, columns[y], y, columns[y.saturating_sub(1)])),
            self.cheapest(),
        );
        self.rows.iter_mut().zip(columns).for_each(|(row, x)| _ = row.remove(x));
        costs
    }
}

fn assert_exact(image: &Image, mask: Option<&Mask>, settings: &CarveOptions, count: usize, mut model: Model) {
    let mut context = mask.map_or_else(Context::new, masked);
    let order = SeamOrder::compute(&mut context, &[image.view()], Axis::Width, count, settings).unwrap();
    for (index, seam) in seams_of(&order).iter().enumerate() {
        let (found, cheapest) = model.remove(seam);
        assert_eq!(found, cheapest, "seam {index} of {image:?} under {settings:?}");
    }
}

#[test]
fn the_plain_search_agrees_with_trying_every_seam() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..40 {
        let (image, marks) = (of_lumas(6, 6, |_, _| rng.u32(..4096)), mask(6, 6, |_, _| rng.i8(-4..=4) / 4));
        let settings = options(|o: &mut CarveOptions| o.step_limit = rng.usize(0..3));
        let model = Model::new(&image, Some(&marks), &settings, [None; 2]);
        assert_eq!(model.cheapest(), model.cheapest_by_trying_all(0, 0, (0, 0, 0)));
        assert_exact(&image, Some(&marks), &settings, 5, model);
    }
}

#[test]
fn every_seam_is_a_cheapest_under_any_options() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..250 {
        let (width, height, contrast) = (rng.usize(2..80), rng.usize(1..70), [2, 60, 4096][rng.usize(..3)]);
        let (image, density) = (of_lumas(width, height, |_, _| rng.u32(..contrast)), rng.i8(2..60));
        let marks = mask(width, height, |_, _| rng.i8(-density..=density) / density);
        let [bias, stiffness] = [4095, 256].map(|steps| {
            draw(width, height, image.format(), |_, _, _| f64::from(rng.u32(..=steps)) / f64::from(steps))
        });
        let maps = [(rng.u8(..4) == 0).then_some(&bias), rng.bool().then_some(&stiffness)];
        let settings = options(|o: &mut CarveOptions| {
            (o.step_limit, o.rigidity) =
                ([1, 1, 1, 0, 2, 5, 16][rng.usize(..7)], [0.0, 0.0, 3.0][rng.usize(..3)]);
            [o.bias, o.rigidity_map] = maps.map(|map| map.map(Image::view));
        });
        let marks = rng.bool().then_some(&marks);
        assert_exact(
            &image,
            marks,
            &settings,
            (width - 1).min(8),
            Model::new(&image, marks, &settings, maps),
        );
    }
}

/// Kernels treat the first and the last vector of a row apart, and each seam leaves a new width.
#[test]
fn seams_along_either_edge_are_cheapest_at_every_width() {
    let mut rng = fastrand::Rng::with_seed(6);
    for is_left in [true, false] {
        let image = of_lumas(70, 67, |x, _| rng.u32(..20 + 50 * if is_left { x } else { 69 - x } as u32));
        let settings = CarveOptions::default();
        assert_exact(&image, None, &settings, 69, Model::new(&image, None, &settings, [None; 2]));
        let draft = |mut context: Context| {
            seams_of(
                &SeamOrder::compute(&mut context, &[image.view()], Axis::Width, 69, &settings.draft(true))
                    .unwrap(),
            )
        };
        let drafts: Vec<_> = every_context().into_iter().map(draft).collect();
        assert!(drafts.iter().all(|seams| *seams == drafts[0]));
    }
}

#[test]
fn seams_stay_cheapest_when_narrow_costs_overflow() {
    let mut rng = fastrand::Rng::with_seed(3);
    // The flat lane that starts best ends in a wall, long after its rival's costs have passed 16 bits.
    let harsh = |x: usize, y: usize| if (x < 100) == (y % 400 < 90) { 0 } else { (x / 2 % 2) as u32 * 4000 };
    let image = of_lumas(200, 800, |x, y| harsh(x, y) + rng.u32(..90));
    let settings = CarveOptions::default();
    assert_exact(&image, None, &settings, 4, Model::new(&image, None, &settings, [None; 2]));
    let marks =
        mask(200, 800, |x, y| if y % 100 == 50 { 1 } else { -i8::from((x + y / 300 * 70) % 200 < 9) });
    assert_exact(&image, Some(&marks), &settings, 4, Model::new(&image, Some(&marks), &settings, [None; 2]));
}

/// Contrast this high makes the mask's penalties too large for 16 bits, where they act as walls.
#[test]
fn seams_get_around_walls_or_else_through_them_and_the_report_counts_both() {
    let mut rng = fastrand::Rng::with_seed(8);
    for _ in 0..12 {
        let (width, height) = (rng.usize(40..110), rng.usize(40..90));
        let image = of_lumas(width, height, |_, _| rng.u32(..4096));
        let blocks = [1, 1, -1, -1]
            .map(|mark| (mark, rng.usize(..width), rng.usize(..height), rng.usize(3..25), rng.usize(1..30)));
        let marks = mask(width, height, |x, y| {
            let covers =
                |block: &&(_, _, _, _, _)| x.abs_diff(block.1) < block.3 && y.abs_diff(block.2) < block.4;
            blocks.iter().find(covers).map_or(0, |block| block.0)
        });
        let bias = of_lumas(width, height, |_, _| rng.u32(..4096));
        let (maps, count) = ([rng.bool().then_some(&bias), None], width - 10);
        let settings = options(|o: &mut CarveOptions| o.bias = maps[0].map(Image::view));
        let mut model = Model::new(&image, Some(&marks), &settings, maps);
        let order = |mut context: Context| {
            context.set_mask(Some(marks.clone()));
            seams_of(
                &SeamOrder::compute(&mut context, &[image.view()], Axis::Width, count, &settings).unwrap(),
            )
        };
        let orders: Vec<_> = every_context().into_iter().map(order).collect();
        assert!(orders.iter().all(|seams| *seams == orders[0]));
        let mut lost = 0;
        for seam in &orders[0] {
            let (found, cheapest) = model.remove(seam);
            assert_eq!(found, cheapest);
            lost += found.0 as u64;
        }
        let left = model.rows.iter().flatten().filter(|pixel| pixel.mark < 0).count() as u64;
        let (_, report) = plan(&mut masked(&marks), &[image.view()], 10, height, &settings).unwrap();
        assert_eq!((report.protected_lost, report.marked_left), (lost, left));
    }
}

#[test]
fn a_recomputed_energy_follows_the_image_and_a_static_one_is_carved_along() {
    let mut rng = fastrand::Rng::with_seed(4);
    let image = of_lumas(45, 37, |_, _| rng.u32(..900));
    let l1: fn(&Model, usize, usize) -> i64 = |model, x, y| {
        (model.luma(x, y, 1, 0) - model.luma(x, y, -1, 0)).abs()
            + (model.luma(x, y, 0, 1) - model.luma(x, y, 0, -1)).abs()
    };
    let mut settings = options(|o: &mut CarveOptions| o.energy = Energy::GradientL1);
    let model =
        || Model { energy: Some(l1), ..Model::new(&image, None, &CarveOptions::default(), [None; 2]) };
    assert_exact(&image, None, &settings, 30, model());

    let (first, mut frozen) = (model(), Model { energy: Some(|_, _, _| 0), ..model() });
    (0..45 * 37).for_each(|at| frozen.rows[at / 45][at % 45].bias = l1(&first, at % 45, at / 45));
    settings.static_energy = true;
    assert_exact(&image, None, &settings, 30, frozen);
}

#[test]
fn draft_seams_are_whole_and_obey_the_mask_at_a_modest_cost() {
    let mut rng = fastrand::Rng::with_seed(5);
    let image = of_lumas(300, 60, |x, _| rng.u32(..40 + x as u32));
    let marks = mask(300, 60, |x, y| {
        if (10..50).contains(&y) && (5..90).contains(&x) {
            1
        } else {
            -i8::from(y > 20 && (200..215).contains(&x))
        }
    });
    let total = |draft: bool| {
        let settings = options(|o: &mut CarveOptions| o.draft = draft);
        let mut model = Model::new(&image, Some(&marks), &settings, [None; 2]);
        let seams = seams_of(
            &SeamOrder::compute(&mut masked(&marks), &[image.view()], Axis::Width, 100, &settings).unwrap(),
        );
        let costs: Vec<_> = seams.iter().map(|seam| model.remove(seam)).collect();
        assert!(costs.iter().all(|(found, cheapest)| (found.0, found.1) == (cheapest.0, cheapest.1)));
        costs.iter().map(|(found, _)| found.2).sum::<i64>() as f64
    };
    let ratio = total(true) / total(false);
    assert!(ratio != 1.0 && ratio < 1.25, "{ratio}");
}

#[test]
fn bytes_in_either_order_give_the_same_seams_at_every_vector_level() {
    for layout in [Layout::Rgb, Layout::Bgr] {
        let image = noise(53, 40, Format::new(layout, Sample::U8), 7);
        let seams = |mut context: Context| {
            seams_of(
                &SeamOrder::compute(&mut context, &[image.view()], Axis::Width, 40, &CarveOptions::new())
                    .unwrap(),
            )
        };
        let all: Vec<_> = every_context().into_iter().map(seams).collect();
        assert!(all.iter().all(|seams| *seams == all[0]), "{layout:?}");
    }
}
