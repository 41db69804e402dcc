import assert from "node:assert/strict";
import { test } from "node:test";
import { layout } from "mlvo-layout";
import * as small from "mlvo-layout/small";
import { assertSound, box, holds, outside, overlap, randomGraph } from "./graphs.js";

const pair = (edge, more) => ({ nodes: [box("a"), box("b")], edges: [{ source: "a", target: "b", ...edge }], ...more });

test("random graphs are laid out soundly, and alike by both modules", () => {
  for (let seed = 1; seed <= 40; seed++) {
    const [graph, options] = [randomGraph(seed), { labels: seed % 2 ? "inline" : "beside" }];
    const result = layout(graph, options);
    assert.doesNotThrow(() => assertSound(graph, result), `seed ${seed}`);
    assert.deepEqual(result.warnings, []);
    assert.deepEqual(small.layout(graph, options), result);
  }
});

test("the small module refuses what needs the bounds", () => {
  assert.throws(() => small.layout(pair(), { effort: "exact" }), { kind: "invalid", cause: /bounds/ });
});

test("direction, spacing and least length set the distances", () => {
  const step = (...given) => {
    const [a, b] = layout(pair(...given)).nodes;
    return [b.x - a.x, b.y - a.y];
  };
  assert.deepEqual(step({}, { levelSpacing: 70 }), [0, 100]);
  assert.deepEqual(step({}, { levelSpacing: 70, direction: "BT" }), [0, -100]);
  assert.deepEqual(step({}, { levelSpacing: 70, direction: "LR" }), [130, 0]);
  assert.deepEqual(step({}, { levelSpacing: 70, direction: "RL" }), [-130, 0]);
  assert.ok(step({ minLength: 3 }, { levelSpacing: 70 })[1] >= 240);
  const fork = layout({ nodes: ["a", "b", "c"].map((id) => box(id)), edges: ["b", "c"].map((target) => ({ source: "a", target })), nodeSpacing: 40 });
  assert.equal(fork.nodes[2].x - fork.nodes[1].x, 100);
});

test("edges end on the outline of a shape, whichever ends have arrows", () => {
  for (const arrows of ["target", "source", "both", "none"]) {
    const nodes = [box("a", { shape: "ellipse", width: 90 }), box("b", { shape: "diamond" }), box("c", { shape: "diamond" })];
    const result = layout({ nodes, edges: ["b", "c"].map((target) => ({ source: "a", target, arrows })) });
    const unit = (point, { x, y, width, height }) => [Math.abs(point.x - x) / (width / 2), Math.abs(point.y - y) / (height / 2)];
    result.edges.forEach(({ points }, index) => {
      assert.ok(Math.abs(Math.hypot(...unit(points[0], result.nodes[0])) - 1) < 0.05);
      const [x, y] = unit(points.at(-1), result.nodes[index + 1]);
      assert.ok(Math.abs(x + y - 1) < 0.05);
    });
  }
});

test("the polyline follows the curve", () => {
  const { edges } = layout(randomGraph(3));
  assert.ok(edges.some(({ points }) => points.length > 8));
  for (const { curve, points } of edges) {
    for (let start = 0; start + 3 < curve.length; start += 3) {
      const at = (axis) => [0.343, 0.441, 0.189, 0.027].reduce((sum, weight, index) => sum + weight * curve[start + index][axis], 0);
      const distances = points.slice(1).map((to, index) => {
        const [from, dx, dy] = [points[index], to.x - points[index].x, to.y - points[index].y];
        const share = Math.min(Math.max(((at("x") - from.x) * dx + (at("y") - from.y) * dy) / (dx * dx + dy * dy || 1), 0), 1);
        return Math.hypot(from.x + share * dx - at("x"), from.y + share * dy - at("y"));
      });
      assert.ok(Math.min(...distances) <= 0.25);
    }
  }
});

test("a label lies on its line or beside it, and end labels at their ends", () => {
  const size = { width: 40, height: 12 };
  const graph = pair({ label: size, sourceLabel: size, targetLabel: size });
  const [inline, beside] = ["inline", "beside"].map((labels) => layout(graph, { labels }));
  assertSound(graph, beside);
  assert.equal(inline.edges[0].label.x, inline.nodes[0].x);
  assert.ok(Math.abs(beside.edges[0].label.x - beside.nodes[0].x) >= 20);
  assert.ok(beside.edges[0].sourceLabel.y < beside.edges[0].targetLabel.y);
});

test("groups keep their title and padding, may be empty, and take edges", () => {
  const graph = {
    nodes: [box("a", { parent: "in" }), box("b", { parent: "out" }), box("c")],
    groups: [{ id: "out", title: { width: 200, height: 24 }, padding: 30 }, { id: "in", parent: "out" }, { id: "empty", title: { width: 50, height: 20 } }],
    edges: [{ source: "a", target: "b" }, { source: "c", target: "out" }, { source: "out", target: "empty" }],
  };
  const result = layout(graph);
  assertSound(graph, result);
  const [outer, inner, empty] = result.groups;
  assert.ok(holds(outer, outer.title) && !overlap(outer.title, inner) && holds(empty, empty.title));
  assert.ok(outside(result.nodes[1], outer) <= -45);
  assert.deepEqual([Math.round(inner.width), Math.round(inner.height), inner.title], [76, 46, undefined]);
});

test("a group has its own direction", () => {
  const nodes = [box("a", { parent: "g" }), box("b", { parent: "g" })];
  const [a, b] = layout(pair({}, { nodes, groups: [{ id: "g", direction: "LR" }] })).nodes;
  assert.ok(a.y === b.y && a.x < b.x);
});

test("any text is an id, and nothing and points are graphs", () => {
  const ids = ["", "\\", "\\\\", '"', '\\"', "\n", "\\n", "\r", "node", "a -> b", "}", "__proto__", "😀", "\uD800", "\uD801"];
  const graph = {
    nodes: ids.map((id) => box(id, { parent: `${id}!` })),
    groups: ids.map((id) => ({ id: `${id}!` })),
    edges: ids.slice(1).map((target, index) => ({ source: ids[index], target })),
  };
  assertSound(graph, layout(graph));
  assert.deepEqual(layout({ nodes: [] }).nodes, []);
  const points = { ...randomGraph(5), nodes: randomGraph(5).nodes.map((node) => ({ ...node, width: 0, height: 0 })) };
  assertSound(points, layout(points));
});

test("an earlier result keeps the order", () => {
  const diamond = (ids) => ({
    nodes: ["top", "bottom", ...ids].map((id) => box(id)),
    edges: ids.flatMap((id) => [{ source: "top", target: id }, { source: id, target: "bottom" }]),
  });
  const order = ({ nodes }) => nodes.slice(2).sort((a, b) => a.x - b.x).map(({ id }) => id).join("").replace("e", "");
  const edited = diamond([..."dcbae"]);
  assert.equal(order(layout(edited)), "dcba");
  assert.equal(order(layout(edited, { previous: JSON.parse(JSON.stringify(layout(diamond([..."abcd"])))) })), "abcd");
});

test("a bad graph is refused with its cause", () => {
  const ring = [{ id: "g", parent: "h" }, { id: "h", parent: "g" }];
  for (const [graph, cause] of [
    [{ nodes: [box("a"), box("a")] }, /"a" is used twice/],
    [{ nodes: [box(1)] }, /not a string/],
    [{ nodes: [box("a", { parent: "g" })] }, /"g" of "a" is not a group/],
    [{ nodes: [], groups: ring }, /lies in itself/],
    [{ nodes: [{ id: "a", width: 5 }] }, /height of node "a"/],
    [{ nodes: [box("a", { width: -1 })] }, /width of node "a"/],
    [pair({ target: "c" }), /edge 0 ends at "c"/],
    [pair({ weight: NaN }), /weight of edge 0/],
    [pair({ label: { width: Infinity, height: 1 } }), /label of edge 0/],
    [pair({}, { nodeSpacing: "wide" }), /nodeSpacing/],
  ]) {
    assert.throws(() => layout(graph), { name: "LayoutError", kind: "invalid", cause });
  }
  assert.deepEqual(layout({ nodes: [box("a", { shape: "blob" })] }).warnings.map(({ line }) => line), [null]);
});
