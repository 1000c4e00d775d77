// The package in Chromium.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { after, test } from "node:test";

import { buildSync } from "esbuild";

import { DIST, LAUNCHERS } from "./browsers.js";

const browser = await LAUNCHERS.Chromium();
after(() => browser.close());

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
