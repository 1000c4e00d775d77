// The browsers, and the page as a user works it.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";

import { chromium, firefox } from "playwright-core";

import { pathOf, readPng, savePng } from "./common.js";

export const DIST = resolve("node_modules/seamlight/dist");
export const [DESKTOP, PHONE] = [{ width: 1280, height: 800 }, { width: 360, height: 560 }];

const ADDRESS = pathToFileURL(join(DIST, "seamlight.html")).href;
const PATIENCE = 60_000;

const downloadsPath = resolve(pathOf("downloads"));
mkdirSync(downloadsPath);

/** The names of all files that have been saved completely. */
export function downloads() {
  const names = readdirSync(downloadsPath);
  const isWritten = (name) => statSync(join(downloadsPath, name), { throwIfNoEntry: false })?.size > 0;
  return names.filter((name) => !/\.(part|crdownload)$/.test(name) && isWritten(name));
}

export const LAUNCHERS = {
  Chromium: () => chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-quic"], downloadsPath }),
  // This channel drives an ordinary Firefox by WebDriver BiDi.
  // Playwright is pinned, because 1.66 sends a command that Firefox ESR 153 lacks.
  Firefox: () => firefox.launch({ channel: "moz-firefox", executablePath: process.env.FIREFOX, downloadsPath }),
};

export class User {
  /** Errors that the page logged, and anything that it asked for but its own file. */
  faults = [];

  static async visit(browser, options = { viewport: DESKTOP }) {
    const user = new User();
    const page = (user.page = await browser.newPage(options));
    page.setDefaultTimeout(PATIENCE);
    page.on("pageerror", (error) => user.faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && user.faults.push(message.text()));
    page.on("request", (request) => {
      if (!/^(blob|data):/.test(request.url()) && request.url() !== ADDRESS) user.faults.push(request.url());
    });
    await page.goto(ADDRESS);
    await user.wait();
    return user;
  }

  wait() {
    return this.page.waitForFunction(() => document.body.getAttribute("aria-busy") === "false");
  }

  /** Drops a file, and in the same instant clicks on some elements. Returns what is visible then. */
  drop(name, bytes, ...selectors) {
    return this.page.evaluate(
      async ([name, base64, selectors]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name));
        document.body.dispatchEvent(Object.assign(new Event("drop", { bubbles: true }), { dataTransfer }));
        for (const selector of selectors) document.querySelector(selector).click();
        await new Promise((resolve) => setTimeout(resolve));
        const pictures = [...document.querySelectorAll("[role=img]")].filter((canvas) => canvas.checkVisibility());
        return { status: document.getElementById("photo").textContent, pictures: pictures.length };
      },
      [name, bytes.toString("base64"), selectors],
    );
  }

  async open(photo, name = "photo.png") {
    await this.drop(name, readFileSync(savePng("photo.png", photo)));
    await this.wait();
  }

  async click(selector) {
    await this.page.click(selector);
    await this.wait();
  }

  /** Clicks on a radio button. */
  choose(value) {
    return this.click(`[type=radio][value="${value}"]`);
  }

  async press(keys) {
    await this.page.keyboard.press(keys);
    await this.wait();
  }

  async type(selector, text) {
    await this.page.focus(selector);
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.type(text);
    await this.press("Enter");
  }

  text(selector) {
    return this.page.textContent(selector);
  }

  async pixels(selector = "#result") {
    const address = await this.page.$eval(selector, (canvas) => canvas.toDataURL());
    writeFileSync(pathOf("canvas.png"), address.split(",")[1], "base64");
    return readPng(pathOf("canvas.png"));
  }

  /** Where points of the preview are on the screen. */
  onScreen(points) {
    return this.page.$eval(
      "#result",
      (canvas, points) => {
        const { left, top, width } = canvas.getBoundingClientRect();
        return points.map(([x, y]) => [left + (x * width) / canvas.width, top + (y * width) / canvas.width]);
      },
      points,
    );
  }

  /** Drags through points of the preview, and calls `look` at each but the first. */
  async drag(points, look) {
    const [first, ...rest] = await this.onScreen(points);
    await this.page.mouse.move(...first);
    await this.page.mouse.down();
    for (const point of rest) {
      await this.page.mouse.move(...point, { steps: 2 });
      if (look) await this.wait().then(look);
    }
    await this.page.mouse.up();
    await this.wait();
  }

  async paint(brush, ...points) {
    await this.choose(brush);
    await this.drag(points);
  }

  /** The path of the file that `start` has the page save. Playwright has no event for it in Firefox. */
  async download(start = () => this.page.click("#save")) {
    const before = downloads();
    await start();
    await this.wait();
    for (const deadline = Date.now() + PATIENCE; Date.now() < deadline; await sleep(20)) {
      const name = downloads().find((name) => !before.includes(name));
      if (name) return join(downloadsPath, name);
    }
    throw new Error(`nothing was saved: ${await this.text("#problem-text")}`);
  }

  async saved(start) {
    return readPng(await this.download(start));
  }

  async screenshot(name) {
    if (process.env.PICTURES) await this.page.screenshot({ path: join(process.env.PICTURES, name) });
  }
}
