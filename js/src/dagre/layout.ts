// dagre's `layout`: reads a graphlib graph with dagre's attributes and defaults, and writes the layout onto its labels.

import { invalid } from "../error.js";
import type { Direction, Edge, Graph, Layout, PlacedNode, Point } from "../graph/types.js";
import { layout as layOut } from "../small.js";
import type { Report } from "../types.js";
import type { Graph as Graphlib } from "./graphlib.js";
import type { LayoutOptions } from "./types.js";

type Label = Record<string, unknown>;

const DIRECTIONS = ["TB", "BT", "LR", "RL"] as const;
const SPACING = 50;
const PARENT_PADDING = 20;
/** To ignore these would give a picture that the caller has ruled out. */
const REFUSED = ["constraints", "customOrder"];

const lastLayouts = new WeakMap<Graphlib, Pick<Report, "cells">>();

/** Gives nodes and parents their centres `x` and `y`, edges their `points`, and the graph its `width` and `height`. */
export function layout<G extends Graphlib>(g: G, options: LayoutOptions = {}): G {
  const refused = REFUSED.find((name) => [options[name] ?? []].flat().length > 0);
  if (refused) throw invalid(`dagre's option \`${refused}\` is not supported`);
  const graph = read(g);
  const labelled = g.edges().map((edge) => attributes(g.edge(edge))).filter((edge) => labelSize(edge));
  const isCentred = labelled.length > 0 && labelled.every(({ labelpos }) => labelpos === "c" || labelpos === "C");
  const result = layOut(graph, {
    // dagre's callers draw each edge on its own, often from the centres alone.
    bundle: "off",
    labels: isCentred ? "inline" : "beside",
    ...options.mlvo,
    previous: options.useDynamic === false ? undefined : lastLayouts.get(g),
  });
  lastLayouts.set(g, { cells: result.cells });
  write(g, graph, result);
  return g;
}

/** dagre ignores the case of names. */
function attributes(label: unknown): Label {
  return Object.fromEntries(Object.entries(label ?? {}).map(([name, value]) => [name.toLowerCase(), value]));
}

function number(value: unknown, fallback: number): number {
  return Number(value ?? fallback);
}

function direction(value: unknown): Direction | undefined {
  if (!value) return undefined;
  const found = DIRECTIONS.find((name) => typeof value === "string" && name === value.toUpperCase().replace("TD", "TB"));
  if (!found) throw invalid(`rankdir must be one of ${DIRECTIONS.join(", ")}, not ${JSON.stringify(value)}`);
  return found;
}

function labelSize(edge: Label): Edge["label"] {
  const size = { width: number(edge.width, 0), height: number(edge.height, 0) };
  return size.width !== 0 && size.height !== 0 ? size : undefined;
}

function read(g: Graphlib): Graph {
  const settings = attributes(g.graph());
  const items = g.nodes().map((id) => ({ id, parent: g.parent(id) ?? undefined, own: attributes(g.node(id)) }));
  const parents = new Set(items.map(({ parent }) => parent));
  return {
    direction: direction(settings.rankdir),
    nodeSpacing: number(settings.nodesep, SPACING),
    levelSpacing: number(settings.ranksep, SPACING),
    nodes: items
      .filter(({ id }) => !parents.has(id))
      .map(({ id, parent, own }) => ({ id, parent, width: number(own.width, 0), height: number(own.height, 0) })),
    groups: items
      .filter(({ id }) => parents.has(id))
      .map(({ id, parent, own }) => ({ id, parent, padding: PARENT_PADDING, direction: direction(own.rankdir) })),
    edges: g.edges().map((edge) => {
      const own = attributes(g.edge(edge));
      return { source: edge.v, target: edge.w, minLength: number(own.minlen, 1), weight: number(own.weight, 1), label: labelSize(own) };
    }),
  };
}

function write(g: Graphlib, graph: Graph, result: Layout): void {
  const settings = attributes(g.graph());
  const margin = { x: number(settings.marginx, 0), y: number(settings.marginy, 0) };
  const moved = ({ x, y }: Point): Point => ({ x: x + margin.x, y: y + margin.y });
  // Labels are changed in place, as by dagre. One that serves several nodes or edges is copied for all but the first.
  const seen = new Set<object>();
  const updated = (label: unknown, values: object): object => {
    const own = label && typeof label === "object" ? label : {};
    if (seen.has(own)) return { ...own, ...values };
    seen.add(own);
    return Object.assign(own, values);
  };
  const ranks = ranksAndOrders(result.nodes, graph.direction, result.cells.map(({ level }) => level));
  for (const node of result.nodes) g.setNode(node.id, updated(g.node(node.id), { ...moved(node), ...ranks.get(node) }));
  for (const { id, width, height, ...centre } of result.groups) {
    g.setNode(id, updated(g.node(id), { ...moved(centre), width, height }));
  }
  g.edges().forEach((edge, index) => {
    const route = result.edges[index];
    const points = withMiddle(route?.points ?? []).map(moved);
    g.setEdge(edge, updated(g.edge(edge), { points, ...(route?.label && moved(route.label)) }));
  });
  g.setGraph(updated(g.graph(), { width: result.width + 2 * margin.x, height: result.height + 2 * margin.y }));
}

/** dagre counts ranks in steps of 2. */
function ranksAndOrders(nodes: PlacedNode[], flow: Graph["direction"], levels: number[]): Map<PlacedNode, object> {
  const across = flow === "LR" || flow === "RL" ? "y" : "x";
  const counts: number[] = [];
  const inOrder = nodes.map((node, index) => ({ node, level: levels[index] ?? 0 })).sort((a, b) => a.node[across] - b.node[across]);
  return new Map(inOrder.map(({ node, level }) => [node, { rank: 2 * level, order: (counts[level] = (counts[level] ?? -1) + 1) }]));
}

/** Callers of dagre count on three points or more, since they replace the first and the last. */
function withMiddle(points: Point[]): Point[] {
  const [from, to] = points;
  return from && to && points.length === 2 ? [from, { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 }, to] : points;
}
