// The groups of a graph as a checked tree. The engine draws only groups that hold a node and edges between nodes,
// so an empty group becomes a node, and an edge at a group ends at one of its nodes and is cut off at its frame.

import { invalid } from "../error.js";
import type { Edge, Graph, Group, Node } from "./types.js";

export const DEFAULT_PADDING = 8;
/** DOT is read to a depth of 256. */
const MOST_NESTING = 250;

export class Hierarchy {
  /** The graph's nodes, and then one for each empty group. */
  readonly leaves: readonly Node[];
  private readonly parents = new Map<string, string | undefined>();
  private readonly children = new Map<string | undefined, (Node | Group)[]>();
  private readonly edges: readonly Edge[];
  private readonly standIns = { source: new Map<string, string>(), target: new Map<string, string>() };

  constructor({ nodes, groups = [], edges = [] }: Graph) {
    const groupIds = new Set(groups.map((group) => group.id));
    for (const item of [...nodes, ...groups]) {
      const { id, parent } = item;
      if (typeof id !== "string") throw invalid(`the id ${String(id)} is not a string`);
      if (this.parents.has(id)) throw invalid(`the id ${JSON.stringify(id)} is used twice`);
      if (parent !== undefined && !groupIds.has(parent)) {
        throw invalid(`the parent ${JSON.stringify(parent)} of ${JSON.stringify(id)} is not a group`);
      }
      this.parents.set(id, parent);
      const siblings = this.children.get(parent) ?? [];
      siblings.push(item);
      this.children.set(parent, siblings);
    }
    for (const { id } of groups) this.around(id);
    edges.forEach(({ source, target }, index) => {
      for (const id of [source, target]) {
        if (!this.parents.has(id)) throw invalid(`edge ${index} ends at ${JSON.stringify(id)}, which is no node or group`);
      }
    });
    this.edges = edges;
    this.leaves = [...nodes, ...groups.filter(({ id }) => !this.isFrame(id)).map(asNode)];
  }

  has(id: string): boolean {
    return this.parents.has(id);
  }

  /** Whether it is a group that holds something. */
  isFrame(id: string): boolean {
    return this.children.has(id);
  }

  /** What lies directly in a group, or at the top. */
  inside(group?: string): readonly (Node | Group)[] {
    return this.children.get(group) ?? [];
  }

  /** The groups that hold it, from the innermost. */
  around(id: string): string[] {
    const groups = [];
    for (let group = this.parents.get(id); group !== undefined; group = this.parents.get(group)) {
      if (group === id) throw invalid(`the group ${JSON.stringify(id)} lies in itself`);
      if (groups.push(group) > MOST_NESTING) {
        throw invalid(`the groups around ${JSON.stringify(id)} form a ring or are nested more than ${MOST_NESTING} deep`);
      }
    }
    return groups;
  }

  /** The leaf at which this end of an edge is laid out: of a group, one where the flow inside it starts or ends. */
  leafAt(edge: Edge, end: "source" | "target"): string {
    const id = edge[end];
    if (!this.isFrame(id)) return id;
    const leaf = this.standIns[end].get(id) ?? this.outermostChild(id, end);
    this.standIns[end].set(id, leaf);
    return leaf;
  }

  private outermostChild(group: string, end: "source" | "target"): string {
    const childOver = (id: string): string | undefined =>
      [id, ...this.around(id)].find((item) => this.parents.get(item) === group);
    const passedThrough = new Set<string | undefined>();
    for (const edge of this.edges) {
      const [source, target] = [childOver(edge.source), childOver(edge.target)];
      if (source !== undefined && target !== undefined && source !== target) passedThrough.add({ source, target }[end]);
    }
    const ids = this.inside(group).map(({ id }) => id);
    if (end === "source") ids.reverse();
    const child = ids.find((id) => !passedThrough.has(id)) ?? ids[0] ?? group;
    return this.isFrame(child) ? this.outermostChild(child, end) : child;
  }
}

function asNode({ id, parent, title, padding = DEFAULT_PADDING }: Group): Node {
  return { id, parent, width: (title?.width ?? 0) + 2 * padding, height: (title?.height ?? 0) + 2 * padding };
}
