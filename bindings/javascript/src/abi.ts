// The constants and structs of seamlight.h, which a test compares with the header.

// The names of each group of constants, in the order of their values.
export const LAYOUTS = [
  "rgba",
  "rgb",
  "bgra",
  "bgr",
  "argb",
  "abgr",
  "gray",
  "gray-alpha",
  "cmyk",
  "cmyka",
] as const;
export const SAMPLES = ["u8", "u16", "u15", "f32", "f16"] as const;
export const ALPHAS = ["straight", "premultiplied", "ignored"] as const;
export const TRANSFERS = ["srgb", "linear", "gamma-2.2", "gamma-1.8"] as const;
export const FILTERS = [
  "lanczos3",
  "nearest",
  "area",
  "area-rounded",
  "bilinear",
  "bicubic",
  "mitchell",
  "magic-kernel-sharp",
  "auto",
] as const;
export const ENERGIES = [
  "forward",
  "gradient",
  "gradient-l1",
  "neighbours",
  "roberts",
  "prewitt",
  "sobel",
  "laplacian",
  "log",
  "entropy",
  "hog",
  "saliency",
] as const;
export const DENOISERS = ["none", "box", "median", "gaussian"] as const;
export const ORDERS = ["width-first", "height-first", "interleaved"] as const;
export const DIRECTIONS = ["auto", "width", "height"] as const;
export const AXES = ["width", "height"] as const;
export const METHODS = ["auto", "crop", "warp"] as const;
export const SCALERS = [
  "scale2x",
  "scale3x",
  "scale4x",
  "eagle",
  "2xsai",
  "hq2x",
  "hq3x",
  "hq4x",
  "depixelize",
] as const;

export const MAX_SIDE = 1 << 20;
export const STEP_LIMIT_STRAIGHT = -1;

/** Pointers and sizes are "u32" in WebAssembly. Each type is aligned to its own size. */
const SIZES = { u32: 4, i32: 4, f32: 4, f64: 8, u64: 8 };

export interface Field {
  type: keyof typeof SIZES;
  offset: number;
}

export interface Struct<Name extends string> {
  size: number;
  fields: Record<Name, Field>;
}

/** Lays out the fields that follow struct_size. It may stop before the header does, as zero is each default. */
function struct<Name extends string>(...groups: [Field["type"], ...Name[]][]): Struct<Name> {
  const fields = {} as Record<Name, Field>;
  let size = SIZES.u32;
  for (const [type, ...names] of groups) {
    for (const name of names) {
      const offset = Math.ceil(size / SIZES[type]) * SIZES[type];
      fields[name] = { type, offset };
      size = offset + SIZES[type];
    }
  }
  return { size, fields };
}

export const STRUCTS = {
  image: struct(["u32", "width", "height", "data", "layout", "sample", "alpha", "transfer"]),
  downscale_options: struct(["f32", "sharpness"], ["u32", "level_contrast", "sharpen_luminance"]),
  resize_options: struct(
    ["u32", "filter", "fixed_window", "stored_values", "anti_ringing"],
    ["f32", "sharpness"],
    ["u32", "level_contrast", "sharpen_luminance", "reserved"],
    ["f64", "source_x", "source_y", "source_width", "source_height"],
  ),
  affine_options: struct(
    ["f64", "matrix[0]", "matrix[1]", "matrix[2]", "matrix[3]", "matrix[4]", "matrix[5]"],
    ["u32", "filter", "stored_values"],
    ["f32", "fill[0]", "fill[1]", "fill[2]", "fill[3]", "fill_alpha"],
  ),
  carve_report: struct(["u64", "protected_lost", "marked_left"]),
  carve_options: struct(
    ["u32", "energy", "draft", "denoise", "static_energy", "order"],
    ["i32", "step_limit"],
    ["f32", "rigidity", "bias_strength"],
    ["u32", "bias_only", "auto_protect"],
    ["f32", "amplify"],
    ["u32", "reserved", "rigidity_map", "bias", "report", "direction", "straight_lines"],
  ),
  subject: struct(["f32", "x", "y", "width", "height", "weight"], ["u32", "face"], ["f32", "score"]),
  seam_order_info: struct(["u32", "width", "height", "axis", "seam_count"]),
  retarget_report: struct(
    ["f64", "scale", "crop_x", "crop_y", "crop_width", "crop_height", "cropped", "carved", "warped", "stretched"],
    ["u64", "protected_lost"],
  ),
  retarget_options: struct(["u32", "method"], ["f32", "stretch"], ["u32", "report"]),
};
