import assert from "node:assert/strict";
import { test } from "node:test";
import * as original from "@dagrejs/dagre";
import dagre, { Graph, graphlib, layout } from "mlvo-layout/dagre";
import { openWithScripts, ownScript } from "./browser.js";
import { holds, outside, overlap } from "./graphs.js";

/** As React Flow does: one graph for all layouts, of which only the centres are read. It also runs in a page. */
function reactFlow(dagre) {
  const g = new dagre.graphlib.Graph().setDefaultEdgeLabel(() => ({}));
  const links = ["ab", "ac", "cd", "ce", "df", "bf", "gh"];
  const ids = [...new Set(links.join(""))];
  return ["TB", "LR", "TB"].map((rankdir) => {
    g.setGraph({ rankdir });
    for (const id of ids) g.setNode(id, { width: 172, height: 36 });
    for (const [source, target] of links) g.setEdge(source, target);
    dagre.layout(g);
    return { links, nodes: Object.fromEntries(ids.map((id) => [id, g.node(id)])) };
  });
}

function assertFlows(layouts) {
  layouts.forEach(({ links, nodes }, index) => {
    const [axis, side] = index === 1 ? ["x", 172] : ["y", 36];
    for (const [source, target] of links) assert.ok(nodes[target][axis] - nodes[source][axis] >= side + 50);
    for (const a of Object.values(nodes)) assert.ok(Object.values(nodes).every((b) => a === b || !overlap(a, b)));
  });
  for (const [id, { x, y }] of Object.entries(layouts[0].nodes)) assert.ok(Math.hypot(layouts[2].nodes[id].x - x, layouts[2].nodes[id].y - y) < 1e-6);
}

test("React Flow's way works in Node", () => assertFlows(reactFlow(dagre)));

test("React Flow's way works from a script tag", async (t) => {
  const page = await openWithScripts(t, [ownScript("mlvo-layout-dagre")]);
  assertFlows(await page.evaluate(`(${reactFlow})(dagre)`));
});

test("where there is only one good layout, it is dagre's", () => {
  for (const rankdir of ["TB", "bt", "LR", "RL"]) {
    const [ours, theirs] = [dagre, original].map((library) => {
      const g = new library.graphlib.Graph().setGraph({ rankDir: rankdir, ranksep: 64, marginx: 7, marginy: 11 });
      g.setNode("a", { width: 80, height: 40, label: "kept" }).setNode("b", { Width: 40, Height: 20 }).setEdge("a", "b", {});
      library.layout(g);
      const { points } = g.edge("a", "b");
      const numbers = ({ x, y, rank, order, label }) => [Math.round(x), Math.round(y), rank, order, label];
      return [g.graph().width, g.graph().height, ...[g.node("a"), g.node("b"), ...points].map(numbers)];
    });
    assert.deepEqual(ours, theirs);
  }
});

test("parents, parallel edges, loops and labels get their geometry", () => {
  const g = new Graph({ compound: true, multigraph: true }).setGraph({});
  for (const id of "abc") g.setNode(id, { width: 50, height: 30 });
  g.setNode("p", {}).setParent("a", "p").setParent("b", "p");
  g.setEdge("a", "b", { width: 40, height: 14, labelpos: "c" }, "one").setEdge("a", "b", {}, "two");
  g.setEdge("c", "c", {}).setEdge("p", "c", { minlen: 2 });
  assert.equal(layout(g), g);
  assert.ok(holds(g.node("p"), g.node("a")) && holds(g.node("p"), g.node("b")) && !overlap(g.node("p"), g.node("c")));
  for (const edge of g.edges()) {
    const { points } = g.edge(edge);
    assert.ok(points.length >= 3);
    assert.ok(Math.abs(outside(points[0], g.node(edge.v))) < 1 && Math.abs(outside(points.at(-1), g.node(edge.w))) < 1);
  }
  const [one, two] = ["one", "two"].map((name) => g.edge("a", "b", name));
  assert.notDeepEqual(one.points, two.points);
  assert.ok(g.node("a").y < one.y && one.y < g.node("b").y && two.x === undefined);
});

test("labels may be missing, or one object for all", () => {
  const [size, none] = [{ width: 50, height: 30 }, {}];
  const g = new graphlib.Graph().setNodes(["a", "b", "c"], size).setEdge("a", "b", none).setEdge("b", "c", none).setEdge("c", "d");
  layout(g);
  assert.deepEqual(g.nodes().map((id) => g.node(id).rank), [0, 2, 4, 6]);
  assert.equal(new Set(g.edges().map((edge) => g.edge(edge).points[0].y)).size, 3);
  assert.ok(g.graph().height > 200);
});

test("a graph stays close to its last layout, unless told not to", () => {
  const g = new Graph().setGraph({}).setDefaultEdgeLabel(() => ({})).setDefaultNodeLabel(() => ({ width: 40, height: 20 }));
  layout(g.setPath(["top", "a", "bottom"]).setPath(["top", "b", "bottom"]));
  g.removeNode("a").setPath(["top", "a", "bottom"]);
  assert.equal(layout(g).node("a").order, 0);
  assert.equal(layout(g, { useDynamic: false }).node("a").order, 1);
});

test("what cannot be honoured is refused", () => {
  const g = new Graph().setGraph({}).setNode("a", { width: 1, height: 1 });
  assert.throws(() => layout(g, { constraints: [{ left: "a", right: "b" }] }), /constraints/);
  assert.throws(() => layout(g, { customOrder() {} }), /customOrder/);
  assert.throws(() => layout(g.setGraph({ rankdir: "sideways" })), /rankdir/);
  assert.throws(() => layout(g.setGraph({}).setNode("a", { width: "wide" })), /width of node "a"/);
});
