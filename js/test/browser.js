// Chromium for the tests. They import the package by its name, so they run in this folder and beside an installed tarball.

import assert from "node:assert/strict";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { dist } from "./places.js";

export const scratch = mkdtempSync(join(tmpdir(), "mlvo-js-"));
let browser;
let pages = 0;

after(async () => {
  await (await browser)?.close();
  rmSync(scratch, { recursive: true });
});

function launch() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath.find(existsSync) });
}

/** Opens an address for the time of a test, which fails on any console error, and on any request that `mayLoad` refuses. */
export async function open(test, address, { mayLoad = (url) => url.startsWith("file:"), ...options } = {}) {
  browser ??= launch();
  const context = await (await browser).newContext(options);
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(`uncaught: ${error.message}`));
  page.on("console", (message) => message.type() === "error" && faults.push(`console: ${message.text()}`));
  await context.route(/^https?:/, (route) => (mayLoad(route.request().url()) ? route.continue() : route.abort()));
  context.on("request", (request) => {
    if (!/^(blob|data):/.test(request.url()) && !mayLoad(request.url())) faults.push(`request: ${request.url()}`);
  });
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address);
  return page;
}

/** Opens a page from a file, with these script files in plain script tags. It may load nothing else. */
export async function openWithScripts(test, scripts, body = "", options = {}) {
  const file = join(scratch, `page${pages++}.html`);
  const [address, ...sources] = [file, ...scripts].map((path) => pathToFileURL(path).href);
  const tags = sources.map((source) => `<script src="${source}"></script>`).join("");
  writeFileSync(file, `<!doctype html><meta charset="utf-8"><title>Test</title>${tags}<body>${body}`);
  return open(test, address, { mayLoad: (url) => url === address || sources.includes(url), ...options });
}

/** One of the package's files for a script tag, such as `mlvo-layout-mermaid`. */
export const ownScript = (name) => join(dist, `${name}.min.js`);

/** A file of an installed package. */
export const fileOf = (name, path) => join(dirname(fileURLToPath(import.meta.resolve(`${name}/package.json`))), path);
