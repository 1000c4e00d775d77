// Each operation and option gives the bytes of the native program.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { load } from "seamlight";

import { assertSame, channelsOf, imageOf, native, pathOf, program, savePng, scene } from "./common.js";

const seamlight = await load();
const opaque = scene(97, 61);
const translucent = scene(97, 61, (x, y) => (x > 80 ? 0 : 255 - y));
const deep = { ...translucent, data: Uint16Array.from(translucent.data, (value, at) => value * 256 + (at % 251)) };
const patch = imageOf(97, 61, (x, y) => [...Array(3).fill(x > 60 && x < 70 && y > 20 && y < 35 ? 255 : 0), 255]);
const patchFile = savePng("patch.png", patch);
const ramp = imageOf(97, 61, (x) => [2 * x]);
const rampFile = savePng("ramp.png", ramp);
const words = (text) => text.split(" ");

const CASES = [
  ["downscale --size 30x", { width: 30 }],
  ["downscale --size x20 --sharpness 1.5 --level-contrast", { height: 20, sharpness: 1.5, levelContrast: true }],
  ["downscale --size 40x --sharpness 2 --sharpen-luminance", { width: 40, sharpness: 2, sharpenLuminance: true }],
  ["downscale --size 30x --edges wrap --sharpness 1", { width: 30, edges: "wrap", sharpness: 1 }],
  ["resize --size 30x --edges zero,reflect", { width: 30, edges: ["zero", "reflect"] }],
  ["resize --size 30x --alpha-coverage 0.7", { width: 30, alphaCoverage: 0.7 }],
  ["resize --size 150x --filter auto", { width: 150 }],
  ...words("lanczos3 nearest area area-rounded bilinear bicubic mitchell magic-kernel-sharp").map((filter) => [
    `resize --size 131x20 --filter ${filter}`,
    { width: 131, height: 20, filter },
  ]),
  ["resize --size 20x --filter bicubic --fixed-window", { width: 20, filter: "bicubic", fixedWindow: true }],
  ["resize --size 120x --filter lanczos3 --anti-ringing", { width: 120, filter: "lanczos3", antiRinging: true }],
  ["resize --size 40x --stored-values --sharpness 1", { width: 40, storedValues: true, sharpness: 1 }],
  ["resize --size 50x --source 3.5,2,40,30", { width: 50, source: [3.5, 2, 40, 30] }],
  [
    "affine --matrix 0.7,0.3,1,-0.3,0.8,9 --size 80x50 --fill #ff0000",
    { matrix: [0.7, 0.3, 1, -0.3, 0.8, 9], width: 80, height: 50, fill: [1, 0, 0], fillAlpha: 1 },
  ],
  ...words("forward gradient gradient-l1 neighbours roberts prewitt sobel laplacian log entropy hog saliency").map(
    (energy) => [`carve --size 80x --energy ${energy}`, { width: 80, energy }],
  ),
  ["carve --size 120x50 --draft --denoise median", { width: 120, height: 50, draft: true, denoise: "median" }],
  ["carve --size 80x50 --order interleaved", { width: 80, height: 50, order: "interleaved" }],
  ["carve --size 70x --static-energy --step-limit 0", { width: 70, staticEnergy: true, stepLimit: 0 }],
  ["carve --size 70x --amplify 0.25 --auto-protect", { width: 70, amplify: 0.25, autoProtect: true }],
  ["carve --size 70x --straight-lines", { width: 70, straightLines: true }],
  [`carve --size 70x --rigidity 9 --rigidity-map ${rampFile}`, { width: 70, rigidity: 9, rigidityMap: ramp }],
  [`carve --size 70x --bias ${rampFile} --bias-strength -2`, { width: 70, bias: ramp, biasStrength: -2 }],
  [`carve --size 50x --protect ${patchFile}`, { width: 50, protect: patch }],
  [`erase --remove ${patchFile}`, { remove: patch }],
  [`erase --remove ${patchFile} --direction height`, { remove: patch, direction: "height" }],
  [`erase --remove ${patchFile} --keep-size`, { remove: patch, keepSize: true }],
  ["retarget --size 50x", { width: 50 }],
  ["retarget --size 40x --method crop --subject 70,10,20,30", { width: 40, method: "crop", subjects: [[70, 10, 20, 30]] }],
  ["retarget --size 40x --focus 1,0 --max-crop 0.3", { width: 40, focus: [1, 0], maxCrop: 0.3 }],
  ["retarget --size 60x70 --method warp --amount 0.5", { width: 60, height: 70, method: "warp", amount: 0.5 }],
];

for (const [command, options] of CASES) {
  test(command, () => {
    for (const [name, image] of Object.entries({ opaque, translucent, deep })) {
      assertSame(seamlight[words(command)[0]](image, options), native(image, command), name);
    }
  });
}

test("the vector kernels for 8-bit rows, with each number of channels", () => {
  const [large, veiled] = [scene(403, 211), scene(403, 211, (x, y) => (x < 150 ? 255 : (x + y) % 256))];
  const images = [
    [large, [0, 1, 2, 3]],
    [veiled, [0, 1, 2, 3]],
    [large, [0, 1, 2]],
    [veiled, [0, 3]],
    [large, [0]],
  ];
  const cases = [
    ["downscale --size 67x", { width: 67 }],
    ["resize --size 130x --filter lanczos3", { width: 130, filter: "lanczos3" }],
    ["resize --size 130x --stored-values", { width: 130, storedValues: true }],
    ["resize --size 531x", { width: 531 }],
  ];
  for (const [rgba, indices] of images) {
    const image = channelsOf(rgba, indices);
    for (const [command, options] of cases) {
      const expected = channelsOf(native(image, command), indices);
      assertSame(seamlight[words(command)[0]](image, options), expected, `${command} on channels ${indices}`);
    }
  }
});

test("pixel art", () => {
  const sprite = imageOf(12, 9, (x, y) => (x > y ? [200, 30, 30, 255] : x * y > 30 ? [0, 0, 0, 255] : [0, 0, 0, 0]));
  for (const scaler of words("scale2x scale3x scale4x eagle 2xsai hq2x hq3x hq4x depixelize")) {
    assertSame(seamlight.pixelArt(sprite, { scaler }), native(sprite, `pixel-art --scaler ${scaler}`), scaler);
  }
  program("pixel-art", savePng("sprite.png", sprite), "-o", pathOf("sprite.svg"), "--scaler", "depixelize");
  assert.equal(seamlight.depixelizeToSvg(sprite), readFileSync(pathOf("sprite.svg"), "utf8"));
});

test("seam orders pass between the two", () => {
  program("seam-order", savePng("opaque.png", opaque), "-o", pathOf("order"), "--size", "x41");
  const saved = readFileSync(pathOf("order"));
  assert.deepEqual(Buffer.from(seamlight.seamOrder(opaque, { count: 20, axis: "height" }).save()), saved);
  const order = seamlight.loadSeamOrder(saved);
  assert.deepEqual({ ...order }, { width: 97, height: 61, axis: "height", seamCount: 20 });
  assertSame(order.apply(opaque, 45), native(opaque, "carve --size x45"));
});

test("floats are equal to the last bit", () => {
  const data = Float32Array.from({ length: 32 * 48 * 4 }, (_, at) => (Math.floor((at * at) / 7) % 256) / 256);
  const carved = seamlight.carve({ width: 48, height: 32, data }, { width: 36 });
  const resized = seamlight.resize(carved, { width: 13, height: 50, sharpness: 1 });
  assert.ok(Buffer.from(resized.data.buffer).equals(execFileSync(process.env.SEAMLIGHT_FLOATS)));
});
