// A graph of sized nodes, and its layout. All lengths are in one unit, best pixels, and y grows downwards.

import type { Report } from "../types.js";

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** `x` and `y` are its centre. */
export interface Box extends Point, Size {}

export type Direction = "TB" | "BT" | "LR" | "RL";

export interface Graph {
  nodes: readonly Node[];
  edges?: readonly Edge[] | undefined;
  groups?: readonly Group[] | undefined;
  /** Default: TB. */
  direction?: Direction | undefined;
  /** The least room between the nodes of a level. Default: 18. */
  nodeSpacing?: number | undefined;
  /** The least room between levels. Default: 36. */
  levelSpacing?: number | undefined;
  /** Default: spline. */
  routing?: "spline" | "polyline" | "ortho" | "line" | undefined;
}

export interface Node extends Size {
  /** Unique among nodes and groups. */
  id: string;
  /** The DOT shape on whose outline edges end, stretched to the node's size. Default: box. */
  shape?: string | undefined;
  /** The corners of any other outline, relative to the centre. It wins over `shape`. */
  outline?: readonly Point[] | undefined;
  /** The id of the group that holds it. */
  parent?: string | undefined;
}

export interface Group {
  /** Unique among nodes and groups. */
  id: string;
  /** The id of the group that holds it. */
  parent?: string | undefined;
  /** The room for its title, at the top. */
  title?: Size | undefined;
  /** Between its frame and what it holds. Default: 8. */
  padding?: number | undefined;
  /** A group that has one is laid out by itself, unless edges enter it and it is that around it. Default: that around it. */
  direction?: Direction | undefined;
}

export interface Edge {
  /** The id of a node or group. */
  source: string;
  /** The id of a node or group. */
  target: string;
  /** The least number of levels that it spans. Default: 1. */
  minLength?: number | undefined;
  /** How much it counts that the edge is short and vertical. Default: 1. */
  weight?: number | undefined;
  /** An invisible edge only steers the layout. */
  invisible?: boolean | undefined;
  /** The ends that get room for an arrowhead. The route reaches the outline either way. Default: target. */
  arrows?: "target" | "source" | "both" | "none" | undefined;
  /** The length of those arrowheads, for which the route runs straight. Default: 10. */
  arrowLength?: number | undefined;
  /** Edges join into a trunk only if this is the same. */
  look?: string | undefined;
  /** Dashes that lie on each other blur, so such an edge seldom joins a trunk. */
  dashed?: boolean | undefined;
  label?: Size | undefined;
  sourceLabel?: Size | undefined;
  targetLabel?: Size | undefined;
}

/** Its lists are in the order of the graph's. The origin is the upper left corner. */
export interface Layout extends Size, Report {
  nodes: PlacedNode[];
  edges: Route[];
  groups: PlacedGroup[];
}

export interface PlacedNode extends Box {
  id: string;
}

export interface PlacedGroup extends Box {
  id: string;
  title?: Box | undefined;
}

export interface Route {
  source: string;
  target: string;
  /** The 3n + 1 control points of n cubic Bézier curves, from the outline of the source to that of the target. */
  curve: Point[];
  /** The same as a polyline, to within a quarter of a unit. */
  points: Point[];
  label?: Box | undefined;
  sourceLabel?: Box | undefined;
  targetLabel?: Box | undefined;
}
