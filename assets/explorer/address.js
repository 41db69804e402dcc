// The selection in the address: `#node=NAME`, or `#from=NAME&to=NAME` with `&nth=2` for the second such
// edge. Names are used, so that an address still holds when the graph has grown.

/** @typedef {{node?: number, edge?: number}} Choice at most one is set */

/**
 * @param {import("./drawing.js").Drawing} drawing
 * @param {number} from
 * @param {number} to
 */
function edgesBetween({ ends }, from, to) {
  return ends.flatMap((pair, edge) => (pair[0] === from && pair[1] === to ? [edge] : []));
}

/**
 * @param {import("./drawing.js").Drawing} drawing
 * @param {Choice} choice
 * @param {boolean} transitive
 */
export function addressOf(drawing, { node, edge }, transitive) {
  const fields = new URLSearchParams();
  if (node !== undefined) fields.set("node", drawing.names[node]);
  if (edge !== undefined) {
    const [from, to] = drawing.ends[edge];
    fields.set("from", drawing.names[from]);
    fields.set("to", drawing.names[to]);
    const nth = edgesBetween(drawing, from, to).indexOf(edge) + 1;
    if (nth > 1) fields.set("nth", String(nth));
  }
  if (!transitive) fields.set("only", "direct");
  return fields.toString();
}

/**
 * What the graph does not have is not selected.
 * @param {import("./drawing.js").Drawing} drawing
 * @param {string} address
 * @returns {{choice: Choice, transitive: boolean}}
 */
export function readAddress(drawing, address) {
  const fields = new URLSearchParams(address);
  const [node, from, to] = ["node", "from", "to"].map((key) => drawing.names.findIndex((name) => name === fields.get(key)));
  const edge = edgesBetween(drawing, from, to)[Number(fields.get("nth") ?? 1) - 1];
  return { choice: node >= 0 ? { node } : { edge }, transitive: fields.get("only") !== "direct" };
}
