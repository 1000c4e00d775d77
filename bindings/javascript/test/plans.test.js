// What an editor does with a plan.
import assert from "node:assert/strict";
import { test } from "node:test";

import { load } from "seamlight";

import { assertSame, imageOf, scene } from "./common.js";

const seamlight = await load();
const photo = scene(60, 40);
const plans = [
  seamlight.planCarve(photo, { width: 80, height: 30 }),
  seamlight.planRetarget(photo, { width: 35, height: 50, method: "warp" }),
  seamlight.planRetarget(photo, { width: 25, height: 30, method: "crop" }),
];

function partOf(image, [left, top, width, height]) {
  return imageOf(width, height, (x, y) => {
    const isInside = x + left >= 0 && x + left < image.width && y + top >= 0 && y + top < image.height;
    const at = 4 * ((y + top) * image.width + x + left);
    return isInside ? [...image.data.slice(at, at + 4)] : [0, 0, 0, 0];
  });
}

test("nearest keeps labels, and points follow them", () => {
  const labelAt = (x, y) => 70 * ((Math.floor(x) + 3 * Math.floor(y)) % 4);
  for (const plan of plans) {
    const result = plan.apply(imageOf(60, 40, (x, y) => [labelAt(x, y)]), { filter: "nearest" });
    const centres = Array.from(result.data, (_, at) => [(at % plan.width) + 0.5, Math.floor(at / plan.width) + 0.5]);
    assert.deepEqual(plan.mapPoints(centres, { inverse: true }).map(({ x, y }) => labelAt(x, y)), [...result.data]);
  }
});

test("a removed point is where the gap closed", () => {
  const plan = seamlight.planErase(photo, { remove: imageOf(60, 40, (x) => [x >= 20 && x < 30 ? 255 : 0]) });
  assert.deepEqual(plan.mapPoints([{ x: 25, y: 9 }, [40.25, 9]]), [
    { x: 20, y: 9, removed: true },
    { x: 30.25, y: 9, removed: false },
  ]);
  assert.deepEqual(plan.mapPoints([]), []);
  assert.throws(() => plan.mapPoints([1, 2]), /points\[0\]/);
  assert.throws(() => plan.mapPoints([[1, 2]], true), /inverse: true/);
});

test("a crop scales, and seams do not", () => {
  const [full, small] = [scene(180, 120), plans[2]];
  const plan = small.scaled(full, { width: 75, height: 90 });
  assert.ok(Math.abs(plan.mix.crop[0] - 3 * small.mix.crop[0]) < 1e-9 && plan.sourceWidth === 180);
  assertSame(plan.apply(full), seamlight.resize(full, { width: 75, height: 90, source: plan.mix.crop }));
  assert.throws(() => plans[0].scaled(full, full), { code: "unsupported", message: /seams cannot be scaled/ });
});

test("a loaded plan has the same pixels and report", () => {
  for (const plan of plans) {
    const loaded = seamlight.loadPlan(plan.save());
    assertSame(loaded.apply(photo), plan.apply(photo));
    assert.deepEqual({ ...loaded }, { ...plan });
    assert.throws(() => seamlight.loadPlan(plan.save().subarray(0, 50)), { code: "bad-data" });
  }
});

test("tiles of a layer at an offset are those of a padded copy", () => {
  const [layer, options] = [scene(30, 15), { offset: [12, -4], sharpness: 1 }];
  for (const plan of plans) {
    const wanted = plan.apply(partOf(layer, [-12, 4, 60, 40]), { sharpness: 1 });
    assertSame(plan.apply(layer, options), wanted);
    const resizer = plan.resizer(layer, { width: 30, height: 15, ...options });
    for (let y = 0; y < plan.height; y += 5) {
      const tile = [3, y, 20, 5];
      const needed = resizer.tileSource(tile);
      const part = needed[2] ? partOf(layer, needed) : undefined;
      assertSame(resizer.renderTile(tile, part, needed.slice(0, 2)), partOf(wanted, tile));
    }
    assert.ok(resizer.bounds[3] < plan.height / 2);
    resizer.free();
  }
});

test("a seam order counts the protected pixels that it stretches", () => {
  const protect = imageOf(60, 40, (x) => [x >= 10 ? 255 : 0]);
  const order = seamlight.seamOrder(photo, { count: 20, protect });
  const loaded = seamlight.loadSeamOrder(order.save());
  assert.deepEqual([order.protectedLost(70), order.protectedLost(75), loaded.protectedLost(75, { protect })], [0, 200, 200]);
  assert.throws(() => loaded.protectedLost(75), /mask again/);
  assert.equal(order.draw(imageOf(60, 40, () => [0]), 1).data.findIndex(Boolean), order.seam(0)[0]);
});
