// Mermaid's nodes and edges, as far as its package names their types, and what the steps of a rendering hand on.

import type { LayoutData, SVGGroup } from "mermaid";
import type { Direction, Point, Size } from "../graph/types.js";

export type MermaidNode = LayoutData["nodes"][number];
export type MermaidEdge = LayoutData["edges"][number] & { start: string; end: string };

/** A diagram with only what is drawn. Each group comes before what it holds. */
export interface Diagram {
  nodes: MermaidNode[];
  groups: MermaidNode[];
  edges: MermaidEdge[];
  direction: Direction;
}

export type Layers = Record<"clusters" | "edgePaths" | "edgeLabels" | "nodes", SVGGroup>;

/** Something that Mermaid has drawn, and that still has to be moved to its place. */
export interface Piece extends Size {
  moveTo: (centre: Point) => void;
}

export interface Shape extends Piece {
  /** Relative to its centre. */
  outline: Point[];
}

export type Labels = Partial<Record<"label" | "sourceLabel" | "targetLabel", Piece>>;

/** The lists are in the order of the diagram's. */
export interface Measured {
  shapes: Shape[];
  titles: (Size | undefined)[];
  labels: Labels[];
}
