// Graphs for the tests, and what must hold of every layout.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { checkout } from "./places.js";

export const example = (name) => readFileSync(join(checkout, "examples", `${name}.dot`), "utf8");

export const box = (id, more) => ({ id, width: 60, height: 30, ...more });

/** Boxes of many sizes, in nested groups, with cycles, loops and labels. */
export function randomGraph(seed, count = 14) {
  const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  const size = (most) => ({ width: 10 + below(most), height: 10 + below(most / 2) });
  const groups = [{ id: "outer", title: size(80) }, { id: "inner", parent: "outer", padding: 14 }, { id: "other", title: size(80) }];
  const nodes = Array.from({ length: count }, (_, index) => ({ id: `n${index}`, ...size(100), parent: groups[below(8)]?.id }));
  const edge = () => ({ source: `n${below(count)}`, target: `n${below(count)}`, label: below(4) ? undefined : size(40) });
  return { nodes, groups, edges: Array.from({ length: count + 4 }, edge), direction: ["TB", "LR", "BT", "RL"][below(4)] };
}

/** How far a point is outside a box; negative inside. */
export const outside = (point, { x, y, width, height }) => Math.max(Math.abs(point.x - x) - width / 2, Math.abs(point.y - y) - height / 2);

export const overlap = (a, b) => outside(a, { ...b, width: a.width + b.width, height: a.height + b.height }) < -0.01;

export const holds = (outer, inner) =>
  outside(inner, { ...outer, width: outer.width - inner.width, height: outer.height - inner.height }) < 0.01;

/** Nothing is missing, overlapping or detached. All nodes must be boxes. */
export function assertSound(graph, result) {
  const { nodes, edges = [], groups = [] } = graph;
  const page = { x: result.width / 2, y: result.height / 2, width: result.width, height: result.height };
  const placed = new Map([...result.nodes, ...result.groups].map((item) => [item.id, item]));
  assert.deepEqual([...placed.keys()], [...nodes, ...groups].map(({ id }) => id));
  assert.equal(result.edges.length, edges.length);
  assert.ok(result.lowerBound <= result.value);
  for (const { id, width, height } of nodes) assert.deepEqual([placed.get(id).width, placed.get(id).height], [width, height]);
  for (const a of [...nodes, ...groups]) {
    assert.ok(holds(placed.get(a.parent) ?? page, placed.get(a.id)), `${a.id} leaves its parent`);
    for (const b of [...nodes, ...groups].filter((b) => b !== a && b.parent === a.parent)) {
      assert.ok(!overlap(placed.get(a.id), placed.get(b.id)), `${a.id} overlaps ${b.id}`);
    }
  }
  edges.forEach((edge, index) => {
    const route = result.edges[index];
    const name = `${edge.source} -> ${edge.target}`;
    assert.equal(route.curve.length % 3, 1);
    for (const line of [route.curve, route.points]) {
      assert.ok(Math.abs(outside(line[0], placed.get(edge.source))) < 1, `${name} is detached from its source`);
      assert.ok(Math.abs(outside(line.at(-1), placed.get(edge.target))) < 1, `${name} is detached from its target`);
    }
    for (const node of result.nodes) {
      assert.ok(route.points.every((point) => outside(point, node) > -1), `${name} runs through ${node.id}`);
    }
    for (const key of ["label", "sourceLabel", "targetLabel"].filter((key) => edge[key])) {
      assert.ok(holds(page, route[key]) && !result.nodes.some((node) => overlap(node, route[key])), `the ${key} of ${name} is hidden`);
    }
  });
}
