// Runs the examples of docs/javascript.md. What a line prints stands in its comment.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { format } from "node:util";
import { build } from "esbuild";
import { fileOf, open, openWithScripts } from "./browser.js";
import { checkout, dist } from "./places.js";

const manual = readFileSync(join(checkout, "docs/javascript.md"), "utf8");
const blocks = (language) => [...manual.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map((match) => match[1]);
const folder = mkdtempSync(join(import.meta.dirname, "docs-"));
after(() => rmSync(folder, { recursive: true }));

const examples = blocks("js").map((code, index) => {
  const file = join(folder, `example${index}.js`);
  writeFileSync(file, code);
  return { file, printed: [...code.matchAll(/console\.log.* \/\/ (.*)/g)].map((match) => match[1]) };
});

test("the examples print what they say in Node", () => {
  assert.ok(examples.length >= 4);
  for (const { file, printed } of examples) {
    assert.deepEqual(execFileSync(process.execPath, [file], { encoding: "utf8", env: {} }).trim().split("\n"), printed);
  }
});

test("and in Chromium", async (t) => {
  const page = await openWithScripts(t, []);
  for (const { file, printed } of examples) {
    const { outputFiles } = await build({ entryPoints: [file], bundle: true, format: "esm", write: false });
    const logged = await page.evaluate(async (code) => {
      const lines = [];
      console.log = (...values) => lines.push(values);
      await import(URL.createObjectURL(new Blob([code], { type: "text/javascript" })));
      return lines;
    }, outputFiles[0].text);
    assert.deepEqual(logged.map((values) => format(...values)), printed);
  }
});

test("they pass a strict check against the package's types", () => {
  const flags = ["--ignoreConfig", "--noEmit", "--strict", "--checkJs", "--module", "nodenext", "--target", "es2022"];
  const { status, stdout } = spawnSync(process.execPath, [fileOf("typescript", "bin/tsc"), ...flags, ...examples.map(({ file }) => file)]);
  assert.equal(status, 0, String(stdout));
});

test("the page with a script tag draws its graph", async (t) => {
  const file = join(folder, "page.html");
  writeFileSync(file, `<!doctype html>${blocks("html")[0].replace("node_modules/mlvo-layout/dist", pathToFileURL(dist))}`);
  const page = await open(t, pathToFileURL(file).href);
  assert.deepEqual(await page.locator("#graph text:visible").allTextContents(), ["fetch", "build", "test"]);
});
