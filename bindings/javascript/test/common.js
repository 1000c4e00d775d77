import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { PNG } from "pngjs";

// By the number of channels, from one.
const PNG_COLOR_TYPES = [0, 4, 2, 6];

const folder = mkdtempSync("files-");

export function imageOf(width, height, pixelAt) {
  const pixels = Array.from({ length: width * height }, (_, index) => pixelAt(index % width, Math.floor(index / width)));
  return { width, height, data: Uint8ClampedArray.from(pixels.flat()) };
}

/** Ramps, a disc and grain, so that no two seams or filters agree by chance. */
export function scene(width, height, alphaAt = () => 255) {
  return imageOf(width, height, (x, y) => {
    const grain = (Math.imul(x * 7919 + y * 104729, 2654435761) >>> 27) - 16;
    const inDisc = Math.hypot(x - width * 0.3, y - height * 0.5) < height * 0.25;
    const colour = inDisc ? [230, 60, 40] : [(120 * x) / width, 60 + (120 * y) / height, 170];
    return [...colour.map((value) => value + grain), alphaAt(x, y)];
  });
}

/** Some channels of an RGBA image, by their indices in rising order. */
export function channelsOf({ width, height, data }, indices) {
  return { width, height, data: data.filter((_, at) => indices.includes(at % 4)) };
}

export function pathOf(name) {
  return join(folder, name);
}

export function savePng(name, { width, height, data }) {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const colorType = PNG_COLOR_TYPES[data.length / (width * height) - 1];
  const options = { bitDepth: 8 * data.BYTES_PER_ELEMENT, colorType, inputColorType: colorType, inputHasAlpha: colorType >= 4 };
  writeFileSync(pathOf(name), PNG.sync.write({ width, height, data: bytes }, options));
  return pathOf(name);
}

/** As RGBA, whatever the file holds. */
export function readPng(path) {
  const { width, height, data } = PNG.sync.read(readFileSync(path), { skipRescale: true });
  return { width, height, data: data instanceof Uint16Array ? data : Uint8ClampedArray.from(data) };
}

export function program(...words) {
  execFileSync(process.env.SEAMLIGHT_PROGRAM, words, { stdio: "pipe" });
}

/** What the native program makes of an image, as RGBA. */
export function native(image, command) {
  const [name, ...flags] = command.split(" ");
  program(name, savePng("in.png", image), "-o", pathOf("out.png"), ...flags);
  return readPng(pathOf("out.png"));
}

/** Throws a short message, where a deep comparison would print every sample. */
export function assertSame(actual, expected, what = "the result") {
  const [size, expectedSize] = [actual, expected].map(({ width, height, data }) => `${width}x${height}, ${data.length}`);
  if (size !== expectedSize) throw new Error(`${what} is ${size} samples, not ${expectedSize}`);
  const at = expected.data.findIndex((value, index) => value !== actual.data[index]);
  if (at >= 0) throw new Error(`sample ${at} of ${what} is ${actual.data[at]}, not ${expected.data[at]}`);
}
