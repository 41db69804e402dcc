// The layout loader, in Chromium with both versions of Mermaid.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileOf, openWithScripts, ownScript } from "./browser.js";
import { checkout, shared } from "./places.js";

const own = join(import.meta.dirname, "mermaid");
const corpus = join(shared, "corpus/mermaid");
const diagramsIn = (folder) => readdirSync(folder).filter((name) => name.endsWith(".mmd"));
const isUpright = (line) => line.slice(1).every(({ x, y }, index) => Math.min(Math.abs(x - line[index].x), Math.abs(y - line[index].y)) < 0.01);

/** Checks that each node lies beyond the one before, on an axis. */
function assertOrder(at, axis, ...names) {
  names.slice(1).forEach((name, index) => assert.ok(at[name][axis] > at[names[index]][axis] + 20, `${names[index]}, ${name} along ${axis}`));
}

function assertLevel(at, axis, one, other) {
  assert.ok(Math.abs(at[one][axis] - at[other][axis]) < 1, `${one} and ${other} share ${axis}`);
}

const EXPECTED = {
  "flow-subgraphs.mmd"({ at }) {
    assertOrder(at, "y", "commit", "build", "sign", "upload", "later");
    assertOrder(at, "x", "fetch", "compile", "link", "checks");
    assertOrder(at, "y", "system", "unit");
  },
  "flow-links.mmd"({ at }) {
    assertOrder(at, "x", "a", "near", "nearer", "far");
    assertLevel(at, "x", "near", "unseen");
  },
  "state-composite.mmd"({ at }) {
    const note = (state) => Object.keys(at).find((id) => id.startsWith(`${state}----note`));
    assertOrder(at, "x", "Sound", "Dimmed", note("Dimmed"), note("Playing"));
    assertOrder(at, "x", note("Idle"), "Idle");
    assertLevel(at, "y", note("Idle"), "Idle");
    assertOrder(at, "x", "Waiting", "Asleep");
    assertOrder(at, "y", "Idle", "Playing", "Paused", "choose");
  },
  "state-sideways.mmd": ({ at }) => assertOrder(at, "x", "split", "Left", "Right"),
  "er-library.mmd": ({ lines }) => assert.ok(lines.every(isUpright)),
  "flow-hand-drawn.mmd"({ at, lines }) {
    assertOrder(at, "y", "leaf", "stem", "root", "seed");
    assert.ok(lines.every(isUpright));
  },
};

for (const version of ["mermaid", "mermaid12"]) {
  const scripts = [fileOf(version, "dist/mermaid.min.js"), ownScript("mlvo-layout-mermaid")];

  async function open(t) {
    const page = await openWithScripts(t, [...scripts, join(own, "picture.js")]);
    const warnings = [];
    page.on("console", (message) => message.type() === "warning" && warnings.push(message.text()));
    const draw = (text, layout) => page.evaluate((given) => window.draw(...given), [text, layout]);
    return { page, warnings, draw };
  }

  async function drawAll(t, folder) {
    const { warnings, draw } = await open(t);
    for (const name of diagramsIn(folder)) {
      await t.test(name, async () => {
        const picture = await draw(readFileSync(join(folder, name), "utf8"));
        assert.deepEqual([...picture.faults, ...warnings.splice(0)], []);
        EXPECTED[name]?.(picture);
      });
    }
  }

  test(`${version}: a diagram of each kind`, (t) => drawAll(t, own));

  test(`${version}: real diagrams`, { skip: !existsSync(corpus) }, (t) => drawAll(t, corpus));

  test(`${version}: the layout's name chooses the form of the edges`, async (t) => {
    const { draw } = await open(t);
    for (const text of ["flowchart TB\na --> b & c & d & e", "classDiagram\na --> b\na --> c\na --> d"]) {
      for (const layout of ["mlvo.ortho", "mlvo.spline"]) {
        const { faults, lines } = await draw(text, layout);
        assert.deepEqual([faults, lines.every(isUpright)], [[], layout === "mlvo.ortho"]);
      }
    }
  });

  test(`${version}: a direction that cannot be kept is warned of`, async (t) => {
    const { warnings, draw } = await open(t);
    const callers = Array.from({ length: 70 }, (_, index) => `x${index}`).join(" & ");
    const { at } = await draw(`flowchart TB\nsubgraph busy\ndirection LR\na --> b\nend\n${callers} --> b`);
    assertOrder(at, "y", "a", "b");
    assert.match(warnings.join(), /busy.* is ignored/);
  });

  test(`${version}: the checks see a node that is moved or removed`, async (t) => {
    const { page, draw } = await open(t);
    await draw("flowchart TB\na -->|go| b --> c");
    const faultsAfter = (change) => page.evaluate(`{ const [a, b] = document.querySelectorAll(".node"); ${change}; inspect().faults.join() }`);
    assert.match(await faultsAfter("b.setAttribute('transform', a.getAttribute('transform'))"), /a is misplaced by b.*detached from b/);
    assert.equal(await faultsAfter("b.remove()"), "b is missing");
  });

  test(`${version}: the page in the manual`, async (t) => {
    const [, html] = /```html\n(.*?)```/s.exec(readFileSync(join(checkout, "docs/mermaid.md"), "utf8"));
    const sources = [...html.matchAll(/<script src=".*\/(.*?)">/g)].map(([, name]) => name);
    assert.deepEqual(sources, scripts.map((path) => path.split(/[\\/]/).at(-1)));
    const page = await openWithScripts(t, scripts, html.replace(/<script src=.*/g, ""));
    const place = async (name) => page.locator("svg .node", { hasText: name }).boundingBox();
    const at = { commit: await place("commit"), fetch: await place("fetch"), link: await place("link"), deploy: await place("deploy") };
    // Without the loader Mermaid would use dagre, which turns no subgraph that edges enter.
    assertLevel(at, "y", "fetch", "link");
    assertOrder(at, "y", "commit", "fetch", "deploy");
  });
}

test("the module in the manual", async () => {
  const [, code] = /```js\n(.*?)```/s.exec(readFileSync(join(checkout, "docs/mermaid.md"), "utf8"));
  const resolved = code.replace(/from "(.*?)"/g, (_, name) => `from "${import.meta.resolve(name)}"`);
  await import(`data:text/javascript,${encodeURIComponent(resolved)}`);
  const { default: layouts } = await import("mlvo-layout/mermaid");
  assert.equal((await import("mermaid")).default.mermaidAPI.getConfig().layout, layouts[0].name);
  assert.equal(typeof (await layouts[0].loader()).render, "function");
});
