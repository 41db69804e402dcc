// Uses every control of the playground, from a file and offline.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { render } from "mlvo-layout";
import { open } from "./browser.js";
import { example, holds } from "./graphs.js";
import { dist } from "./places.js";

const PAGE = pathToFileURL(join(dist, "playground.html")).href;

async function start(t, fragment = "", options = {}) {
  const page = await open(t, PAGE + fragment, { offline: true, mayLoad: (url) => url.split("#")[0] === PAGE, ...options });
  await page.waitForSelector("img");
  return page;
}

const svgs = async (page) =>
  (await page.locator("img:visible").evaluateAll((images) => images.map(({ src }) => src))).map((src) => decodeURIComponent(src.split(",")[1]));

/** Acts, and gives the SVG of each pane once the first has been drawn anew and all rest. */
async function redrawn(page, act) {
  const old = await page.locator("img").first().elementHandle();
  await act();
  await page.waitForFunction((image) => !image.isConnected && !document.querySelector("[aria-busy=true]"), old);
  return svgs(page);
}

const type = (page, dot) => redrawn(page, () => page.fill("textarea", dot));
const press = (page, name) => page.getByRole("button", { name, exact: true }).first().click();
const leftToRight = (svg) => [...svg.matchAll(/<text[^>]* x="([\d.]+)"[^>]*>(.)</g)].sort((a, b) => a[1] - b[1]).map((match) => match[2]).join("");

async function boxOf(page, selector) {
  const { x, y, width, height } = await page.locator(selector).first().boundingBox();
  return { x: x + width / 2, y: y + height / 2, width, height };
}

test("each example is drawn as the package draws it, and shown whole", async (t) => {
  const page = await start(t);
  const names = await page.locator("select[name=example] option:not([hidden])").allTextContents();
  assert.ok(names.length >= 12);
  for (const name of names.reverse()) {
    const [svg] = await redrawn(page, () => page.getByLabel("Examples").selectOption(name));
    assert.ok(svg === render(await page.inputValue("textarea")).output, name);
    assert.ok(holds(await boxOf(page, "div.stage"), await boxOf(page, "img")), name);
    assert.match(await page.textContent("footer"), /Non-verticality [\d,.]+ (\(best found [\d,.]+\) )?(lower bound [\d,.]+|proved optimal) [\d,]+ crossings? drawn/);
    assert.equal(await page.textContent("ul.messages"), "");
  }
});

test("the drawing follows the typing, and its order and the view stay put", async (t) => {
  const page = await start(t);
  assert.equal(leftToRight((await type(page, "digraph { top -> {a b c} -> end }"))[0]), "abc");
  const fitted = await boxOf(page, "img");
  await press(page, "Zoom in");
  await press(page, "Zoom in");
  await press(page, "Zoom out");
  assert.ok(Math.abs((await boxOf(page, "img")).width / fitted.width - 1.4) < 0.02);
  await page.mouse.move(fitted.x, fitted.y);
  await page.mouse.down();
  await page.mouse.move(fitted.x + 50, fitted.y, { steps: 2 });
  await page.mouse.up();
  await page.keyboard.press("ArrowUp");
  const moved = await boxOf(page, "img");
  assert.deepEqual([moved.x - fitted.x - 50, moved.y - fitted.y - 80].map((error) => Math.abs(error) < 2), [true, true]);

  const corner = await page.locator("img").boundingBox();
  assert.equal(leftToRight((await type(page, "digraph { top -> {c b a} -> end -> more }"))[0]), "abc");
  const { x, y, height } = await page.locator("img").boundingBox();
  assert.ok(x === corner.x && y === corner.y && height > corner.height);
  await press(page, "Fit");
  assert.ok(Math.abs((await boxOf(page, "img")).x - fitted.x) < 2);
  assert.equal(leftToRight((await redrawn(page, () => press(page, "Lay out afresh")))[0]), "cba");
});

test("errors and warnings stand at their line", async (t) => {
  const page = await start(t);
  const before = await svgs(page);
  const broken = `digraph {${"\n".repeat(99)}  "😀" -> ;\n}`;
  await page.fill("textarea", broken);
  await page.getByRole("button", { name: /^Line 100: expected/ }).click();
  assert.equal(await page.textContent("pre.numbers .error"), "100");
  assert.equal(await page.locator("textarea").evaluate((field) => field.selectionStart), broken.indexOf(";"));
  await page.waitForFunction(() => document.querySelector("pre.numbers .error").getBoundingClientRect().bottom < innerHeight);
  assert.deepEqual(await svgs(page), before);
  assert.ok(await page.locator("footer p").first().isHidden());

  await type(page, "digraph {\n a [shape=blob]\n}");
  assert.match(await page.textContent("ul.messages"), /^Line 2: .*blob/);
  assert.deepEqual(await page.locator("pre.numbers span").evaluateAll((all) => all.map((span) => span.className)), ["", "warning", ""]);
});

test("names, labels and messages stay text", async (t) => {
  const page = await start(t);
  const markup = "<img src=x onerror=alert(1)></script>";
  const [svg] = await type(page, `digraph "${markup}" { stylesheet="style.css"; "${markup}" [shape="<b>x</b>", image="a.png"] }`);
  assert.ok(svg.includes("&lt;img src=x"));
  assert.match(await page.textContent("ul.messages"), /<b>x<\/b>/);
  assert.equal(await page.locator("img, b").count(), 1);
});

test("MLCM stands beside MLVO, and a proof closes both gaps", async (t) => {
  const page = await start(t);
  const dot = example("polytopes/tetrahedron");
  await type(page, dot);
  const [, mlcm] = await redrawn(page, () => page.getByLabel("Beside MLCM").check());
  assert.ok(mlcm === render(dot, { objective: "crossings" }).output);
  assert.deepEqual(await page.locator("h2").allTextContents(), ["MLVO: vertical edges", "MLCM: fewest crossings"]);
  const proved = await redrawn(page, () => press(page, "Prove"));
  assert.equal(proved.length, 2);
  for (const [index, objective] of ["verticality", "crossings"].entries()) {
    const footer = page.locator("footer").nth(index);
    assert.match(await footer.textContent(), new RegExp(` ${render(dot, { objective, effort: "exact" }).value} proved optimal`));
    const ends = await footer.locator("path").evaluateAll((paths) => paths.map((path) => path.getPointAtLength(1e3).y));
    assert.ok(Math.abs(ends[0] - ends[1]) < 1e-6 && (await footer.locator("svg").isVisible()));
  }
  assert.equal((await redrawn(page, () => page.getByLabel("Beside MLCM").uncheck())).length, 1);
});

test("a long proof shows its bound rising, and ends by Stop or by typing", async (t) => {
  const page = await start(t);
  await type(page, example("polytopes/cube4"));
  await press(page, "Prove");
  await page.getByText(/searching for/).waitFor();
  const first = await page.textContent("span.bound");
  await page.waitForFunction((first) => document.querySelector("span.bound").textContent !== first, first);
  const number = (text) => Number(text.replace(/[^\d.]/g, ""));
  assert.ok(number(await page.textContent("span.bound")) > number(first));
  await press(page, "Stop");
  await page.getByText(/stopped/).waitFor();
  await press(page, "Prove");
  assert.equal(leftToRight((await type(page, "digraph { z }"))[0]), "z");
  assert.equal(await page.textContent("button[name=prove]"), "Prove");
  assert.match(await page.textContent("footer"), /Non-verticality 0 proved optimal 0 crossings drawn/);
});

test("a copied link opens the same page, and a damaged one says so", async (t) => {
  const page = await start(t, "", { permissions: ["clipboard-read", "clipboard-write"] });
  const dot = 'digraph { "größe 漢" -> "a&b=#%" }';
  await type(page, dot);
  const drawings = await redrawn(page, () => page.getByLabel("Beside MLCM").check());
  await press(page, "Copy link");
  await page.getByText("Copied").waitFor();
  const { hash } = new URL(await page.evaluate(() => navigator.clipboard.readText()));

  const other = await start(t, hash.slice(0, -6));
  assert.match(await other.textContent("ul.messages"), /link is damaged/);
  assert.deepEqual(await redrawn(other, () => other.evaluate((hash) => (location.hash = hash), hash)), drawings);
  assert.equal(await other.inputValue("textarea"), dot);
});

test("the drawing and its text are downloaded", async (t) => {
  const page = await start(t);
  const dot = "digraph { bgcolor=red; a -> b }";
  const [svg] = await type(page, dot);
  const download = async (format) => {
    const [file] = await Promise.all([page.waitForEvent("download"), page.getByLabel("Download").selectOption(format)]);
    assert.equal(file.suggestedFilename(), `graph.${format}`);
    return readFileSync(await file.path());
  };
  assert.equal(String(await download("svg")), svg);
  assert.equal(String(await download("dot")), dot);
  const seen = await page.evaluate(async (bytes) => {
    const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
    const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
    pen.drawImage(image, 0, 0);
    return [image.width / document.querySelector("img").naturalWidth, ...pen.getImageData(2, 2, 1, 1).data];
  }, [...(await download("png"))]);
  assert.deepEqual(seen, [2, 255, 0, 0, 255]);
});

test("on a phone everything is in view", async (t) => {
  const [width, height] = [360, 700];
  const page = await start(t, "", { viewport: { width, height }, isMobile: true });
  await redrawn(page, () => page.getByLabel("Beside MLCM").check());
  const boxes = await page.locator(":is(button, select, textarea, img, footer):visible").evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
  assert.ok(boxes.length >= 12);
  for (const box of boxes) assert.ok(box.left >= 0 && box.right <= width + 1 && box.bottom <= height + 1 && box.height >= 24);
});
