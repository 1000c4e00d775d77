// Resampling and pixel art.

import { EDGES, FILTERS, SCALERS, STRUCTS } from "./abi.js";
import { Call } from "./call.js";
import { constant, invalid, numbers } from "./errors.js";
import { type Dimensions, sizeInProportion, sizeOrSame } from "./images.js";
import type { Instance } from "./instance.js";
import type * as types from "./types.js";
import type { Like, Pixels } from "./types.js";

const DEPIXELIZE_FACTOR = 8;

/** The fields of a C array, such as matrix[0] to matrix[5]. */
function elements(name: string, values: number[]): Record<string, number> {
  return Object.fromEntries(values.map((value, index) => [`${name}[${index}]`, value]));
}

/** The fields that the options of downscaling and of resizing share, and the options that remain. */
function sharedFields<Options extends types.Sharpening & types.Texturing>(given: Options) {
  const { sharpness, sharpenLuminance, levelContrast, edges = "cut", alphaCoverage, ...rest } = given;
  const pair = typeof edges === "string" ? ([edges, edges] as const) : edges;
  if (pair?.length !== 2) throw invalid("edges", edges, "one name or a pair of names");
  const fields = {
    sharpness,
    sharpen_luminance: sharpenLuminance,
    level_contrast: levelContrast,
    edge_x: constant("edges", pair[0], EDGES),
    edge_y: constant("edges", pair[1], EDGES),
    alpha_coverage: alphaCoverage,
  };
  return [fields, rest] as const;
}

export function downscale<Image extends Pixels>(
  instance: Instance,
  image: Image,
  given: types.DownscaleOptions,
): Like<Image> {
  const [fields, { width, height, ...settings }] = sharedFields(given);
  return Call.run(instance, settings, (call) => {
    const source = call.source(image);
    const options = call.struct(STRUCTS.downscale_options, fields);
    const size = sizeInProportion(source, { width, height });
    return call.render(source, size, (dst) => call.invoke("downscale", call.image(source), dst, options));
  });
}

/**
 * The fields of a seamlight_resize_options that the options set, and the options that remain.
 * @internal
 */
export function filterFields<Options extends types.Filtering>(given: Options) {
  const [shared, others] = sharedFields(given);
  const { filter = "auto", fixedWindow, storedValues, antiRinging, ...rest } = others;
  const fields = {
    filter: constant("filter", filter, FILTERS),
    fixed_window: fixedWindow,
    stored_values: storedValues,
    anti_ringing: antiRinging,
    ...shared,
  };
  return [fields, rest] as const;
}

export function resize<Image extends Pixels>(
  instance: Instance,
  image: Image,
  given: types.ResizeOptions,
): Like<Image> {
  const [fields, { width, height, source: part, ...settings }] = filterFields(given);
  return Call.run(instance, settings, (call) => {
    const source = call.source(image);
    const [x, y, partWidth = 0, partHeight = 0] = part ? numbers("source", part, 4) : [];
    if (part && !(partWidth > 0 && partHeight > 0)) throw invalid("source", part, "a rectangle that is not empty");
    const options = call.struct(STRUCTS.resize_options, {
      ...fields,
      source_x: x,
      source_y: y,
      source_width: partWidth,
      source_height: partHeight,
    });
    const size = sizeInProportion(part ? { width: partWidth, height: partHeight } : source, { width, height });
    return call.render(source, size, (dst) => call.invoke("resize", call.image(source), dst, options));
  });
}

export function affine<Image extends Pixels>(
  instance: Instance,
  image: Image,
  { width, height, matrix, filter = "auto", storedValues, fill = [], fillAlpha, ...settings }: types.AffineOptions,
): Like<Image> {
  return Call.run(instance, settings, (call) => {
    const source = call.source(image);
    const factors = numbers("matrix", matrix, 6);
    // C would take all zeros for "no change".
    if (!factors.some(Boolean)) throw invalid("matrix", matrix, "numbers that are not all zero");
    if (!(fill.length <= 4)) throw invalid("fill", fill, "at most 4 numbers");
    const options = call.struct(STRUCTS.affine_options, {
      ...elements("matrix", factors),
      filter: constant("filter", filter, FILTERS),
      stored_values: storedValues,
      ...elements("fill", numbers("fill", fill, fill.length)),
      fill_alpha: fillAlpha,
    });
    const size = sizeOrSame(source, { width, height });
    return call.render(source, size, (dst) => call.invoke("affine", call.image(source), dst, options));
  });
}

function enlarged(source: Dimensions, factor: number, size: types.Size): Dimensions {
  const isGiven = size.width !== undefined || size.height !== undefined;
  return sizeInProportion(source, isGiven ? size : { width: source.width * factor });
}

export function pixelArt<Image extends Pixels>(
  instance: Instance,
  image: Image,
  { scaler, width, height, ...settings }: types.PixelArtOptions,
): Like<Image> {
  return Call.run(instance, settings, (call) => {
    const [source, number] = [call.source(image), constant("scaler", scaler, SCALERS)];
    const factor = instance.invoke("seamlight_scaler_factor", number) || DEPIXELIZE_FACTOR;
    const size = enlarged(source, factor, { width, height });
    return call.render(source, size, (dst) => call.invoke("pixel_art", call.image(source), dst, number));
  });
}

export function depixelizeToSvg(
  instance: Instance,
  image: Pixels,
  { width, height, ...settings }: types.Size & types.Settings,
): string {
  return Call.run(instance, settings, (call) => {
    const source = call.source(image);
    const size = enlarged(source, DEPIXELIZE_FACTOR, { width, height });
    call.invoke("depixelize_to_svg", call.image(source), size.width, size.height, ...call.callback("take"));
    return new TextDecoder().decode(call.taken);
  });
}
