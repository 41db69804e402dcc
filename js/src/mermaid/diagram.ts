// Takes Mermaid's layout data apart, and settles the direction of each group.

import type { LayoutData } from "mermaid";
import type { Direction } from "../graph/types.js";
import type { Diagram, MermaidEdge, MermaidNode } from "./model.js";

const DIRECTIONS: readonly Direction[] = ["TB", "BT", "LR", "RL"];

export function directionOf(word: unknown): Direction | undefined {
  return word === "TD" ? "TB" : DIRECTIONS.find((direction) => direction === word);
}

/** Every node and group gets the `dir` that holds in it. */
export function read(data: LayoutData): Diagram {
  const edges = data.edges as MermaidEdge[];
  const items = withoutNoteWrappers(data.nodes, edges);
  const byId = new Map(items.map((item) => [item.id, item]));
  const ancestors = new Map(items.map((item) => [item.id, groupsAround(item, byId)]));
  const depth = ({ id }: MermaidNode): number => ancestors.get(id)?.length ?? 0;
  const isEntered = (group: MermaidNode): boolean =>
    edges.some(({ start, end }) => ancestors.get(start)?.includes(group) !== ancestors.get(end)?.includes(group));

  const direction = directionOf(data.direction) ?? "TB";
  const nodes = items.filter((item) => !item.isGroup);
  // A flowchart lists its subgraphs backwards.
  const first = (group: MermaidNode): number => nodes.findIndex(({ id }) => ancestors.get(id)?.includes(group));
  const groups = items.filter((item) => item.isGroup).sort((a, b) => depth(a) - depth(b) || first(a) - first(b));
  for (const item of [...groups, ...nodes]) {
    const around = ancestors.get(item.id)?.[0]?.dir ?? direction;
    // A composite state says TB also where its author said nothing.
    const isDefault = String(data.type).startsWith("state") && item.dir === "TB";
    const own = item.isGroup && !(isDefault && isEntered(item)) ? directionOf(item.dir) : undefined;
    item.dir = own ?? around;
  }
  return { nodes: inOrderOfEdges(nodes, edges), groups, edges, direction };
}

/** Like nodes stand as they are listed, and Mermaid's authors expect the order of their edges. The others stay put. */
function inOrderOfEdges(nodes: MermaidNode[], edges: MermaidEdge[]): MermaidNode[] {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const mentioned = new Set(edges.flatMap(({ start, end }) => [byId.get(start) ?? [], byId.get(end) ?? []].flat()));
  const inTurn = [...mentioned].reverse();
  return nodes.map((node) => (mentioned.has(node) ? (inTurn.pop() ?? node) : node));
}

/** From the innermost. */
function groupsAround(item: MermaidNode, byId: Map<string, MermaidNode>): MermaidNode[] {
  const groups: MermaidNode[] = [];
  const parent = ({ parentId }: MermaidNode): MermaidNode | undefined => byId.get(parentId ?? "");
  for (let group = parent(item); group && !groups.includes(group); group = parent(group)) groups.push(group);
  return groups;
}

/** The note of a state comes in an invisible group at the top. It belongs beside its state. */
function withoutNoteWrappers(items: MermaidNode[], edges: MermaidEdge[]): MermaidNode[] {
  const wrappers = new Set(items.filter(({ shape }) => shape === "noteGroup").map(({ id }) => id));
  for (const note of items.filter(({ parentId }) => wrappers.has(parentId ?? ""))) {
    const link = edges.find(({ start, end }) => start === note.id || end === note.id);
    note.parentId = items.find(({ id }) => id !== note.id && (id === link?.start || id === link?.end))?.parentId;
    // In Mermaid 11 it has inherited this from its state.
    note.isGroup = false;
  }
  return items.filter(({ id }) => !wrappers.has(id));
}
