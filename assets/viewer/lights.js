// An SVG laid over a drawing, which lights some nodes and edges and can veil the rest. The drawing
// itself is never changed, so it may be an image, and the browser need not draw it again.

import { add } from "./dom.js";

/**
 * A drawing's geometry. Boxes are in the coordinates that `transform` applies to.
 * @typedef {object} Scene
 * @property {string} viewBox
 * @property {string} transform
 * @property {(node: number) => DOMRect | undefined} nodeBox
 * @property {(edge: number, parent: SVGGElement) => void} drawEdge
 */

const RING_GAP = 3;
/** Farther than any drawing reaches. */
const FAR = 1e7;

export class Lights {
  #scene;
  #lit;

  /**
   * @param {Element} parent
   * @param {Scene} scene
   */
  constructor(parent, scene) {
    const svg = add(parent, "svg", { class: "lights", viewBox: scene.viewBox, "aria-hidden": "true" });
    /** The group in the drawing's coordinates. */
    this.layer = add(svg, "g", { transform: scene.transform });
    this.size = svg.viewBox.baseVal;
    this.matrix = DOMMatrix.fromMatrix(this.layer.transform.baseVal.consolidate()?.matrix);
    this.#scene = scene;
    this.#lit = add(this.layer, "g", {});
  }

  clear() {
    this.#lit.replaceChildren();
  }

  /**
   * @param {import("./network.js").Highlight} highlight
   * @param {boolean} veiled whether all else fades
   */
  show({ nodes, edges }, veiled) {
    this.clear();
    const veil = veiled ? add(this.#lit, "path", { class: "veil" }) : undefined;
    // Direct edges come last, so that in a shared trunk they lie on top.
    for (const direct of [false, true]) {
      for (const [edge, classes] of edges) {
        if (classes.includes("direct") !== direct) continue;
        this.#scene.drawEdge(edge, add(this.#lit, "g", { class: `lit ${classes}` }));
      }
    }
    let holes = "";
    for (const [node, classes] of nodes) {
      const box = this.#scene.nodeBox(node);
      if (!box) continue;
      const [x, y, width, height] = [box.x - RING_GAP, box.y - RING_GAP, box.width + 2 * RING_GAP, box.height + 2 * RING_GAP];
      add(this.#lit, "rect", { class: `ring ${classes}`, x, y, width, height, rx: 2 * RING_GAP });
      holes += `M${x} ${y}h${width}v${height}h${-width}z`;
    }
    veil?.setAttribute("d", `M${-FAR} ${-FAR}H${FAR}V${FAR}H${-FAR}z${holes}`);
  }
}
