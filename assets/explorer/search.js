// Finds nodes by name or label, whatever the case and the accents.

import { make } from "../viewer/dom.js";

const MOST_LISTED = 100;

/** @param {string} text */
function folded(text) {
  return text.normalize("NFKD").replaceAll(/\p{Diacritic}(?<=\p{Mark})/gu, "").toLowerCase();
}

export class Search {
  /** @type {string[][] | undefined} */
  #texts;
  /** @type {number[]} */
  #found = [];
  #current = 0;
  #field;
  #results;
  #drawing;
  #panel;
  #actions;

  /**
   * @param {HTMLInputElement} field
   * @param {HTMLElement} results
   * @param {import("./drawing.js").Drawing} drawing
   * @param {import("./panel.js").Panel} panel
   * @param {{go: (choice: {node: number}) => void, mark: (nodes: number[]) => void}} actions
   */
  constructor(field, results, drawing, panel, actions) {
    this.#field = field;
    this.#results = results;
    this.#drawing = drawing;
    this.#panel = panel;
    this.#actions = actions;
    field.addEventListener("input", () => this.#update());
    field.addEventListener("keydown", (event) => this.#press(event));
  }

  /** The nodes that match what is typed. */
  get found() {
    return this.#found;
  }

  clear() {
    this.#field.value = "";
    this.#update();
  }

  /**
   * Whole matches come first, then those at the start, then the shorter texts.
   * @param {string} wanted
   */
  #matches(wanted) {
    const { names, titles, nodes } = this.#drawing;
    this.#texts ??= names.map((name, node) => (nodes[node] ? [name, titles[node]].map(folded) : []));
    const rank = (/** @type {string} */ text) => (text.startsWith(wanted) ? 0 : 1e9) + text.length;
    const ranks = this.#texts.map((texts) => Math.min(...texts.filter((text) => text.includes(wanted)).map(rank)));
    return [...ranks.keys()].filter((node) => ranks[node] < Infinity).toSorted((a, b) => ranks[a] - ranks[b]);
  }

  #update() {
    const wanted = folded(this.#field.value.trim());
    this.#found = wanted ? this.#matches(wanted) : [];
    this.#results.hidden = !wanted;
    this.#list(0);
    this.#actions.mark(this.#found);
  }

  /** @param {number} current */
  #list(current) {
    const listed = this.#found.slice(0, MOST_LISTED);
    this.#current = (current + listed.length) % Math.max(listed.length, 1);
    const count = `${this.#found.length} found${this.#found.length > listed.length ? `, ${listed.length} listed` : ""}`;
    const list = this.#panel.listOfNodes(listed, listed[this.#current]);
    this.#results.replaceChildren(make("p", { role: "status" }, count), list);
    list.children[this.#current]?.scrollIntoView({ block: "nearest" });
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (event.isComposing) return;
    if (event.key === "ArrowDown") this.#list(this.#current + 1);
    else if (event.key === "ArrowUp") this.#list(this.#current - 1);
    else if (event.key === "Enter" && this.#found.length > 0) this.#actions.go({ node: this.#found[this.#current] });
    else return;
    event.preventDefault();
  }
}
