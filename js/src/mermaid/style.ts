// What Mermaid's settings and markers mean for the engine: the form of the edges, the spacing and the scale.

import type { LayoutData } from "mermaid";
import type { Graph, Size } from "../graph/types.js";
import type { MermaidEdge } from "./model.js";

export interface Style extends Pick<Graph, "routing" | "nodeSpacing" | "levelSpacing"> {
  /** The pixels in one unit of the layout. */
  unit: number;
}

/** How wide Mermaid's markers are across their line, and how long. */
const MARKERS: [name: RegExp, size: Size][] = [
  [/^(only_one|zero_or|one_or)/, { width: 18, height: 28 }],
  [/^(aggregation|extension|composition|lollipop|requirement)/, { width: 14, height: 18 }],
];
const PLAIN_MARKER = { width: 10, height: 12 };
const ENGINE_ARROW_WIDTH = 7;
const USUAL_SPACING = 50;

export function marker(name: string | undefined): Size | undefined {
  if (!name || name === "none" || name === "arrow_open") return undefined;
  return MARKERS.find(([pattern]) => pattern.test(name))?.[1] ?? PLAIN_MARKER;
}

export function styleOf(data: LayoutData, edges: MermaidEdge[], algorithm: string | undefined): Style {
  // The engine suits the room around lines to its own arrowheads, so they are made as wide as the diagram's.
  const markers = edges.flatMap(({ arrowTypeStart, arrowTypeEnd }) => [marker(arrowTypeStart), marker(arrowTypeEnd)]);
  const unit = markers.reduce((most, size) => Math.max(most, size?.width ?? 0), PLAIN_MARKER.width) / ENGINE_ARROW_WIDTH;
  const isEr = data.type === "er";
  const { nodeSpacing = USUAL_SPACING, rankSpacing = USUAL_SPACING } = (isEr ? data.config.flowchart : data) as Record<string, number>;
  return {
    unit,
    routing: algorithm === "spline" || algorithm === "ortho" ? algorithm : routing(String(data.type), data.config.flowchart?.curve),
    // The wide default of ER diagrams makes room for labels, which get their own here.
    nodeSpacing: nodeSpacing / unit / (isEr ? 2 : 1),
    levelSpacing: rankSpacing / unit,
  };
}

/** Boxes of text with large markers read best with right angles. */
function routing(type: string, curve = ""): Graph["routing"] {
  if (/^(class|er|requirement)/.test(type)) return "ortho";
  if (!type.startsWith("flowchart")) return "spline";
  return curve.startsWith("step") ? "ortho" : curve === "linear" ? "polyline" : "spline";
}
