// The C API's constants and structs, generated from seamlight.h by tools/update-header. Do not edit.

export interface Field {
  /** Pointers and sizes are "u32" in WebAssembly. */
  type: "u32" | "i32" | "f32" | "f64" | "u64";
  offset: number;
}

export interface Struct<Name extends string> {
  size: number;
  fields: Record<Name, Field>;
}

function struct<Name extends string>(size: number, fields: Record<Name, Field>): Struct<Name> {
  return { size, fields };
}

export const OK = 0;
export const ERROR_INVALID_ARGUMENT = 1;
export const ERROR_OUT_OF_MEMORY = 2;
export const ERROR_CANCELLED = 3;
export const ERROR_UNSUPPORTED = 4;
export const ERROR_IO = 5;
export const ERROR_BAD_DATA = 6;
export const ERROR_TOO_LARGE = 7;
export const ERROR_INTERNAL = 8;
export const MAX_SIDE = 1048576;
export const LAYOUT_RGBA = 0;
export const LAYOUT_RGB = 1;
export const LAYOUT_BGRA = 2;
export const LAYOUT_BGR = 3;
export const LAYOUT_ARGB = 4;
export const LAYOUT_ABGR = 5;
export const LAYOUT_GRAY = 6;
export const LAYOUT_GRAY_ALPHA = 7;
export const LAYOUT_CMYK = 8;
export const LAYOUT_CMYKA = 9;
export const LAYOUT_PLAIN = 256;
export const MAX_CHANNELS = 16;
export const SAMPLE_U8 = 0;
export const SAMPLE_U16 = 1;
export const SAMPLE_U15 = 2;
export const SAMPLE_F32 = 3;
export const SAMPLE_F16 = 4;
export const ALPHA_STRAIGHT = 0;
export const ALPHA_PREMULTIPLIED = 1;
export const ALPHA_IGNORED = 2;
export const TRANSFER_SRGB = 0;
export const TRANSFER_LINEAR = 1;
export const TRANSFER_GAMMA_22 = 2;
export const TRANSFER_GAMMA_18 = 3;
export const TRANSFER_CUSTOM = 4;
export const EDGE_CUT = 0;
export const EDGE_CLAMP = 1;
export const EDGE_WRAP = 2;
export const EDGE_REFLECT = 3;
export const EDGE_ZERO = 4;
export const FILTER_LANCZOS3 = 0;
export const FILTER_NEAREST = 1;
export const FILTER_AREA = 2;
export const FILTER_AREA_ROUNDED = 3;
export const FILTER_BILINEAR = 4;
export const FILTER_BICUBIC = 5;
export const FILTER_MITCHELL = 6;
export const FILTER_MAGIC_KERNEL_SHARP = 7;
export const FILTER_AUTO = 8;
export const ENERGY_FORWARD = 0;
export const ENERGY_GRADIENT = 1;
export const ENERGY_GRADIENT_L1 = 2;
export const ENERGY_NEIGHBOURS = 3;
export const ENERGY_ROBERTS = 4;
export const ENERGY_PREWITT = 5;
export const ENERGY_SOBEL = 6;
export const ENERGY_LAPLACIAN = 7;
export const ENERGY_LOG = 8;
export const ENERGY_ENTROPY = 9;
export const ENERGY_HOG = 10;
export const ENERGY_SALIENCY = 11;
export const DENOISE_NONE = 0;
export const DENOISE_BOX = 1;
export const DENOISE_MEDIAN = 2;
export const DENOISE_GAUSSIAN = 3;
export const ORDER_WIDTH_FIRST = 0;
export const ORDER_HEIGHT_FIRST = 1;
export const ORDER_INTERLEAVED = 2;
export const DIRECTION_AUTO = 0;
export const DIRECTION_WIDTH = 1;
export const DIRECTION_HEIGHT = 2;
export const STEP_LIMIT_STRAIGHT = -1;
export const AXIS_WIDTH = 0;
export const AXIS_HEIGHT = 1;
export const STEP_HORIZONTAL_SHRINK = 0;
export const STEP_VERTICAL_SHRINK = 1;
export const STEP_HORIZONTAL_EXPAND = 2;
export const STEP_VERTICAL_EXPAND = 3;
export const METHOD_AUTO = 0;
export const METHOD_CROP = 1;
export const METHOD_WARP = 2;
export const RETARGET_STEP_SCALE = 0;
export const RETARGET_STEP_CROP = 1;
export const RETARGET_STEP_MILD_WARP = 2;
export const RETARGET_STEP_WARP = 3;
export const SCALER_SCALE2X = 0;
export const SCALER_SCALE3X = 1;
export const SCALER_SCALE4X = 2;
export const SCALER_EAGLE = 3;
export const SCALER_2XSAI = 4;
export const SCALER_HQ2X = 5;
export const SCALER_HQ3X = 6;
export const SCALER_HQ4X = 7;
export const SCALER_DEPIXELIZE = 8;
export const FORMAT_AUTO = 0;
export const FORMAT_PNG = 1;
export const FORMAT_JPEG = 2;
export const FORMAT_BMP = 3;
export const FORMAT_TIFF = 4;
export const FORMAT_WEBP = 5;
export const FORMAT_GIF = 6;
export const GEOMETRY_AUTO = 0;
export const GEOMETRY_SCALED = 1;
export const GEOMETRY_REARRANGED = 2;

// The names of each group of constants, in the order of their values. Errors start at 1.
export const ERRORS = ["invalid-argument", "out-of-memory", "cancelled", "unsupported", "io", "bad-data", "too-large", "internal"] as const;
export const LAYOUTS = ["rgba", "rgb", "bgra", "bgr", "argb", "abgr", "gray", "gray-alpha", "cmyk", "cmyka"] as const;
export const SAMPLES = ["u8", "u16", "u15", "f32", "f16"] as const;
export const ALPHAS = ["straight", "premultiplied", "ignored"] as const;
export const TRANSFERS = ["srgb", "linear", "gamma-2.2", "gamma-1.8", "custom"] as const;
export const EDGES = ["cut", "clamp", "wrap", "reflect", "zero"] as const;
export const FILTERS = ["lanczos3", "nearest", "area", "area-rounded", "bilinear", "bicubic", "mitchell", "magic-kernel-sharp", "auto"] as const;
export const ENERGIES = ["forward", "gradient", "gradient-l1", "neighbours", "roberts", "prewitt", "sobel", "laplacian", "log", "entropy", "hog", "saliency"] as const;
export const DENOISERS = ["none", "box", "median", "gaussian"] as const;
export const ORDERS = ["width-first", "height-first", "interleaved"] as const;
export const DIRECTIONS = ["auto", "width", "height"] as const;
export const AXES = ["width", "height"] as const;
export const STEPS = ["horizontal-shrink", "vertical-shrink", "horizontal-expand", "vertical-expand"] as const;
export const METHODS = ["auto", "crop", "warp"] as const;
export const RETARGET_STEPS = ["scale", "crop", "mild-warp", "warp"] as const;
export const SCALERS = ["scale2x", "scale3x", "scale4x", "eagle", "2xsai", "hq2x", "hq3x", "hq4x", "depixelize"] as const;
export const FORMATS = ["auto", "png", "jpeg", "bmp", "tiff", "webp", "gif"] as const;
export const GEOMETRIES = ["auto", "scaled", "rearranged"] as const;

export const STRUCTS = {
  image: struct(48, {
    "struct_size": { type: "u32", offset: 0 },
    "width": { type: "u32", offset: 4 },
    "height": { type: "u32", offset: 8 },
    "data": { type: "u32", offset: 12 },
    "layout": { type: "u32", offset: 16 },
    "sample": { type: "u32", offset: 20 },
    "alpha": { type: "u32", offset: 24 },
    "transfer": { type: "u32", offset: 28 },
    "row_stride": { type: "i32", offset: 32 },
    "pixel_stride": { type: "i32", offset: 36 },
    "channel_stride": { type: "i32", offset: 40 },
    "curves": { type: "u32", offset: 44 },
  }),
  downscale_options: struct(36, {
    "struct_size": { type: "u32", offset: 0 },
    "sharpness": { type: "f32", offset: 4 },
    "level_contrast": { type: "u32", offset: 8 },
    "sharpen_luminance": { type: "u32", offset: 12 },
    "reserved": { type: "u32", offset: 16 },
    "edge_x": { type: "u32", offset: 20 },
    "edge_y": { type: "u32", offset: 24 },
    "alpha_coverage": { type: "f32", offset: 28 },
    "reserved2": { type: "u32", offset: 32 },
  }),
  resize_options: struct(88, {
    "struct_size": { type: "u32", offset: 0 },
    "filter": { type: "u32", offset: 4 },
    "fixed_window": { type: "u32", offset: 8 },
    "stored_values": { type: "u32", offset: 12 },
    "anti_ringing": { type: "u32", offset: 16 },
    "sharpness": { type: "f32", offset: 20 },
    "level_contrast": { type: "u32", offset: 24 },
    "sharpen_luminance": { type: "u32", offset: 28 },
    "reserved": { type: "u32", offset: 32 },
    "source_x": { type: "f64", offset: 40 },
    "source_y": { type: "f64", offset: 48 },
    "source_width": { type: "f64", offset: 56 },
    "source_height": { type: "f64", offset: 64 },
    "edge_x": { type: "u32", offset: 72 },
    "edge_y": { type: "u32", offset: 76 },
    "alpha_coverage": { type: "f32", offset: 80 },
    "reserved2": { type: "u32", offset: 84 },
  }),
  affine_options: struct(88, {
    "struct_size": { type: "u32", offset: 0 },
    "matrix[0]": { type: "f64", offset: 8 },
    "matrix[1]": { type: "f64", offset: 16 },
    "matrix[2]": { type: "f64", offset: 24 },
    "matrix[3]": { type: "f64", offset: 32 },
    "matrix[4]": { type: "f64", offset: 40 },
    "matrix[5]": { type: "f64", offset: 48 },
    "filter": { type: "u32", offset: 56 },
    "stored_values": { type: "u32", offset: 60 },
    "fill[0]": { type: "f32", offset: 64 },
    "fill[1]": { type: "f32", offset: 68 },
    "fill[2]": { type: "f32", offset: 72 },
    "fill[3]": { type: "f32", offset: 76 },
    "fill_alpha": { type: "f32", offset: 80 },
    "reserved": { type: "u32", offset: 84 },
  }),
  region: struct(20, {
    "struct_size": { type: "u32", offset: 0 },
    "x": { type: "u32", offset: 4 },
    "y": { type: "u32", offset: 8 },
    "width": { type: "u32", offset: 12 },
    "height": { type: "u32", offset: 16 },
  }),
  carve_report: struct(24, {
    "struct_size": { type: "u32", offset: 0 },
    "protected_lost": { type: "u64", offset: 8 },
    "marked_left": { type: "u64", offset: 16 },
  }),
  carve_options: struct(72, {
    "struct_size": { type: "u32", offset: 0 },
    "energy": { type: "u32", offset: 4 },
    "draft": { type: "u32", offset: 8 },
    "denoise": { type: "u32", offset: 12 },
    "static_energy": { type: "u32", offset: 16 },
    "order": { type: "u32", offset: 20 },
    "step_limit": { type: "i32", offset: 24 },
    "rigidity": { type: "f32", offset: 28 },
    "bias_strength": { type: "f32", offset: 32 },
    "bias_only": { type: "u32", offset: 36 },
    "auto_protect": { type: "u32", offset: 40 },
    "amplify": { type: "f32", offset: 44 },
    "reserved": { type: "u32", offset: 48 },
    "rigidity_map": { type: "u32", offset: 52 },
    "bias": { type: "u32", offset: 56 },
    "report": { type: "u32", offset: 60 },
    "direction": { type: "u32", offset: 64 },
    "straight_lines": { type: "u32", offset: 68 },
  }),
  seam_order_info: struct(20, {
    "struct_size": { type: "u32", offset: 0 },
    "width": { type: "u32", offset: 4 },
    "height": { type: "u32", offset: 8 },
    "axis": { type: "u32", offset: 12 },
    "seam_count": { type: "u32", offset: 16 },
  }),
  retarget_report: struct(112, {
    "struct_size": { type: "u32", offset: 0 },
    "scale": { type: "f64", offset: 8 },
    "crop_x": { type: "f64", offset: 16 },
    "crop_y": { type: "f64", offset: 24 },
    "crop_width": { type: "f64", offset: 32 },
    "crop_height": { type: "f64", offset: 40 },
    "cropped": { type: "f64", offset: 48 },
    "carved": { type: "f64", offset: 56 },
    "warped": { type: "f64", offset: 64 },
    "stretched": { type: "f64", offset: 72 },
    "protected_lost": { type: "u64", offset: 80 },
    "marked_left": { type: "u64", offset: 88 },
    "step": { type: "u32", offset: 96 },
    "subjects": { type: "u32", offset: 100 },
    "subjects_cut": { type: "u32", offset: 104 },
    "subjects_harmed": { type: "u32", offset: 108 },
  }),
  retarget_options: struct(36, {
    "struct_size": { type: "u32", offset: 0 },
    "method": { type: "u32", offset: 4 },
    "stretch": { type: "f32", offset: 8 },
    "report": { type: "u32", offset: 12 },
    "previous": { type: "u32", offset: 16 },
    "min_kept": { type: "f32", offset: 20 },
    "has_focus": { type: "u32", offset: 24 },
    "focus_x": { type: "f32", offset: 28 },
    "focus_y": { type: "f32", offset: 32 },
  }),
  subject: struct(36, {
    "struct_size": { type: "u32", offset: 0 },
    "x": { type: "f32", offset: 4 },
    "y": { type: "f32", offset: 8 },
    "width": { type: "f32", offset: 12 },
    "height": { type: "f32", offset: 16 },
    "weight": { type: "f32", offset: 20 },
    "face": { type: "u32", offset: 24 },
    "score": { type: "f32", offset: 28 },
    "reserved": { type: "u32", offset: 32 },
  }),
  face_options: struct(12, {
    "struct_size": { type: "u32", offset: 0 },
    "min_score": { type: "f32", offset: 4 },
    "full_size": { type: "u32", offset: 8 },
  }),
  apply_options: struct(24, {
    "struct_size": { type: "u32", offset: 0 },
    "resize": { type: "u32", offset: 4 },
    "has_offset": { type: "u32", offset: 8 },
    "offset_x": { type: "i32", offset: 12 },
    "offset_y": { type: "i32", offset: 16 },
    "reserved": { type: "u32", offset: 20 },
  }),
  plan_info: struct(40, {
    "struct_size": { type: "u32", offset: 0 },
    "source_width": { type: "u32", offset: 4 },
    "source_height": { type: "u32", offset: 8 },
    "has_seams": { type: "u32", offset: 12 },
    "is_retargeted": { type: "u32", offset: 16 },
    "protected_lost": { type: "u64", offset: 24 },
    "marked_left": { type: "u64", offset: 32 },
  }),
  read_options: struct(24, {
    "struct_size": { type: "u32", offset: 0 },
    "max_pixels": { type: "u64", offset: 8 },
    "native": { type: "u32", offset: 16 },
    "reserved": { type: "u32", offset: 20 },
  }),
  write_options: struct(28, {
    "struct_size": { type: "u32", offset: 0 },
    "format": { type: "u32", offset: 4 },
    "quality": { type: "u32", offset: 8 },
    "strip": { type: "u32", offset: 12 },
    "background": { type: "u32", offset: 16 },
    "lossy": { type: "u32", offset: 20 },
    "geometry": { type: "u32", offset: 24 },
  }),
};
