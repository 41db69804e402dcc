// The gallery's page: enlarges drawings, lights a node's edges and shows the grid. A drawing is an
// image; what is lit or marked is made from the data beside the image when it is first needed.

import { Camera } from "../viewer/camera.js";
import { add, find, make } from "../viewer/dom.js";
import { Lights } from "../viewer/lights.js";
import { Network } from "../viewer/network.js";

/**
 * @typedef {object} Overlay
 * @property {string} viewBox
 * @property {string} transform
 * @property {number[][]} nodes centre x and y, width and height
 * @property {[number | null, number | null, string][]} edges tail, head and path data
 * @property {number[][]} leds
 * @property {number[][]} pds
 */

const DUMMY_SIZE = 10;

/**
 * Lines through the cells, along each axis on which the cells line up.
 * @param {number[][]} cells
 */
function gridLines(cells) {
  const [xs, ys] = [0, 1].map((axis) => [...new Set(cells.map((cell) => cell[axis]))].toSorted((a, b) => a - b));
  const spaced = (/** @type {number[]} */ all) => all.every((at, i) => i === 0 || at - all[i - 1] > DUMMY_SIZE);
  const columns = spaced(xs) ? xs.map((x) => `M${x} ${ys[0]}V${ys.at(-1)}`) : [];
  const rows = spaced(ys) ? ys.map((y) => `M${xs[0]} ${y}H${xs.at(-1)}`) : [];
  return [...columns, ...rows].join("");
}

/**
 * @param {Element} grid
 * @param {Overlay} data
 */
function drawGrid(grid, { nodes, leds, pds }) {
  add(grid, "path", { class: "lines", d: gridLines([...nodes, ...leds, ...pds]) });
  const half = DUMMY_SIZE / 2;
  for (const [cx, cy] of leds) add(grid, "circle", { class: "led", cx, cy, r: half });
  for (const [x, y] of pds) add(grid, "rect", { class: "pd", x: x - half, y: y - half, width: DUMMY_SIZE, height: DUMMY_SIZE });
}

/**
 * Lays the grid and the lights over an image. Pointing at a node lights its edges.
 * @param {Element} holder
 * @param {Overlay} data
 * @param {boolean} selectable whether a click lights all that a node needs and all that needs it
 */
function addOverlay(holder, data, selectable) {
  const boxes = data.nodes.map(([x, y, width, height]) => new DOMRect(x - width / 2, y - height / 2, width, height));
  // An end that is not drawn is a node without a box, past the others.
  let nodeCount = boxes.length;
  const ends = data.edges.map(([tail, head]) => /** @type {[number, number]} */ ([tail ?? nodeCount++, head ?? nodeCount++]));
  const network = new Network(nodeCount, ends, true);
  const lights = new Lights(holder, {
    ...data,
    nodeBox: (node) => boxes[node],
    drawEdge: (edge, parent) => add(parent, "path", { d: data.edges[edge][2], fill: "none" }),
  });
  drawGrid(add(lights.layer, "g", { class: "grid" }), data);

  /** @type {import("../viewer/network.js").Highlight | undefined} */
  let kept;
  const showKept = () => (kept ? lights.show(kept, true) : lights.clear());
  /** @type {Element[]} */
  const targets = boxes.map(({ x, y, width, height }, node) => {
    const target = add(lights.layer, "rect", { class: "target", x, y, width, height });
    target.addEventListener("mouseenter", () => lights.show(network.around(node, false), true));
    target.addEventListener("mouseleave", showKept);
    return target;
  });
  if (selectable) {
    holder.parentElement?.addEventListener("click", ({ target }) => {
      const node = targets.findIndex((other) => other === target);
      kept = node < 0 ? undefined : network.around(node, true);
      showKept();
    });
  }
  return lights;
}

/**
 * @param {Element} drawing
 * @returns {Overlay}
 */
function dataOf(drawing) {
  return JSON.parse(find(HTMLScriptElement, "script", drawing).text);
}

/** @param {Element} drawing */
function prepare(drawing) {
  if (!drawing.querySelector("svg")) addOverlay(drawing, dataOf(drawing), false);
}

const drawings = [...document.querySelectorAll(".card .drawing")];
const dialog = find(HTMLDialogElement, "dialog");
let enlarged = 0;
/** @type {Camera | undefined} */
let camera;

/** @param {number} index */
function enlarge(index) {
  enlarged = (index + drawings.length) % drawings.length;
  const original = drawings[enlarged];
  const { src, alt } = find(HTMLImageElement, "img", original);
  const sheet = make("div", { className: "sheet" }, make("img", { src, alt }));
  const stage = make("div", { className: "stage" }, sheet);
  find(HTMLElement, ".stage").replaceWith(stage);
  find(HTMLElement, "#enlarged-title").textContent = alt;
  const figures = find(HTMLElement, "dl", original.parentElement ?? original).cloneNode(true);
  find(HTMLElement, "#enlarged-figures").replaceChildren(...figures.childNodes);
  if (!dialog.open) dialog.showModal();
  camera = new Camera(stage, sheet, addOverlay(sheet, dataOf(original), true));
}

const gridSwitch = find(HTMLInputElement, "#grid");

function applyGridSwitch() {
  if (gridSwitch.checked) drawings.forEach(prepare);
  document.body.classList.toggle("with-grid", gridSwitch.checked);
}

drawings.forEach((drawing, index) => {
  drawing.addEventListener("pointerenter", () => prepare(drawing));
  drawing.addEventListener("click", (event) => {
    // With a modifier the link opens the file as usual.
    if (event instanceof MouseEvent && (event.ctrlKey || event.metaKey || event.shiftKey)) return;
    event.preventDefault();
    enlarge(index);
  });
});
const buttons = {
  previous: () => enlarge(enlarged - 1),
  next: () => enlarge(enlarged + 1),
  "zoom-in": () => camera?.step(1),
  "zoom-out": () => camera?.step(-1),
  fit: () => camera?.fit(),
  close: () => dialog.close(),
};
for (const [id, action] of Object.entries(buttons)) find(HTMLButtonElement, `#${id}`).addEventListener("click", action);
document.addEventListener("keydown", (event) => {
  if (!dialog.open) return;
  if (camera?.fitted && event.key === "ArrowLeft") buttons.previous();
  else if (camera?.fitted && event.key === "ArrowRight") buttons.next();
  else camera?.press(event);
});
gridSwitch.addEventListener("change", applyGridSwitch);
// A browser may restore the switch on reload.
window.addEventListener("pageshow", applyGridSwitch);
