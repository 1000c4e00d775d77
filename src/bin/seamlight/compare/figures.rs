//! What the report says of each method.

/// The key, heading, unit and meaning of each figure. All are best at zero.
pub const FIGURES: [[&str; 4]; 8] = [
    ["time_ms", "Time", "ms", "On one thread, for this image; the best of up to three runs."],
    [
        "round_trip_rms",
        "Round trip",
        "levels",
        "The RMS difference from this image after resizing back, in 8-bit levels.",
    ],
    [
        "aliasing_rms",
        "Aliasing",
        "levels",
        "The RMS of false patterns in stripes of every fineness, in 255ths of white.",
    ],
    [
        "ringing_percent",
        "Ringing",
        "%",
        "The swing back after an edge's first halo, as a share of the edge's height.",
    ],
    ["overshoot_percent", "Overshoot", "%", "The height of that first halo."],
    [
        "blur_pixels",
        "Blur",
        "px",
        "How far an edge takes to rise from 10% to 90%, in pixels of the smaller image.",
    ],
    ["shift_pixels", "Shift", "px", "The RMS distance of an edge from where it belongs, in the same pixels."],
    [
        "brightness_loss_percent",
        "Brightness loss",
        "%",
        "The share of the light that fine black and white lines lose.",
    ],
];

/// One method's result.
pub struct Entry {
    pub name: String,
    /// In the order of `FIGURES`. Content-aware methods have only a time.
    pub figures: Vec<f64>,
    pub png: Vec<u8>,
}
