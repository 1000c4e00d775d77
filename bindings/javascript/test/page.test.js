// The page, in each browser.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, afterEach, before, beforeEach, describe, test } from "node:test";

import { DESKTOP, downloads, LAUNCHERS, PHONE, User } from "./browsers.js";
import { assertSame, imageOf, native, readPng, savePng, scene } from "./common.js";

const [GREEN, MAGENTA, CYAN] = [[0, 200, 0, 255], [255, 0, 255, 255], [0, 255, 255, 255]];

/** A scene with flat rectangles on it, each as [colour, x, y, width, height]. */
function sceneWith(width, height, ...rectangles) {
  const photo = scene(width, height);
  for (const [colour, left, top, across, down] of rectangles) {
    for (let at = 0; at < across * down; at++) {
      photo.data.set(colour, 4 * ((top + Math.floor(at / across)) * width + left + (at % across)));
    }
  }
  return photo;
}

function placesOf({ data, width }, colour) {
  const places = [];
  for (let at = 0; at < data.length; at += 4) {
    const isAlike = colour.every((value, channel) => data[at + channel] === value);
    if (isAlike) places.push([(at / 4) % width, Math.floor(at / 4 / width)]);
  }
  return places;
}

const countOf = (image, colour) => placesOf(image, colour).length;
const sizeOf = ({ width, height }) => `${width} × ${height}`;

function middleOf(image, colour) {
  const places = placesOf(image, colour);
  return [0, 1].map((axis) => places.reduce((sum, place) => sum + place[axis], 0) / places.length);
}

/** Wider than the preview's copy. */
const LARGE = sceneWith(1500, 300, [MAGENTA, 1000, 140, 200, 12]);

for (const [name, launch] of Object.entries(LAUNCHERS)) {
  describe(name, () => {
    let browser, user, page;
    before(async () => {
      browser = await launch();
      user = await User.visit(browser);
      page = user.page;
    });
    beforeEach(async () => {
      await page.setViewportSize(DESKTOP);
      await user.choose("reshape");
      await page.fill("#brush-size", "70");
    });
    afterEach(() => assert.deepEqual(user.faults.splice(0), []));
    after(() => browser?.close());

    test("the sample is reshaped, and both views fit a desktop and a phone", async () => {
      await user.paint("protect", [535, 400], [490, 505], [580, 505], [535, 410], [535, 490]);
      await user.choose("1:1");
      assert.equal(await user.text("#result-size"), "1400 × 1400");
      for (const [device, viewport] of Object.entries({ phone: PHONE, desktop: DESKTOP })) {
        await page.setViewportSize(viewport);
        for (const view of ["compare", "reshape"]) {
          await user.choose(view);
          const extent = await page.$eval("html", (root) => ({ width: root.scrollWidth, height: root.scrollHeight }));
          assert.deepEqual(extent, viewport);
          await user.screenshot(`${name.toLowerCase()}-${device}-${view}.png`);
        }
      }
    });

    test("shapes, typed sizes and dragged edges give the native bytes", async () => {
      const photo = scene(200, 120);
      await user.open(photo, "<b>photo.png");
      assert.equal(await user.text("#photo"), "<b>photo.png: 200 × 120");
      await user.choose("4:5");
      assertSame(await user.pixels(), native(photo, "retarget --size 96x120"));
      await user.choose("carve");
      assertSame(await user.pixels(), native(photo, "carve --size 96x"));
      await user.type("#width", "150");
      const narrow = native(photo, "carve --size 130x");
      await user.drag([[150, 60], [130, 60]], async () => assertSame(await user.pixels(), narrow));
      await user.drag([[60, 120], [60, 90]]);
      assertSame(await user.pixels(), native(narrow, "carve --size x90"));
      await page.focus("#width-edge");
      await user.press("End");
      assert.equal(await user.text("#result-size"), "240 × 90");
      assertSame(await user.saved(), await user.pixels());

      await user.type("#height", "0");
      assert.match(await user.text("#problem"), /height must be a whole number/);
      assert.equal(await page.inputValue("#height"), "90");
      await page.setInputFiles("#file", savePng("dot.png", scene(1, 1)));
      await user.wait();
      await user.choose("3:1");
      assert.deepEqual([await user.text("#result-size"), await page.isVisible("#problem")], ["1 × 1", false]);
    });

    test("retargeting is steady under a drag, and each step is undone and redone exactly", async () => {
      await user.open(sceneWith(400, 200, [MAGENTA, 190, 90, 20, 20]));
      const [pictures, places] = [[await user.pixels()], []];
      const path = [400, 260, 258, 256, 254, 252, 250].map((x) => [x, 100]);
      await user.drag(path, async () => places.push(middleOf(await user.pixels(), MAGENTA)[0]));
      assert.ok(places.slice(1).every((place, index) => Math.abs(place - places[index]) < 7), `${places}`);
      pictures.push(await user.pixels());
      const steps = [
        () => user.paint("remove", middleOf(pictures[1], MAGENTA)),
        () => user.click("#cut-out"),
        () => user.choose("1:1"),
        () => user.click("#start-over"),
      ];
      for (const step of steps) {
        await step();
        pictures.push(await user.pixels());
      }
      assertSame(pictures.at(-1), pictures[0]);
      for (let index = pictures.length - 2; index >= 0; index--) {
        await (index % 2 ? user.click("#undo") : user.press("Control+z"));
        assertSame(await user.pixels(), pictures[index], `step ${index}`);
      }
      assert.ok(await page.isDisabled("#undo"));
      for (const [index, keys] of ["", "Control+y", "Control+Shift+Z"].entries()) {
        await (keys ? user.press(keys) : user.click("#redo"));
        assertSame(await user.pixels(), pictures[index + 1], `step ${index + 1}`);
      }
    });

    test("a cut-out takes the cheaper direction and stays out, and red can be unmarked", async () => {
      const photo = sceneWith(300, 200, [MAGENTA, 150, 150, 120, 6], [CYAN, 220, 30, 8, 8]);
      await user.open(photo);
      await user.paint("remove", [150, 153], [270, 153]);
      await user.click("#cut-out");
      const cut = await user.pixels();
      assert.ok(cut.width === 300 && cut.height > 165 && countOf(cut, MAGENTA) === 0, sizeOf(cut));

      await user.paint("remove", middleOf(cut, CYAN));
      assertSame(await user.pixels(), cut);
      await page.fill("#brush-size", "100");
      await user.paint("unmark", middleOf(cut, CYAN));
      assert.ok(await page.isDisabled("#cut-out"));

      await user.click("#keep-size");
      const kept = await user.pixels();
      assert.deepEqual([sizeOf(kept), countOf(kept, MAGENTA)], ["300 × 200", 0]);
      assertSame(await user.saved(), kept);
      await user.choose("carve");
      await user.drag([[150, 200], [150, 230]]);
      assert.equal(countOf(await user.pixels(), MAGENTA), 0);
    });

    test("a step that cannot be done is refused, and leaves the job as it was", async () => {
      await user.open(scene(4, 4));
      await page.fill("#brush-size", "140");
      await user.paint("remove", ...[0.5, 1.5, 2.5, 3.5].flatMap((y) => [[0.5, y], [3.5, y]]));
      await user.click("#cut-out");
      assert.match(await user.text("#problem"), /would leave no image/);
      assertSame(await user.pixels(), scene(4, 4));
      assert.ok((await page.isEnabled("#cut-out")) && (await page.isDisabled("#redo")));
    });

    test("green holds what it covers on a carved picture, and a notice tells when it cannot", async () => {
      await user.open(sceneWith(300, 200, [GREEN, 200, 0, 10, 200]));
      await user.choose("carve");
      await user.type("#width", "200");
      assert.ok(countOf(await user.pixels(), GREEN) < 5 * 200);
      await user.type("#width", "296");
      const [x] = middleOf(await user.pixels(), GREEN);
      await user.paint("protect", [x, 1], [x, 199]);
      await user.type("#width", "150");
      assert.deepEqual([countOf(await user.pixels(), GREEN), await user.text("#notice")], [10 * 200, ""]);

      await user.choose("original");
      await user.paint("protect", [20, 60], [280, 60]);
      await user.drag([[300, 100], [150, 100]]);
      assert.match(await user.text("#notice"), /\d+% of the green/);
      await user.choose("retarget");
      assert.match(await user.text("#notice"), /green/);
      await user.choose("original");
      assert.equal(await user.text("#notice"), "");
    });

    test("Save works on the whole photo, and on what was asked for an instant before", async () => {
      await user.open(LARGE);
      const clickAndSave = (selector) => () =>
        page.evaluate((all) => all.forEach((one) => document.querySelector(one).click()), [selector, "#save"]);
      const [wide, preview] = [await user.saved(clickAndSave('[value="3:1"]')), await user.pixels()];
      assert.equal(sizeOf(wide), "900 × 300");
      const reduced = native(wide, `downscale --size ${preview.width}x${preview.height}`);
      const error = reduced.data.reduce((sum, value, at) => sum + Math.abs(value - preview.data[at]), 0);
      assert.ok(error / reduced.data.length < 3, `the preview is off by ${error / reduced.data.length}`);
      assertSame(await user.saved(clickAndSave('[value="carve"]')), native(LARGE, "carve --size 900x"));

      await user.choose("original");
      await page.fill("#brush-size", "20");
      await user.paint("remove", [680, 100], [822, 100]);
      const cut = await user.saved(clickAndSave("#cut-out"));
      assert.deepEqual([sizeOf(cut), countOf(cut, MAGENTA)], [await user.text("#result-size"), 0]);

      await page.selectOption("#file-type", "JPEG");
      const path = await user.download();
      assert.equal(readFileSync(path).toString("hex", 0, 3), "ffd8ff");
      // Playwright gives Chromium's files names of its own.
      if (name === "Firefox") assert.ok(path.endsWith(`photo-1500x${cut.height}.jpg`), path);
      await page.selectOption("#file-type", "PNG");
    });

    test("Save can be cancelled, and asks first when memory is short", async () => {
      const earlier = downloads().length;
      await user.open(LARGE);
      await page.evaluate(async () => {
        document.getElementById("save").click();
        while (!document.getElementById("saving").open) await new Promise((resolve) => setTimeout(resolve));
        document.getElementById("saving-close").click();
      });
      await user.wait();

      await page.evaluate(() => Object.defineProperty(navigator, "deviceMemory", { value: 0.01, configurable: true }));
      await page.click("#save");
      await page.waitForSelector("#save-smaller");
      assert.match(await user.text("#saving-text"), /1500 × 300 needs about .* of memory/);
      await user.screenshot(`${name.toLowerCase()}-memory.png`);
      const offer = await user.text("#save-smaller");
      const small = await user.saved(() => page.click("#save-smaller"));
      await page.evaluate(() => delete navigator.deviceMemory);
      assert.deepEqual([`Save at ${sizeOf(small)}`, small.width < 1000], [offer, true]);
      assert.equal(downloads().length, earlier + 1);
    });

    test("a bad file's error is in sight on a phone, moves nothing, and goes", async () => {
      await page.setViewportSize(PHONE);
      await user.open(scene(200, 120));
      const [stage, picture] = [await page.locator("#stage").boundingBox(), await user.pixels()];
      await user.drop("notes.txt", Buffer.from("text"));
      await user.wait();
      assert.match(await user.text("#problem"), /notes.txt could not be opened/);
      const box = await page.locator("#problem").boundingBox();
      assert.ok(box.y >= 0 && box.y + box.height <= PHONE.height);
      assert.deepEqual(await page.locator("#stage").boundingBox(), stage);
      assertSame(await user.pixels(), picture);
      await user.screenshot(`${name.toLowerCase()}-phone-problem.png`);
      await user.choose("1:1");
      assert.ok(await page.isHidden("#problem"));
    });

    test("C3C stands beside the browser's scaling, of the new photo, and saves what the slider says", async () => {
      const board = imageOf(200, 200, (x, y) => [...Array(3).fill(255 * ((x + y) % 2)), 255]);
      await user.choose("compare");
      await user.choose("reshape");
      const seen = await user.drop("board.png", readFileSync(savePng("board.png", board)), '[value="compare"]');
      assert.deepEqual(seen, { status: "Opening board.png…", pictures: 0 });
      await user.wait();
      let number;
      const path = await user.download(async () => {
        number = await page.$eval("#reduced-width", (slider) => {
          slider.value = "50";
          slider.dispatchEvent(new Event("input"));
          document.getElementById("save-reduced").click();
          return document.getElementById("reduced-size").value;
        });
      });
      assert.deepEqual([number, countOf(readPng(path), [188, 188, 188])], ["50 × 50", 50 * 50]);
      assertSame(await user.pixels("#c3c"), readPng(path));
      assert.ok(Math.abs((await user.pixels("#browser")).data[4 * (50 * 25 + 25)] - 128) < 3);
      assert.match(await user.text("#c3c-light"), /^100\.\d%/);
      assert.match(await user.text("#browser-light"), /^4\d\.\d%/);
    });

    // Only Chromium lets a test reach into a worker, or touch the screen with two fingers.
    if (name !== "Chromium") return;

    test("the worker may not use the network", async () => {
      assert.ok(await page.workers()[0].evaluate(() => fetch("data:,").then(() => false, () => true)));
    });

    test("one finger paints, and two zoom", async () => {
      const phone = await User.visit(browser, { viewport: PHONE, isMobile: true, hasTouch: true });
      const screen = await phone.page.context().newCDPSession(phone.page);
      const [[x, y]] = await phone.onScreen([[500, 300]]);
      const touch = async (fingers) => {
        for (let step = 0; step < 8; step++) {
          const touchPoints = fingers.map((side, id) => ({ id, x: x + side * (20 + 10 * step), y }));
          await screen.send("Input.dispatchTouchEvent", { type: step ? "touchMove" : "touchStart", touchPoints });
        }
        await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
        await phone.wait();
        const isZoomed = await phone.page.evaluate(() => visualViewport.scale > 1.5);
        return { isZoomed, isPainted: await phone.page.isEnabled("#undo") };
      };
      assert.deepEqual(await touch([1]), { isZoomed: false, isPainted: true });
      await phone.click("#undo");
      assert.deepEqual(await touch([-1, 1]), { isZoomed: true, isPainted: false });
      assert.ok((await phone.pixels("#marks")).data.every((value) => value === 0));
      assert.deepEqual(phone.faults, []);
    });
  });
}
