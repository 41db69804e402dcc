// Joins the page's list of nodes and edges to the elements of its SVG, and finds what lies at a point.

import { find } from "../viewer/dom.js";

/**
 * What `src/render/html.rs` writes. An id is null for something that is not drawn.
 * @typedef {object} GraphData
 * @property {boolean} directed
 * @property {[string, string | null][]} nodes name and id
 * @property {[number, number, string | null][]} edges the ends in the arrow's direction, and id
 */

const XLINK = "http://www.w3.org/1999/xlink";

export class Drawing {
  /** @type {Map<SVGGElement, DOMRect>} */
  #boxes = new Map();
  /** @type {Map<SVGGElement, Path2D>} */
  #lines = new Map();
  #pen = document.createElement("canvas").getContext("2d");

  /**
   * @param {SVGSVGElement} svg
   * @param {GraphData} data
   */
  constructor(svg, { directed, nodes, edges }) {
    const graph = find(SVGGElement, "g", svg);
    this.viewBox = svg.getAttribute("viewBox") ?? "";
    this.transform = graph.getAttribute("transform") ?? "";
    this.background = graph.querySelector(":scope > polygon, :scope > g:not([class]) polygon")?.getAttribute("fill");
    this.directed = directed;
    this.names = nodes.map(([name]) => name);
    this.nodes = groupsOf(graph, "node", nodes.map(([, id]) => id));
    /** What a reader sees in each node. Many programs use numbers as names. */
    this.titles = this.nodes.map((group, node) => textOf(group) || this.names[node]);
    this.ends = edges.map(([from, to]) => /** @type {[number, number]} */ ([from, to]));
    const own = groupsOf(graph, "edge", edges.map(([, , id]) => id));
    // An edge that `concentrate` has merged is drawn by another between the same nodes.
    const pair = (/** @type {number} */ edge) => this.ends[edge].toSorted().join();
    const drawn = new Map(own.flatMap((group, edge) => (group ? [[pair(edge), group]] : [])));
    this.edges = own.map((group, edge) => group ?? drawn.get(pair(edge)));
  }

  /** @param {number} node */
  nodeBox(node) {
    return this.#box(this.nodes[node]);
  }

  /** @param {number} edge */
  edgeBox(edge) {
    return this.#box(this.edges[edge]);
  }

  /**
   * @param {number} edge
   * @param {SVGGElement} parent
   */
  drawEdge(edge, parent) {
    const marks = this.edges[edge]?.querySelectorAll("path, polyline, polygon, ellipse, text") ?? [];
    // What is filled under a text is a label's background, and would hide the text when lit.
    const isLine = (/** @type {Element} */ mark) => mark.getAttribute("stroke") !== "none" || mark === marks[0];
    for (const mark of marks) if (isLine(mark)) parent.append(mark.cloneNode(true));
  }

  /**
   * The node that holds this element.
   * @param {EventTarget | null} target
   */
  nodeAt(target) {
    const group = groupAround(target, "node");
    return group && this.nodes.indexOf(group);
  }

  /**
   * The edges that pass within `reach` of a point, or else those that hold this element, as a label.
   * @param {DOMPoint} point
   * @param {number} reach
   * @param {EventTarget | null} target
   */
  edgesAt({ x, y }, reach, target) {
    const pen = this.#pen;
    if (pen) pen.lineWidth = 2 * reach;
    const passes = (/** @type {SVGGElement | undefined} */ group) => {
      const box = this.#box(group);
      if (!group || !box || x < box.left - reach || x > box.right + reach) return false;
      return y >= box.top - reach && y <= box.bottom + reach && pen?.isPointInStroke(this.#line(group), x, y);
    };
    const near = this.edges.flatMap((group, edge) => (passes(group) ? [edge] : []));
    const holder = groupAround(target, "edge");
    return near.length > 0 || !holder ? near : [this.edges.indexOf(holder)];
  }

  /** @param {SVGGElement | undefined} group */
  #box(group) {
    if (group && !this.#boxes.has(group)) this.#boxes.set(group, DOMRect.fromRect(group.getBBox()));
    return group && this.#boxes.get(group);
  }

  /** @param {SVGGElement} group */
  #line(group) {
    const data = () => [...group.querySelectorAll("path, polyline, polygon")].map(pathData).join("");
    const line = this.#lines.get(group) ?? new Path2D(data());
    this.#lines.set(group, line);
    return line;
  }
}

/** @param {Element} figure */
function pathData(figure) {
  return figure.getAttribute("d") ?? `M${figure.getAttribute("points")}`;
}

/**
 * The group of each id. A graph may use an id twice; those groups come in the order of the list.
 * @param {SVGGElement} graph
 * @param {string} kind
 * @param {(string | null)[]} ids
 */
function groupsOf(graph, kind, ids) {
  /** @type {Map<string | null, SVGGElement[]>} */
  const byId = new Map();
  for (const group of [...graph.querySelectorAll("g")].toReversed()) {
    if (group.classList[0] !== kind) continue;
    if (!byId.has(group.id)) byId.set(group.id, []);
    byId.get(group.id)?.push(group);
  }
  return ids.map((id) => byId.get(id)?.pop());
}

/**
 * @param {EventTarget | null} target
 * @param {string} kind
 */
function groupAround(target, kind) {
  const group = target instanceof Element ? target.closest(`g[class^="${kind}"]`) : null;
  return group instanceof SVGGElement ? group : undefined;
}

/** @param {SVGGElement | undefined} group */
export function textOf(group) {
  return [...(group?.querySelectorAll("text") ?? [])].map((text) => text.textContent).join(" ").trim();
}

/**
 * The first link and tooltip in a group.
 * @param {SVGGElement | undefined} group
 */
export function linkOf(group) {
  const anchor = group?.querySelector("a");
  return {
    address: anchor?.getAttributeNS(XLINK, "href"),
    tooltip: anchor?.getAttributeNS(XLINK, "title"),
    target: anchor?.getAttribute("target") ?? "",
  };
}
