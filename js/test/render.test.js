import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { LayoutError, render } from "mlvo-layout";
import { example } from "./graphs.js";
import { checkout } from "./places.js";

const command = process.env.MLVO ?? join(checkout, "target/release/mlvo-layout");
const native = (dot, ...flags) => execFileSync(command, flags, { input: dot, encoding: "utf8", stdio: "pipe" });
const graphs = readdirSync(join(checkout, "examples/graphs")).map((file) => `graphs/${file.replace(".dot", "")}`);

test("the SVG of each example graph is the command's", () => {
  assert.ok(graphs.length >= 12);
  for (const name of graphs) assert.ok(render(example(name)).output === native(example(name)), name);
});

test("each text format is the command's", () => {
  const dot = example("graphs/state-machine");
  for (const format of "svg_inline html dot gv xdot canon plain plain-ext json json0 dot_json xdot_json cmapx imap".split(" ")) {
    const { output } = render(dot, { format, bound: true });
    assert.ok(output === native(dot, `-T${format}`), format);
  }
});

test("options are the command's flags, and win over attributes", () => {
  const dot = example("graphs/call-graph").replace("{", "{ mlvo_objective=crossings; mlvo_max_width=9;");
  const result = render(dot, { objective: "combined", crossingWeight: 3, maxWidth: 4, reduce: true, seed: undefined });
  assert.equal(result.objective, "combined");
  assert.ok(result.output === native(dot, "--objective=combined", "--crossing-weight=3", "--max-width=4", "--reduce"));
  assert.match(render(dot, { efort: "fast" }).warnings[0].message, /mlvo_efort/);
  assert.match(render(dot, { effort: "great" }).warnings[0].message, /expected normal, fast, exact/);
});

test("asking for the bound raises it and leaves the drawing alone", () => {
  const [weak, strong] = [false, true].map((bound) => render(example("graphs/history"), { bound }));
  assert.ok(weak.output === strong.output);
  assert.ok(weak.lowerBound < strong.lowerBound && strong.lowerBound <= strong.bestValue);
  assert.equal(weak.crossings, null);
  assert.ok(strong.crossings > 0);
});

test("every solver gives a bound that the proved optimum keeps", () => {
  const dot = example("polytopes/tetrahedron");
  const { value, optimal } = render(dot, { effort: "exact" });
  assert.ok(optimal);
  const counted = render(dot).lowerBound;
  for (const solver of ["admm", "low-rank", "bundle", "nodes"]) {
    const { lowerBound } = render(dot, { bound: true, solver });
    assert.ok(counted < lowerBound && lowerBound <= value, `${solver}: ${counted} < ${lowerBound} <= ${value}`);
  }
});

test("a time limit ends exact effort with a drawing", () => {
  const result = render(example("polytopes/cube4"), { effort: "exact", timeLimit: 0.3 });
  assert.equal(result.status, "time-limit");
  assert.equal(result.output.match(/class="node"/g).length, result.cells.length);
});

test("errors have line and cause, and warnings their line", () => {
  assert.throws(() => render("digraph {\n  a -> b\n  c -> ;\n}"), (error) => {
    assert.ok(error instanceof LayoutError);
    assert.deepEqual([error.kind, error.line, error.column], ["syntax", 3, 8]);
    assert.equal(error.message, `line 3, column 8: ${error.cause}`);
    return /expected/.test(error.cause);
  });
  assert.throws(() => render(""), { kind: "syntax", cause: /is empty/ });
  assert.throws(() => render("graph {} graph {}"), { kind: "invalid", cause: /2 graphs/ });
  assert.throws(() => render("graph {}", { format: "png" }), { kind: "invalid", cause: /use one of: svg/ });
  assert.throws(() => render(new Uint8Array(3)), { kind: "invalid", cause: /string/ });
  assert.throws(() => render("graph {}", { previous: { cells: [1] } }), { kind: "invalid" });
  assert.deepEqual(render("digraph {\r\n\r\n a [shape=blob] }").warnings.map(({ line }) => line), [3]);
});

test("text is taken as it is, and stays text", () => {
  const { output } = render('\uFEFFdigraph { charset=latin1; "é漢😀" -> "<script>" -> "\uD800" }');
  for (const text of ["é漢😀", "&lt;script&gt;", "\uFFFD"]) assert.ok(output.includes(`>${text}</text>`), text);
});

test("an image is a warning, since no file is read", () => {
  assert.match(render('digraph { a [image="a.png"] }').warnings[0].message, /a\.png/);
});

test("nesting is drawn up to its limit, and refused beyond", () => {
  const nested = (depth) => `digraph { ${Array.from({ length: depth }, (_, index) => `subgraph cluster${index} {`).join("")} a ${"}".repeat(depth)} }`;
  assert.equal(render(nested(255)).output.match(/class="cluster"/g).length, 255);
  assert.throws(() => render(nested(100_000)), { kind: "too-large" });
});

test("a call that panics or is thrown out of does not spoil the next", (t) => {
  const dot = example("graphs/history");
  const { output } = render(dot);
  // Rust panics at a duration that is not a number. By the third reading of the clock, it holds a lock or memory.
  const clock = t.mock.method(performance, "now", () => (clock.mock.callCount() < 3 ? 1 : NaN));
  assert.throws(() => render(dot), { name: "LayoutError", kind: "internal", cause: /panicked at.*NaN/s });
  clock.mock.restore();
  assert.ok(render(dot).output === output);

  const own = new Error("enough");
  assert.throws(() => render(dot, { onProgress: () => { throw own; } }), (error) => error === own);
  assert.ok(render(dot).output === output);
  assert.ok(render(dot, { onProgress: () => render("graph { a }") }).output === output);
});
