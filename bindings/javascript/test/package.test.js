// The package as a Node user meets it.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { load, SeamlightError } from "seamlight";

import { assertSame, imageOf, scene } from "./common.js";

const MODULE = "node_modules/seamlight/dist/seamlight.wasm";
const seamlight = await load();
const photo = scene(60, 40);

test("the module has the package's version, and loads from a path, bytes or compiled", async () => {
  const { version } = JSON.parse(readFileSync("node_modules/seamlight/package.json"));
  for (const source of [MODULE, readFileSync(MODULE), await WebAssembly.compile(readFileSync(MODULE))]) {
    assert.equal((await load(source)).version, version);
  }
});

test("the module uses SIMD", () => {
  // The prefix of vector instructions, and the code of f32x4.mul.
  assert.ok(readFileSync(MODULE, "latin1").split("\xfd\xe6\x01").length > 100);
});

test("a checkerboard becomes 188, in an array of the source's kind", () => {
  const board = imageOf(4, 4, (x, y) => [255 * ((x + y) % 2)]);
  assert.deepEqual(seamlight.downscale(board, { width: 1 }), { width: 1, height: 1, data: Uint8ClampedArray.of(188) });
  const inBuffer = { ...board, data: Buffer.from([9, 9, 9, ...board.data]).subarray(3) };
  assert.deepEqual(seamlight.downscale(inBuffer, { width: 1, transfer: "linear" }).data, Uint8Array.of(128));
});

test("a retargeting plan says what happened, and stays near the previous one", () => {
  const first = seamlight.planRetarget(photo, { width: 20, subjects: [[40, 5, 18, 10]] });
  assert.deepEqual([first.mix.step, first.mix.subjects, first.mix.subjectsHarmed], ["crop", 1, 0]);
  const next = seamlight.planRetarget(photo, { width: 20, subjects: [[42, 5, 2, 2]], previous: first });
  assert.ok(Math.abs(next.mix.crop[0] - first.mix.crop[0]) <= 1);
  first.free();
  assert.throws(() => seamlight.planRetarget(photo, { width: 20, previous: first }), /freed/);
});

test("masks are lists, painted layers or bright pixels, and protection wins", () => {
  const inBand = (x) => x >= 40 && x < 45;
  const band = imageOf(5, 40, (x, y) => [...photo.data.slice(4 * (60 * y + 40 + x)).slice(0, 4)]);
  const masks = [
    Array.from({ length: 60 * 40 }, (_, index) => inBand(index % 60)),
    imageOf(60, 40, (x) => [0, 0, 0, inBand(x) ? 255 : 0]),
    imageOf(60, 40, (x) => [0, 0, inBand(x) ? 200 : 20, 255]),
    imageOf(60, 40, (x) => [inBand(x) ? 255 : 0]),
  ];
  for (const mask of masks) assertSame(seamlight.carve(photo, { width: 5, protect: mask, remove: mask }), band);
  assert.equal(seamlight.planCarve(photo, { width: 3, protect: masks[0] }).protectedLost, 2 * 40);
});

test("subjects and importance steer a crop, and its plan applies to another image", () => {
  const importance = imageOf(6, 1, (x) => [x === 5 ? 255 : 0]);
  for (const hints of [{ subjects: [{ x: 50, y: 5, width: 10, height: 30, weight: 5 }] }, { importance }]) {
    const plan = seamlight.planRetarget([photo], { width: 20, method: "crop", ...hints });
    assert.deepEqual(plan.mix.crop, [40, 0, 20, 40]);
    assert.equal(plan.apply(imageOf(60, 40, (x) => [x])).data[0], 40);
    assert.ok(seamlight.importanceMap(photo, hints).data[20 * 60 + 56] > 0.5);
  }
});

test("a seam order gives what carving does, and draws its seams", () => {
  const order = seamlight.seamOrder(photo, { count: 20 });
  for (const width of [40, 55, 60]) assertSame(order.apply(photo, width), seamlight.carve(photo, { width }));
  assert.equal(order.draw(imageOf(60, 40, () => [0]), 3).data.filter(Boolean).length, 3 * 40);
  assert.equal(Math.max(...seamlight.energyMap(photo).data), 1);
});

test("progress rises to 1, cancels by throwing, and may use the library or free its plan", () => {
  const seen = [];
  const result = seamlight.carve(photo, { width: 30, progress: (done) => seen.push(done) });
  assert.ok(seen.length > 5 && seen.at(-1) === 1 && seen.every((done, index) => done >= (seen[index - 1] ?? 0)));
  const stop = AbortSignal.abort();
  assert.throws(() => seamlight.carve(photo, { width: 30, progress: () => stop.throwIfAborted() }), stop.reason);

  const plan = seamlight.planCarve(photo, { width: 30 });
  const progress = () => (plan.free(), seamlight.resize(photo, { width: 400, filter: "nearest" }));
  assertSame(plan.apply(photo, { progress }), result);
  assert.throws(() => plan.apply(photo), /the plan was freed/);
});

test("errors name their cause, and leave the library usable", () => {
  const before = seamlight.carve(photo, { width: 50 });
  const cases = [
    ["invalid-argument", /use resize/, () => seamlight.downscale(photo, { width: 99 })],
    ["invalid-argument", /options is 30; expected an object/, () => seamlight.downscale(photo, 30, 20)],
    ["invalid-argument", /give a size/, () => seamlight.resize(photo, {})],
    ["invalid-argument", /width is 20.5/, () => seamlight.resize(photo, { width: 20.5 })],
    ["invalid-argument", /width is "20"/, () => seamlight.carve(photo, { width: "20" })],
    ["invalid-argument", /width is 4294967301/, () => seamlight.carve(photo, { width: 2 ** 32 + 5 })],
    ["invalid-argument", /sharpness is NaN/, () => seamlight.downscale(photo, { width: 9, sharpness: NaN })],
    ["invalid-argument", /no option "enrgy"/, () => seamlight.carve(photo, { width: 9, enrgy: "hog" })],
    ["invalid-argument", /gradient-l1/, () => seamlight.carve(photo, { width: 9, energy: "best" })],
    ["invalid-argument", /length is 9600; expected 9760/, () => seamlight.carve({ ...photo, width: 61 }, {})],
    ["invalid-argument", /image is of type Blob/, () => seamlight.resize(new Blob([]), { width: 9 })],
    ["invalid-argument", /Int16Array/, () => seamlight.carve({ ...photo, data: new Int16Array(2400) }, {})],
    ["invalid-argument", /protect is 40x60/, () => seamlight.carve(photo, { protect: scene(40, 60) })],
    ["invalid-argument", /subjects\[0\]/, () => seamlight.retarget(photo, { subjects: [1, 2, 3, 4] })],
    ["out-of-memory", /limit is 100/, () => seamlight.carve(photo, { width: 9, memoryLimit: 100 })],
    ["out-of-memory", /could not allocate/, () => seamlight.resize(photo, { width: 1e6, height: 1e6 })],
    ["out-of-memory", /could not allocate/, () => seamlight.resize(photo, { width: 3e4, height: 3e4 })],
    ["bad-data", /seam order/, () => seamlight.loadSeamOrder(new ArrayBuffer(9))],
  ];
  for (const [code, message, call] of cases) {
    assert.throws(call, SeamlightError);
    assert.throws(call, { code, message });
  }
  assertSame(seamlight.carve(photo, { width: 50 }), before);
});

test("neither results nor failures leak the module's memory", async () => {
  const { instantiate } = WebAssembly;
  let memory;
  WebAssembly.instantiate = async (...given) => {
    const instance = await instantiate(...given);
    memory = instance.exports.memory;
    return instance;
  };
  const own = await load().finally(() => (WebAssembly.instantiate = instantiate));
  const large = scene(200, 150);
  const sizes = Array.from({ length: 40 }, () => {
    own.carve(large, { width: 190, protect: large });
    own.seamOrder(large, { count: 10 }).free();
    assert.throws(() => own.carve(large, { width: 100, progress: (done) => assert.ok(done < 0.05) }));
    return memory.buffer.byteLength;
  });
  assert.equal(sizes.at(-1), sizes[5]);
});
