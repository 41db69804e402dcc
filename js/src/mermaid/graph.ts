// States a measured diagram as the engine's typed graph.

import type { Edge, Graph, Group, Node, Size } from "../graph/types.js";
import { directionOf } from "./diagram.js";
import type { Diagram, Labels, Measured, MermaidEdge, MermaidNode, Shape } from "./model.js";
import { plainShape } from "./outline.js";
import { marker, type Style } from "./style.js";

const GROUP_PADDING = 16;
const LABEL_PADDING = { width: 4, height: 2 };

export function toGraph(diagram: Diagram, measured: Measured, { unit, ...settings }: Style): Graph {
  const scaled = ({ width, height }: Size): Size => ({ width: width / unit, height: height / unit });
  const padded = (size: Size | undefined): Size | undefined =>
    size && scaled({ width: size.width + LABEL_PADDING.width, height: size.height + LABEL_PADDING.height });
  const notes = new Set(diagram.nodes.filter(({ shape }) => shape === "note").map(({ id }) => id));

  const node = ({ id, parentId }: MermaidNode, shape: Shape): Node => {
    const plain = plainShape(shape.outline, shape);
    const outline = plain ? undefined : shape.outline.map(({ x, y }) => ({ x: x / unit, y: y / unit }));
    return { id, parent: parentId, ...scaled(shape), shape: plain, outline };
  };
  const group = ({ id, parentId, dir }: MermaidNode, title: Size | undefined): Group => ({
    id,
    parent: parentId,
    title: title && scaled(title),
    padding: GROUP_PADDING / unit,
    direction: directionOf(dir),
  });
  const edge = (item: MermaidEdge, labels: Labels): Edge => {
    const [start, end] = [marker(item.arrowTypeStart), marker(item.arrowTypeEnd)];
    return {
      source: item.start,
      target: item.end,
      // A note stands beside what it is about.
      minLength: notes.has(item.start) || notes.has(item.end) ? 0 : item.minlen,
      invisible: item.thickness === "invisible",
      arrows: start ? (end ? "both" : "source") : end ? "target" : "none",
      arrowLength: Math.max(start?.height ?? 0, end?.height ?? 0) / unit,
      dashed: item.pattern === "dotted" || item.pattern === "dashed",
      look: JSON.stringify([item.arrowTypeStart, item.arrowTypeEnd, item.thickness, item.style, item.classes]),
      label: padded(labels.label),
      sourceLabel: padded(labels.sourceLabel),
      targetLabel: padded(labels.targetLabel),
    };
  };
  return {
    nodes: zip(diagram.nodes, measured.shapes, node),
    groups: zip(diagram.groups, measured.titles, group),
    edges: zip(diagram.edges, measured.labels, edge),
    direction: diagram.direction,
    ...settings,
  };
}

function zip<A, B, Result>(first: A[], second: B[], combine: (a: A, b: B) => Result): Result[] {
  return first.map((item, index) => combine(item, second[index] as B));
}
