//! Every energy and denoiser, against naive window loops.

use seamlight::carve::{Axis, CarveOptions, Denoise, Energy, SeamOrder, energy_map};
use seamlight::{Context, Format, Image, Layout, Sample};

use crate::common::*;
use crate::seam_search::{of_lumas, seams_of};

const WIDTH: usize = 37;
const HEIGHT: usize = 21;

struct Lumas(Vec<f64>);

impl Lumas {
    fn index(x: isize, y: isize) -> usize {
        y.clamp(0, HEIGHT as isize - 1) as usize * WIDTH + x.clamp(0, WIDTH as isize - 1) as usize
    }

    fn at(&self, x: isize, y: isize) -> f64 {
        self.0[Self::index(x, y)]
    }

    fn map(&self, value: impl Fn(isize, isize) -> f64) -> Self {
        Self((0..self.0.len()).map(|at| value((at % WIDTH) as isize, (at / WIDTH) as isize)).collect())
    }

    fn window(&self, x: isize, y: isize, reach: isize) -> Vec<f64> {
        (-reach..=reach)
            .flat_map(|down| (-reach..=reach).map(move |right| self.at(x + right, y + down)))
            .collect()
    }

    fn convolved(&self, x: isize, y: isize, kernel: &[i32]) -> f64 {
        self.window(x, y, kernel.len().isqrt() as isize / 2)
            .iter()
            .zip(kernel)
            .map(|(value, &weight)| value * f64::from(weight))
            .sum()
    }

    fn denoised(&self, denoise: Denoise) -> Self {
        self.map(|x, y| match denoise {
            Denoise::Box => (self.convolved(x, y, &[1; 9]) / 9.0).round_ties_even(),
            Denoise::Gaussian => {
                (self.convolved(x, y, &[1, 2, 1, 2, 4, 2, 1, 2, 1]) / 16.0).round_ties_even()
            }
            Denoise::Median => *self.window(x, y, 1).select_nth_unstable_by(4, f64::total_cmp).1,
            _ => self.at(x, y),
        })
    }

    fn energy(&self, energy: Energy) -> Self {
        let gradient = |x, y| (self.at(x + 1, y) - self.at(x - 1, y), self.at(x, y + 1) - self.at(x, y - 1));
        let counts = |values: Vec<f64>| {
            (0..16).map(move |bin| values.iter().filter(|&&value| value == f64::from(bin)).count() as f64)
        };
        let orientations = self.map(|x, y| match gradient(x, y) {
            (0.0, 0.0) => -1.0,
            (dx, dy) => {
                let steepness =
                    ((dy.abs().atan2(dx.abs()) * 8.0 / std::f64::consts::PI - 1e-9).ceil() - 1.0).max(0.0);
                if dx * dy < 0.0 { 7.0 - steepness } else { steepness }
            }
        });
        let (bins, mean) = (
            self.map(|x, y| (self.at(x, y) / 256.0).floor()),
            self.0.iter().sum::<f64>() / self.0.len() as f64,
        );
        self.map(|x, y| {
            let (dx, dy) = gradient(x, y);
            let edge = |m: i32| {
                self.convolved(x, y, &[-1, 0, 1, -m, 0, m, -1, 0, 1]).hypot(self.convolved(
                    x,
                    y,
                    &[-1, -m, -1, 0, 0, 0, 1, m, 1],
                )) / f64::from(2 + m)
            };
            match energy {
                Energy::Gradient => dx.hypot(dy),
                Energy::Neighbours => {
                    let others: Vec<_> = [(x + 1, y), (x, y + 1)]
                        .into_iter()
                        .filter(|&(x, y)| x < WIDTH as isize && y < HEIGHT as isize)
                        .collect();
                    3.0 * (others
                        .iter()
                        .map(|other| (self.at(other.0, other.1) - self.at(x, y)).abs())
                        .sum::<f64>()
                        / others.len().max(1) as f64)
                        .floor()
                }
                Energy::Roberts => {
                    (self.at(x, y) - self.at(x + 1, y + 1)).hypot(self.at(x + 1, y) - self.at(x, y + 1))
                }
                Energy::Prewitt => edge(1),
                Energy::Sobel => edge(2),
                Energy::Laplacian => self.convolved(x, y, &[0, 1, 0, 1, -4, 1, 0, 1, 0]).abs(),
                Energy::Log => {
                    self.convolved(
                        x,
                        y,
                        &[0, 0, 1, 0, 0, 0, 1, 2, 1, 0, 1, 2, -16, 2, 1, 0, 1, 2, 1, 0, 0, 0, 1, 0, 0],
                    )
                    .abs()
                        / 4.0
                }
                Energy::Entropy => {
                    dx.abs() + dy.abs()
                        - 128.0
                            * counts(bins.window(x, y, 4))
                                .filter(|&count| count > 0.0)
                                .map(|count| count / 81.0 * (count / 81.0).log2())
                                .sum::<f64>()
                }
                Energy::Hog => {
                    (dx.abs() + dy.abs()) * 16.0 / counts(orientations.window(x, y, 5)).fold(1.0, f64::max)
                }
                Energy::Saliency => {
                    dx.abs()
                        + dy.abs()
                        + (self.convolved(x, y, &[1, 2, 1, 2, 4, 2, 1, 2, 1]) / 16.0 - mean).abs()
                }
                _ => dx.abs() + dy.abs(),
            }
        })
    }
}

#[test]
fn every_energy_after_every_denoiser_matches_its_definition() {
    let mut rng = fastrand::Rng::with_seed(1);
    let image = of_lumas(WIDTH, HEIGHT, |x, _| if x < 6 { 700 } else { rng.u32(..100 * x as u32) });
    let lumas = Lumas(samples(&image).iter().map(|value| (value * 4095.0).round()).collect());
    for (&energy, &denoise) in
        Energy::ALL.iter().flat_map(|energy| Denoise::ALL.iter().map(move |denoise| (energy, denoise)))
    {
        let expected = lumas.denoised(denoise).energy(energy).0;
        let mut map = Image::new(WIDTH, HEIGHT, Format::new(Layout::Gray, Sample::F32)).unwrap();
        energy_map(
            &mut Context::new(),
            image.view(),
            map.view_mut(),
            &options(|o: &mut CarveOptions| (o.energy, o.denoise) = (energy, denoise)),
        )
        .unwrap();
        let highest = expected.iter().copied().fold(0.0, f64::max);
        let difference = largest_difference(
            &samples(&map).iter().map(|shade| shade * shade * highest).collect::<Vec<_>>(),
            &expected,
        );
        assert!(difference < 3.0, "{energy:?} {denoise:?}: {difference}");
    }
}

#[test]
fn each_seam_is_a_cheapest_under_the_energy_map_of_the_image_as_it_then_stands() {
    let mut rng = fastrand::Rng::with_seed(2);
    for &energy in &Energy::ALL[1..] {
        for height in [1, 2, 3, 4, 5, 38] {
            let (width, settings) = (rng.usize(9..75), CarveOptions::new().energy(energy));
            let image = noise(width, height, Format::RGB8, rng.u64(..));
            let order =
                SeamOrder::compute(&mut Context::new(), &[image.view()], Axis::Width, 6, &settings).unwrap();
            let mut left: Vec<Vec<usize>> = vec![(0..width).collect(); height];
            for (count, seam) in seams_of(&order).iter().enumerate() {
                let now = into_new(&image, (width - count, height), |src, dst| {
                    order.apply(&mut Context::new(), src, dst)
                });
                let mut map =
                    Image::new(now.width(), height, Format::new(Layout::Gray, Sample::F32)).unwrap();
                energy_map(&mut Context::new(), now.view(), map.view_mut(), &settings).unwrap();
                let (mut cheapest, mut cost) = (vec![0.0; now.width()], 0.0);
                for ((shades, left), origin) in samples(&map).chunks(now.width()).zip(&mut left).zip(seam) {
                    let above = |x: usize| {
                        cheapest[x.saturating_sub(1)..shades.len().min(x + 2)]
                            .iter()
                            .copied()
                            .fold(f64::MAX, f64::min)
                    };
                    cheapest = shades.iter().enumerate().map(|(x, shade)| above(x) + shade * shade).collect();
                    let x = left.binary_search(origin).unwrap();
                    cost += shades[x] * shades[x];
                    left.remove(x);
                }
                let least = cheapest.into_iter().fold(f64::MAX, f64::min);
                assert!(
                    (cost - least).abs() < 1e-5,
                    "{energy:?}, {width}x{height}, seam {count}: {cost}, {least}"
                );
            }
        }
    }
}
