// Lays out the same sized nodes and edges with this package, dagre and elkjs, and prints crossings and time.
// Usage: node bench.js [--runs N] DOT-FILE...

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename } from "node:path";
import { parseArgs } from "node:util";
import * as dagre from "@dagrejs/dagre";

/** @import { Point } from "./src/index.js" */
/** @typedef {{ points: number, pairs: number, milliseconds: number }} Measure */

/** @type {(name: string) => Promise<unknown>} */
const load = (name) => import(name);
const { layout, render } = /** @type {typeof import("./src/index.js")} */ (await load("mlvo-layout"));
const dropIn = /** @type {typeof dagre} */ (await load("mlvo-layout/dagre"));
/** @type {unknown} */
const Elk = createRequire(import.meta.url)("elkjs/lib/elk.bundled.js");
const elk = new /** @type {new () => import("elkjs").ELK} */ (Elk)();

const KEYS = /** @type {const} */ (["points", "pairs", "milliseconds"]);
const NODE_SPACING = 30;
const LEVEL_SPACING = 50;
const MOST_SMALL_NODES = 49;

/**
 * Each gives the polyline of every edge.
 * @type {Record<string, (graph: ReturnType<typeof read>) => Point[][] | Promise<Point[][]>>}
 */
const engines = {
  layout: (graph) => layout({ ...graph, nodeSpacing: NODE_SPACING, levelSpacing: LEVEL_SPACING }).edges.map((edge) => edge.points),
  "mlvo-layout/dagre": (graph) => asDagre(dropIn, graph),
  dagre: (graph) => asDagre(dagre, graph),
  async elkjs({ nodes, edges }) {
    /** @type {import("elkjs").ElkNode} */
    const root = {
      id: "root",
      layoutOptions: {
        "elk.algorithm": "layered",
        "elk.direction": "DOWN",
        "elk.spacing.nodeNode": String(NODE_SPACING),
        "elk.layered.spacing.nodeNodeBetweenLayers": String(LEVEL_SPACING),
      },
      children: nodes.map((node) => ({ ...node })),
      edges: edges.map(({ source, target }, index) => ({ id: `e${index}`, sources: [source], targets: [target] })),
    };
    await elk.layout(root);
    return (root.edges ?? []).map(({ sections = [] }) =>
      sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [startPoint, ...bendPoints, endPoint]));
  },
};

/**
 * @param {typeof dagre} library
 * @param {ReturnType<typeof read>} graph
 */
function asDagre(library, { nodes, edges }) {
  /** @type {dagre.Graph<dagre.GraphLabel, dagre.NodeLabel, dagre.EdgeLabel>} */
  const g = new library.Graph();
  g.setGraph({ nodesep: NODE_SPACING, ranksep: LEVEL_SPACING });
  for (const { id, width, height } of nodes) g.setNode(id, { width, height });
  for (const { source, target } of edges) g.setEdge(source, target, {});
  library.layout(g);
  return edges.map(({ source, target }) => g.edge(source, target).points ?? []);
}

/**
 * The boxes of a file's nodes, and its edges without loops and repeats. Clusters and labels are left out.
 * @param {string} file
 */
function read(file) {
  /** @type {unknown} */
  const json = JSON.parse(render(readFileSync(file, "utf8"), { format: "json0", effort: "fast" }).output);
  const { objects, edges = [] } =
    /** @type {{objects: {_gvid: number, pos?: string, width: string, height: string}[], edges?: {tail: number, head: number}[]}} */ (json);
  const pairs = new Map(edges.map(({ tail, head }) => [`${tail} ${head}`, { source: `n${tail}`, target: `n${head}` }]));
  return {
    nodes: objects.filter(({ pos }) => pos).map((node) => ({ id: `n${node._gvid}`, width: 72 * +node.width, height: 72 * +node.height })),
    edges: [...pairs.values()].filter(({ source, target }) => source !== target),
  };
}

/**
 * Where edges without a common node cross. A line over a trunk makes one point, to the nearest pixel, and a pair with
 * each edge in the trunk.
 * @param {{source: string, target: string}[]} edges
 * @param {Point[][]} lines
 */
function crossings(edges, lines) {
  const segments = edges.flatMap(({ source, target }, index) => {
    const line = lines[index] ?? [];
    if (line.length < 2) throw new Error(`the edge from ${source} to ${target} has no route`);
    return line.slice(1).map((to, at) => {
      const from = line[at] ?? to;
      return { source, target, from, to, top: Math.min(from.y, to.y), bottom: Math.max(from.y, to.y) };
    });
  }).sort((a, b) => a.top - b.top);
  /** @type {(line: {from: Point, to: Point}, point: Point) => number} */
  const side = ({ from, to }, point) => (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);
  const places = [];
  /** @type {typeof segments} */
  let open = [];
  for (const a of segments) {
    open = open.filter((b) => b.bottom >= a.top);
    for (const b of open) {
      if (a.source === b.source || a.source === b.target || a.target === b.source || a.target === b.target) continue;
      const [before, after] = [side(b, a.from), side(b, a.to)];
      if (before < 0 === after < 0 || side(a, b.from) < 0 === side(a, b.to) < 0) continue;
      const at = (/** @type {"x" | "y"} */ axis) => Math.round(a.from[axis] + (before / (before - after)) * (a.to[axis] - a.from[axis]));
      places.push(`${at("x")} ${at("y")}`);
    }
    open.push(a);
  }
  return { points: new Set(places).size, pairs: places.length };
}

/**
 * The least time of some runs, so that neither the compiler's warming up nor other programs count.
 * @param {ReturnType<typeof read>} graph
 * @param {number} runs
 */
async function measure(graph, runs) {
  const measures = [];
  for (const engine of Object.values(engines)) {
    let [milliseconds, lines] = [Infinity, /** @type {Point[][]} */ ([])];
    for (let run = 0; run < runs; run++) {
      const start = process.cpuUsage();
      lines = await engine(graph);
      const { user, system } = process.cpuUsage(start);
      milliseconds = Math.min(milliseconds, (user + system) / 1000);
    }
    measures.push({ milliseconds, ...crossings(graph.edges, lines) });
  }
  return measures;
}

/**
 * @param {string} name
 * @param {Measure[][]} rows of which the sums are printed
 */
function print(name, rows) {
  const sums = (/** @type {keyof Measure} */ key) =>
    Object.keys(engines).map((_, engine) => rows.reduce((sum, row) => sum + (row[engine]?.[key] ?? NaN), 0).toFixed(0)).join(" : ");
  console.log(`| ${[name, ...KEYS.map(sums)].join(" | ")} |`);
}

const { values, positionals } = parseArgs({ options: { runs: { type: "string", default: "3" } }, allowPositionals: true });
console.log(`| ${Object.keys(engines).join(" : ")} | Crossing points | Crossing pairs | CPU ms |\n|---|---|---|---|`);
/** @type {Record<"small" | "large", Measure[][]>} */
const classes = { small: [], large: [] };
for (const file of positionals) {
  const graph = read(file);
  const measures = await measure(graph, Number(values.runs));
  classes[graph.nodes.length > MOST_SMALL_NODES ? "large" : "small"].push(measures);
  print(`${basename(file)}, ${graph.nodes.length} nodes, ${graph.edges.length} edges`, [measures]);
}
for (const [name, rows] of Object.entries(classes)) print(`all ${rows.length} ${name}`, rows);
