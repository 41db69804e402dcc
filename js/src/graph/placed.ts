// Reads the engine's geometry back onto the nodes, groups and edges of a typed graph.

import type { EdgeGeometry, Geometry, Pair } from "../protocol.js";
import { flattened, straight } from "./curve.js";
import { clusterName } from "./dot.js";
import type { Hierarchy } from "./hierarchy.js";
import type { Box, Edge, Graph, Group, Layout, PlacedGroup, Point, Route, Size } from "./types.js";

type Placed = Pick<Layout, "width" | "height" | "nodes" | "edges" | "groups">;

export function placed(graph: Graph, hierarchy: Hierarchy, geometry: Geometry): Placed {
  const leaves = hierarchy.leaves.map(({ id }, index) => ({ id, ...box(present(geometry.nodes[index])) }));
  const emptyGroups = new Map(leaves.slice(graph.nodes.length).map((leaf) => [leaf.id, leaf]));
  const clusters = new Map(geometry.clusters.map((cluster) => [cluster.name, cluster]));
  const group = ({ id, title }: Group): PlacedGroup => {
    const empty = emptyGroups.get(id);
    if (empty) return { ...empty, title: label([empty.x, empty.y], title) };
    const cluster = present(clusters.get(clusterName(id)));
    return { id, ...box(cluster), title: label(cluster.label, title) };
  };
  return {
    width: geometry.size[0],
    height: geometry.size[1],
    nodes: leaves.slice(0, graph.nodes.length),
    edges: (graph.edges ?? []).map((edge, index) => route(edge, present(geometry.edges[index]))),
    groups: (graph.groups ?? []).map(group),
  };
}

function present<Item>(item: Item | undefined): Item {
  if (item === undefined) throw new Error("the engine left out a part of the graph");
  return item;
}

function point([x, y]: Pair): Point {
  return { x, y };
}

function box({ centre, size: [width, height] }: { centre: Pair; size: Pair }): Box {
  return { ...point(centre), width, height };
}

function label(centre: Pair | null, size: Size | undefined): Box | undefined {
  return centre && size ? box({ centre, size: [size.width, size.height] }) : undefined;
}

function route(edge: Edge, geometry: EdgeGeometry): Route {
  const curve = geometry.curve.map(point);
  const [first, last] = [curve[0], curve.at(-1)];
  if (first && geometry.tailTip) curve.unshift(...straight(point(geometry.tailTip), first).slice(0, -1));
  if (last && geometry.headTip) curve.push(...straight(last, point(geometry.headTip)).slice(1));
  return {
    source: edge.source,
    target: edge.target,
    curve,
    points: flattened(curve),
    label: label(geometry.label, edge.label),
    sourceLabel: label(geometry.tailLabel, edge.sourceLabel),
    targetLabel: label(geometry.headLabel, edge.targetLabel),
  };
}
