// The page and the package in Chromium.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join, resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { buildSync } from "esbuild";
import { chromium } from "playwright-core";

import { assertSame, imageOf, native, pathOf, readPng, savePng, scene } from "./common.js";

const DIST = resolve("node_modules/seamlight/dist");
const PAGE = pathToFileURL(join(DIST, "seamlight.html")).href;

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-quic"] });
after(() => browser.close());

/** Opens the page, and fails the test if it logs an error or asks for anything but its own file. */
async function openPage(context, viewport = { width: 1280, height: 800 }) {
  const page = await browser.newPage({ viewport });
  const faults = [];
  page.setDefaultTimeout(120_000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => /^(blob|data):/.test(request.url()) || request.url() === PAGE || faults.push(request.url()));
  context.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(PAGE);
  await idle(page);
  return page;
}

function idle(page) {
  return page.waitForSelector('body[aria-busy="false"]');
}

async function drop(page, name, bytes) {
  await page.evaluate(
    ([name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    },
    [name, [...bytes]],
  );
  await idle(page);
}

async function pixelsOf(page, id) {
  const address = await page.$eval(id, (canvas) => canvas.toDataURL());
  writeFileSync(pathOf("canvas.png"), address.split(",")[1], "base64");
  return readPng(pathOf("canvas.png"));
}

/** Where a point of the carved picture is on the screen. */
async function onScreen(page, [x, y]) {
  const box = await page.locator("#carved").boundingBox();
  const scale = box.width / (await page.$eval("#carved", (canvas) => canvas.width));
  return [box.x + x * scale, box.y + y * scale];
}

async function drag(page, points, beforeLifting) {
  const [first, ...rest] = await Promise.all(points.map((point) => onScreen(page, point)));
  await page.mouse.move(...first);
  await page.mouse.down();
  for (const point of rest) await page.mouse.move(...point, { steps: 4 });
  await idle(page);
  await beforeLifting?.();
  await page.mouse.up();
  await idle(page);
}

async function paint(page, brush, ...points) {
  await page.getByRole("radio", { name: brush, exact: true }).check();
  await drag(page, points);
}

function countOf({ data }, colour) {
  return data.filter((_, at) => at % 4 === 0 && colour.every((value, channel) => data[at + channel] === value)).length;
}

async function screenshot(page, name) {
  if (process.env.PICTURES) await page.screenshot({ path: join(process.env.PICTURES, name) });
}

test("a dropped photo follows its edges live, with the native bytes", async (context) => {
  const [page, photo] = [await openPage(context), scene(200, 120)];
  await drop(page, "<b>photo.png", readFileSync(savePng("photo.png", photo)));
  assert.equal(await page.textContent("#photo"), "<b>photo.png: 200 × 120");

  const narrow = native(photo, "carve --size 130x");
  await drag(page, [[200, 60], [130, 60]], async () => assertSame(await pixelsOf(page, "#carved"), narrow));
  await drag(page, [[60, 120], [60, 90]]);
  assertSame(await pixelsOf(page, "#carved"), native(narrow, "carve --size x90"));
  await page.press("#width-edge", "End");
  await idle(page);
  assert.equal(await page.textContent("#carved-size"), "240 × 90");

  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save-carved")]);
  assertSame(readPng(await download.path()), await pixelsOf(page, "#carved"));

  await drop(page, "notes.txt", Buffer.from("text"));
  assert.match(await page.textContent("#problem"), /notes.txt could not be opened/);
  await page.click("#start-over");
  await idle(page);
  assertSame(await pixelsOf(page, "#carved"), photo);

  await page.setInputFiles("#file", savePng("dot.png", scene(1, 1)));
  await idle(page);
  assert.deepEqual([await page.textContent("#carved-size"), await page.textContent("#problem")], ["1 × 1", ""]);
});

test("painting protects and removes, on a carved picture too", async (context) => {
  // Seams prefer the flat green band, and shun the magenta spot.
  const [GREEN, MAGENTA, ground] = [[0, 200, 0, 255], [255, 0, 255, 255], scene(300, 200)];
  const photo = imageOf(300, 200, (x, y) => {
    if (x >= 200 && x < 210) return GREEN;
    const at = 4 * (300 * y + x);
    return Math.hypot(x - 260, y - 100) < 5 ? MAGENTA : [...ground.data.slice(at, at + 4)];
  });
  const page = await openPage(context);
  await drop(page, "photo.png", readFileSync(savePng("photo.png", photo)));
  const carveTo = async (from, to) => {
    await drag(page, [[from, 30], [to, 30]]);
    return pixelsOf(page, "#carved");
  };
  assert.ok(countOf(await carveTo(300, 200), GREEN) < 5 * 200);
  await carveTo(200, 300);
  await paint(page, "Protect", [205, 1], [205, 199]);
  const narrow = await carveTo(300, 200);
  assert.equal(countOf(narrow, GREEN), 10 * 200);

  const spot = Array.from({ length: 200 }, (_, x) => x).filter((x) => narrow.data[4 * (200 * 100 + x)] === 255);
  assert.ok(countOf(narrow, MAGENTA) > 30);
  await paint(page, "Remove", [spot.at(-1) - 4, 100]);
  assert.equal(countOf(await pixelsOf(page, "#carved"), MAGENTA), 0);

  await carveTo(200, 300);
  await page.click("#cut-out");
  await idle(page);
  const cut = await pixelsOf(page, "#carved");
  assert.ok(countOf(cut, MAGENTA) === 0 && cut.width > 260 && (await page.isDisabled("#cut-out")));
  await carveTo(cut.width, 300);
  await page.fill("#brush-size", "100");
  await paint(page, "Unmark", [260, 100]);
  assert.ok(await page.isDisabled("#cut-out"));
});

test("C3C stands beside the browser's own scaling, and keeps the light", async (context) => {
  const board = imageOf(200, 200, (x, y) => [...Array(3).fill(255 * ((x + y) % 2)), 255]);
  const page = await openPage(context);
  await drop(page, "board.png", readFileSync(savePng("board.png", board)));
  await page.getByRole("radio", { name: "Compare" }).check();
  await page.fill("#reduced-width", "50");
  await idle(page);
  assert.equal(countOf(await pixelsOf(page, "#c3c"), [188, 188, 188]), 50 * 50);
  assert.ok(Math.abs((await pixelsOf(page, "#browser")).data[4 * (50 * 25 + 25)] - 128) < 3);
  assert.match(await page.textContent("#c3c-light"), /^100\.\d%/);
  assert.match(await page.textContent("#browser-light"), /^4\d\.\d%/);
});

test("the sample is carved in a worker that may not use the network, and fits a phone", async (context) => {
  const page = await openPage(context);
  const [worker] = page.workers();
  assert.ok(await worker.evaluate(() => fetch("data:,").then(() => false, () => true)));
  await page.fill("#brush-size", "70");
  await paint(page, "Protect", [535, 400], [490, 505], [580, 505], [535, 410], [535, 490]);
  await drag(page, [[1024, 300], [720, 300]]);
  assert.equal(await page.textContent("#carved-size"), "720 × 597");
  await screenshot(page, "page.png");
  await page.getByRole("radio", { name: "Compare" }).check();
  await idle(page);
  await screenshot(page, "page-compare.png");

  await page.setViewportSize({ width: 390, height: 780 });
  for (const name of ["Compare", "Carve"]) {
    await page.getByRole("radio", { name }).check();
    await idle(page);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
    await screenshot(page, `phone-${name.toLowerCase()}.png`);
  }
});

test("the package takes and gives ImageData, served as it is and bundled", async (context) => {
  const stdin = { contents: 'export * from "seamlight";', resolveDir: "." };
  const [bundle] = buildSync({ stdin, bundle: true, format: "esm", write: false }).outputFiles;
  const server = createServer(({ url }, response) => {
    if (!/^\/\w+\.(js|wasm)$/.test(url)) return response.end();
    response.setHeader("Content-Type", "text/javascript");
    response.end(url === "/bundle.js" ? bundle.text : readFileSync(join(DIST, url)));
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  context.after(() => server.close());
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  for (const entry of ["/index.js", "/bundle.js"]) {
    const results = await page.evaluate(async (entry) => {
      const seamlight = await (await import(entry)).load();
      const bytes = Uint8ClampedArray.of(0, 0, 0, 255, 255, 255, 255, 255);
      const halves = Float16Array.of(2, 2, 2, 1, 2, 2, 2, 1);
      const sources = [
        new ImageData(bytes, 2, 1, { colorSpace: "display-p3" }),
        new ImageData(halves, 2, 1, { pixelFormat: "rgba-float16" }),
      ];
      const results = sources.map((source) => seamlight.downscale(source, { width: 1 }));
      return results.map((result) => [result instanceof ImageData, result.colorSpace, ...result.data].join());
    }, entry);
    assert.deepEqual(results, ["true,display-p3,188,188,188,255", "true,srgb,2,2,2,1"]);
  }
  await page.close();
});
