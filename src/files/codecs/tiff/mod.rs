//! TIFF and BigTIFF. Directories, tiles, planes and samples are handled here, and compression by libraries.

mod chunks;
mod colors;
mod decompress;
mod directory;
mod fax;
mod old_jpeg;
mod pages;
mod read;
mod samples;
mod scheme;
mod write;

pub(super) use read::{decode, probe};
pub(super) use write::encode;

mod tag {
    pub const SUBFILE_TYPE: u16 = 254;
    pub const WIDTH: u16 = 256;
    pub const HEIGHT: u16 = 257;
    pub const BITS: u16 = 258;
    pub const COMPRESSION: u16 = 259;
    pub const PHOTOMETRIC: u16 = 262;
    pub const FILL_ORDER: u16 = 266;
    pub const STRIP_OFFSETS: u16 = 273;
    pub const SAMPLES: u16 = 277;
    pub const ROWS_PER_STRIP: u16 = 278;
    pub const STRIP_LENGTHS: u16 = 279;
    pub const X_RESOLUTION: u16 = 282;
    pub const Y_RESOLUTION: u16 = 283;
    pub const PLANAR: u16 = 284;
    pub const FREE_SPACE: [u16; 2] = [288, 289];
    pub const GROUP_3_OPTIONS: u16 = 292;
    pub const RESOLUTION_UNIT: u16 = 296;
    pub const PREDICTOR: u16 = 317;
    pub const COLOR_MAP: u16 = 320;
    pub const TILE_WIDTH: u16 = 322;
    pub const TILE_HEIGHT: u16 = 323;
    pub const TILE_OFFSETS: u16 = 324;
    pub const TILE_LENGTHS: u16 = 325;
    pub const SUB_DIRECTORIES: u16 = 330;
    pub const INK_SET: u16 = 332;
    pub const EXTRA_SAMPLES: u16 = 338;
    pub const SAMPLE_FORMAT: u16 = 339;
    pub const JPEG_TABLES: u16 = 347;
    /// Where an old-style JPEG's headers lie, and their length.
    pub const OLD_JPEG_STREAM: [u16; 2] = [513, 514];
    pub const OLD_JPEG_RESTART_INTERVAL: u16 = 515;
    /// Where its tables lie for each component: for quantization, DC and AC.
    pub const OLD_JPEG_TABLES: [u16; 3] = [519, 520, 521];
    pub const YCBCR_COEFFICIENTS: u16 = 529;
    pub const SUBSAMPLING: u16 = 530;
    pub const REFERENCE_BLACK_WHITE: u16 = 532;
    pub const XMP: u16 = 700;
    pub const IMAGE_DEPTH: u16 = 32997;
    pub const IPTC: u16 = 33723;
    pub const PHOTOSHOP: u16 = 34377;
    pub const ICC_PROFILE: u16 = 34675;
    pub const PHOTOSHOP_LAYERS: u16 = 37724;
    /// GDAL's, with the value as text.
    pub const NO_DATA: u16 = 42113;
    pub const DNG_VERSION: u16 = 50706;
    /// GeoTIFF's pixel scale, tie points, transformation and keys.
    pub const GEOREFERENCING: [u16; 4] = [33550, 33922, 34264, 34735];

    /// The links to a fax's profile, and to EXIF's three directories.
    pub const METADATA_DIRECTORIES: [u16; 4] = [400, 34665, 34853, 40965];

    /// Whether the pixels could come out wrong without a tag.
    pub fn is_essential(tag: u16) -> bool {
        matches!(tag, WIDTH..=COMPRESSION | PHOTOMETRIC | FILL_ORDER | STRIP_OFFSETS | SAMPLES..=STRIP_LENGTHS)
            || matches!(tag, PLANAR | GROUP_3_OPTIONS | PREDICTOR | COLOR_MAP | TILE_WIDTH..=TILE_LENGTHS)
            || matches!(tag, INK_SET | EXTRA_SAMPLES | SAMPLE_FORMAT | JPEG_TABLES | YCBCR_COEFFICIENTS)
            || matches!(tag, SUBSAMPLING | REFERENCE_BLACK_WHITE | NO_DATA)
    }

    /// Whether a tag is neither read, nor carried over as EXIF, nor about storage.
    pub fn is_unknown(tag: u16) -> bool {
        let is_exif = matches!(tag, 33432 | 34665 | 34853 | 40091..=40095 | 50341 | 59932);
        let is_read =
            matches!(tag, 32995..=32998 | IPTC | PHOTOSHOP | ICC_PROFILE | PHOTOSHOP_LAYERS | NO_DATA);
        let is_geographic = GEOREFERENCING.contains(&tag) || matches!(tag, 34736 | 34737);
        // After the standard's own come the rating, and those of Windows for its colours and its thumbnail.
        let is_standard = matches!(tag, 254..=559 | XMP | 18246 | 18249 | 769..=771 | 20481..=20755);
        !is_standard && !is_exif && !is_read && !is_geographic
    }
}

mod photometric {
    pub const WHITE_IS_ZERO: usize = 0;
    pub const BLACK_IS_ZERO: usize = 1;
    pub const RGB: usize = 2;
    pub const PALETTE: usize = 3;
    pub const INKS: usize = 5;
    pub const YCBCR: usize = 6;
    pub const LAB: usize = 8;
    /// Its two axes of colour are unsigned.
    pub const ICC_LAB: usize = 9;
    pub const ITU_LAB: usize = 10;
    /// A colour filter array, and the same once it has been interpolated.
    pub const RAW: [usize; 2] = [32803, 34892];
}

mod sample_format {
    pub const UNSIGNED: usize = 1;
    pub const SIGNED: usize = 2;
    pub const FLOAT: usize = 3;
    pub const UNDEFINED: usize = 4;
}

mod extra_sample {
    pub const UNSPECIFIED: usize = 0;
    pub const PREMULTIPLIED_ALPHA: usize = 1;
    pub const STRAIGHT_ALPHA: usize = 2;
}
