// What a node needs and what needs it. Nodes and edges are indices, and an edge leads from the node
// that needs to the one that is needed.

/**
 * What to light, each with the classes that say how.
 * @typedef {{nodes: Map<number, string>, edges: Map<number, string>}} Highlight
 */

/** @typedef {"needs" | "needed"} Direction */

/** @param {number[]} indices */
export function allDirect(indices) {
  return new Map(indices.map((index) => [index, "direct"]));
}

export class Network {
  /**
   * For each direction and node, the edges that lead on and the nodes they lead to.
   * @type {Record<Direction, {edge: number, node: number}[][]>}
   */
  steps;

  /**
   * @param {number} nodeCount
   * @param {[number, number][]} ends
   * @param {boolean} directed if not, every edge leads both ways in the direction "needs"
   */
  constructor(nodeCount, ends, directed) {
    const lists = () => Array.from({ length: nodeCount }, () => []);
    this.steps = { needs: lists(), needed: lists() };
    this.ends = ends;
    ends.forEach(([from, to], edge) => {
      this.steps.needs[from].push({ edge, node: to });
      if (directed || from !== to) this.steps[directed ? "needed" : "needs"][to].push({ edge, node: from });
    });
  }

  /**
   * The nodes that paths lead to from `start`, nearest first, each with its number of steps.
   * @param {number} start
   * @param {Direction} direction
   */
  reach(start, direction) {
    const distances = new Map([[start, 0]]);
    // A map's iterator also visits what is added on the way.
    for (const [near, steps] of distances) {
      for (const { node } of this.steps[direction][near]) if (!distances.has(node)) distances.set(node, steps + 1);
    }
    return distances;
  }

  /**
   * @param {number} start
   * @param {boolean} transitive
   * @returns {Highlight}
   */
  around(start, transitive) {
    /** @type {Highlight} */
    const lit = { nodes: new Map(), edges: new Map() };
    for (const direction of /** @type {Direction[]} */ (["needs", "needed"])) {
      for (const near of transitive ? this.reach(start, direction).keys() : [start]) {
        const classes = near === start ? `${direction} direct` : direction;
        for (const { edge, node } of this.steps[direction][near]) {
          lit.edges.set(edge, `${lit.edges.get(edge) ?? ""} ${classes}`);
          lit.nodes.set(node, `${lit.nodes.get(node) ?? ""} ${classes}`);
        }
      }
    }
    lit.nodes.set(start, "direct");
    return lit;
  }

  /**
   * These edges and their ends.
   * @param {number[]} edges
   * @returns {Highlight}
   */
  along(edges) {
    return { nodes: allDirect(edges.flatMap((edge) => this.ends[edge])), edges: allDirect(edges) };
  }
}
