// Edges between a group and itself or something in it. The engine has no such edges, so each becomes two, which
// meet at a node outside the group that has the size of the label.

import { flattened, straight } from "./curve.js";
import { Hierarchy } from "./hierarchy.js";
import type { Box, Edge, Graph, Layout, Node, Point } from "./types.js";

const LEAST_TURN = { width: 24, height: 24 };

export class Detours {
  /** The given graph, with each such edge as its way out. The nodes at which they turn and the ways back come last. */
  readonly graph: Graph;
  readonly hierarchy: Hierarchy;
  private readonly indices: number[] = [];

  constructor(private readonly given: Graph) {
    const hierarchy = new Hierarchy(given);
    const holds = (group: string, id: string): boolean => hierarchy.isFrame(group) && [id, ...hierarchy.around(id)].includes(group);
    const [turns, backs]: [Node[], Edge[]] = [[], []];
    const outs = (given.edges ?? []).map((edge, index) => {
      const { source, target, label, sourceLabel, targetLabel, ...look } = edge;
      const group = holds(source, target) ? source : holds(target, source) ? target : undefined;
      if (group === undefined) return edge;
      let id = `turn ${index}`;
      while (hierarchy.has(id)) id += "'";
      const side = (name: keyof typeof LEAST_TURN): number => Math.max(label?.[name] ?? 0, LEAST_TURN[name]);
      this.indices.push(index);
      turns.push({ id, parent: hierarchy.around(group)[0], width: side("width"), height: side("height") });
      backs.push({ ...look, source: id, target, targetLabel });
      return { ...look, source, target: id, sourceLabel };
    });
    this.graph = { ...given, nodes: [...given.nodes, ...turns], edges: [...outs, ...backs] };
    this.hierarchy = turns.length > 0 ? new Hierarchy(this.graph) : hierarchy;
  }

  /** Turns a layout of `graph` into one of the given graph. */
  restore(layout: Layout): Layout {
    const turns = layout.nodes.splice(this.given.nodes.length);
    const backs = layout.edges.splice(layout.edges.length - turns.length);
    this.indices.forEach((index, count) => {
      const [out, turn, back, label] = [layout.edges[index], turns[count], backs[count], this.given.edges?.[index]?.label];
      if (!out || !turn || !back) return;
      const curve = through(out.curve, turn, back.curve);
      const { target, targetLabel } = back;
      layout.edges[index] = { ...out, target, targetLabel, curve, points: flattened(curve), label: label && { ...label, x: turn.x, y: turn.y } };
    });
    return layout;
  }
}

/** Joins two curves that end on a box by one through its centre. */
function through(out: Point[], turn: Box, back: Point[]): Point[] {
  const [from, to, centre] = [out.at(-1), back[0], { x: turn.x, y: turn.y }];
  if (!from || !to) return [];
  const inwards = ({ x, y }: Point): Point =>
    Math.abs(x - turn.x) / turn.width > Math.abs(y - turn.y) / turn.height ? { x: turn.x, y } : { x, y: turn.y };
  const bend = (start: Point, corner: Point, end: Point): Point[] => [straight(start, corner)[2], straight(corner, end)[1], end];
  return [...out, ...bend(from, inwards(from), centre), ...bend(centre, inwards(to), to), ...back.slice(1)];
}
