// The lists beside the drawing. Pointing at a row previews it, and a click goes there.

import { make } from "../viewer/dom.js";
import { linkOf, textOf } from "./drawing.js";

/** @typedef {import("./address.js").Choice} Choice */

const LONGEST_TITLE = 100;

export class Panel {
  #drawing;
  #network;
  #actions;

  /**
   * @param {import("./drawing.js").Drawing} drawing
   * @param {import("../viewer/network.js").Network} network
   * @param {{go: (choice: Choice, trunk?: number[]) => void, preview: (choice: Choice) => void}} actions
   */
  constructor(drawing, network, actions) {
    this.#drawing = drawing;
    this.#network = network;
    this.#actions = actions;
  }

  /** @param {number} node */
  aboutNode(node) {
    const { names, titles, nodes, directed } = this.#drawing;
    const name = names[node] === titles[node] ? [] : [make("p", {}, names[node])];
    const lists = directed
      ? [...this.#neighbours(node, "needs", "Needs"), ...this.#neighbours(node, "needed", "Needed by")]
      : this.#neighbours(node, "needs", "Joined to");
    return [make("h2", {}, this.#title(node)), ...name, ...notesOn(nodes[node]), ...lists];
  }

  /**
   * @param {number} edge
   * @param {number[]} trunk the edges that run together with it where it was clicked
   */
  aboutEdge(edge, trunk) {
    const group = this.#drawing.edges[edge];
    /** @type {HTMLElement[]} */
    const parts = [make("h2", {}, this.#edgeTitle(edge)), make("p", {}, textOf(group)), ...notesOn(group)];
    parts.push(make("h3", {}, "Ends"), this.listOfNodes(this.#drawing.ends[edge]));
    if (trunk.length < 2) return parts;
    const row = (/** @type {number} */ other) =>
      this.#row({ edge: other }, other === edge, this.#button({ edge: other }, this.#edgeTitle(other), trunk));
    return [...parts, make("h3", {}, `${trunk.length} edges run here`), listOf(trunk.map(row))];
  }

  /**
   * @param {number[]} nodes
   * @param {number} [current]
   */
  listOfNodes(nodes, current) {
    return listOf(nodes.map((node) => this.#row({ node }, node === current, this.#button({ node }, this.#title(node)))));
  }

  /**
   * @param {number} start
   * @param {import("../viewer/network.js").Direction} direction
   * @param {string} heading
   */
  #neighbours(start, direction, heading) {
    const reached = [...this.#network.reach(start, direction)].filter(([node]) => this.#drawing.nodes[node]);
    const direct = reached.filter(([, steps]) => steps === 1).length;
    const indirect = reached.filter(([, steps]) => steps > 1).map(([node]) => node);
    const { titles } = this.#drawing;
    const steps = this.#network.steps[direction][start].toSorted((a, b) => titles[a.node].localeCompare(titles[b.node]));
    const rows = steps.map(({ edge, node }) => {
      const follow = this.#button({ edge }, "edge");
      follow.ariaLabel = `Follow ${this.#edgeTitle(edge)}`;
      return this.#row({ edge }, false, this.#button({ node }, this.#title(node)), follow);
    });
    const counts = `${heading} ${direct} directly, ${direct + indirect.length} in all`;
    /** @type {HTMLElement[]} */
    const parts = [make("h3", { className: direction }, counts), listOf(rows)];
    if (indirect.length === 0) return parts;
    const more = make("details", {}, make("summary", {}, `${indirect.length} through others`));
    more.addEventListener("toggle", () => more.append(this.listOfNodes(indirect)), { once: true });
    return [...parts, more];
  }

  /**
   * @param {Choice} previewed
   * @param {boolean} current
   * @param {HTMLElement[]} buttons
   */
  #row(previewed, current, ...buttons) {
    const row = make("li", { ariaCurrent: String(current) }, ...buttons);
    for (const type of ["pointerenter", "focusin"]) row.addEventListener(type, () => this.#actions.preview(previewed));
    for (const type of ["pointerleave", "focusout"]) row.addEventListener(type, () => this.#actions.preview({}));
    return row;
  }

  /**
   * @param {Choice} choice
   * @param {string} text
   * @param {number[]} [trunk]
   */
  #button(choice, text, trunk) {
    return make("button", { type: "button", onclick: () => this.#actions.go(choice, trunk) }, text);
  }

  /** @param {number} node */
  #title(node) {
    const letters = [...this.#drawing.titles[node]];
    return letters.slice(0, LONGEST_TITLE).join("") + (letters.length > LONGEST_TITLE ? "…" : "");
  }

  /** @param {number} edge */
  #edgeTitle(edge) {
    return this.#drawing.ends[edge].map((node) => this.#title(node)).join(this.#drawing.directed ? " → " : " — ");
  }
}

/** @param {HTMLElement[]} rows */
function listOf(rows) {
  const list = make("ul", {});
  for (const row of rows) list.append(row);
  return list;
}

/**
 * The tooltip and the link, which a finger cannot point at.
 * @param {SVGGElement | undefined} group
 */
function notesOn(group) {
  const { address, tooltip, target } = linkOf(group);
  const notes = tooltip && tooltip !== textOf(group) ? [make("p", {}, tooltip)] : [];
  return address ? [...notes, make("p", {}, make("a", { href: address, target }, address))] : notes;
}
