// Enlarges drawings, lights a node's edges and shows the grid. A drawing is an image; what is lit
// or marked is an SVG laid over it, made from the data beside the image when it is first needed.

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
 * @param {string} selector
 * @param {ParentNode} within
 */
function find(selector, within = document) {
  const found = within.querySelector(selector);
  if (!(found instanceof HTMLElement)) throw new Error(`the page has no ${selector}`);
  return found;
}

/**
 * @param {Element} parent
 * @param {string} name
 * @param {Record<string, string | number>} attributes
 */
function add(parent, name, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  return parent.appendChild(element);
}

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

/** @param {Element} drawing */
function addOverlay(drawing) {
  if (drawing.querySelector("svg")) return;
  /** @type {Overlay} */
  const data = JSON.parse(find("script", drawing).textContent ?? "");
  const svg = add(drawing, "svg", { viewBox: data.viewBox, "aria-hidden": "true" });
  const veil = add(svg, "rect", { class: "veil", width: "100%", height: "100%", visibility: "hidden" });
  const layer = add(svg, "g", { transform: data.transform });
  drawGrid(add(layer, "g", { class: "grid" }), data);
  const lights = add(layer, "g", {});
  data.nodes.forEach(([x, y, width, height], node) => {
    const target = add(layer, "rect", { class: "target", x: x - width / 2, y: y - height / 2, width, height, rx: 4 });
    target.addEventListener("mouseenter", () => {
      veil.setAttribute("visibility", "visible");
      for (const [tail, head, d] of data.edges) {
        if (tail === node || head === node) add(lights, "path", { class: "lit", d });
      }
    });
    target.addEventListener("mouseleave", () => {
      veil.setAttribute("visibility", "hidden");
      lights.replaceChildren();
    });
  });
}

const drawings = [...document.querySelectorAll(".card .drawing")];
const dialog = /** @type {HTMLDialogElement} */ (find("dialog"));
const zoom = find("#zoom");
let enlarged = 0;

/** @param {number} index */
function enlarge(index) {
  enlarged = (index + drawings.length) % drawings.length;
  const original = drawings[enlarged];
  const image = /** @type {HTMLImageElement} */ (find("img", original).cloneNode());
  image.loading = "eager";
  const copy = document.createElement("div");
  copy.className = "drawing";
  copy.append(image, find("script", original).cloneNode(true));
  addOverlay(copy);
  find("#stage").replaceChildren(copy);
  find("#enlarged-title").textContent = image.alt;
  find("#enlarged-figures").replaceChildren(...find("dl", original.parentElement ?? original).cloneNode(true).childNodes);
  zoom.ariaPressed = "false";
  if (!dialog.open) dialog.showModal();
}

function toggleZoom() {
  const zoomed = zoom.ariaPressed !== "true";
  zoom.ariaPressed = String(zoomed);
  const stage = find("#stage");
  const image = /** @type {HTMLImageElement} */ (find("img", stage));
  const fitted = Math.min(stage.clientWidth / image.naturalWidth, stage.clientHeight / image.naturalHeight);
  const scale = zoomed ? Math.max(0.75, 2 * fitted) : 0;
  Object.assign(find(".drawing", stage).style, { width: `${image.naturalWidth * scale}px`, height: `${image.naturalHeight * scale}px` });
  stage.scrollTo((stage.scrollWidth - stage.clientWidth) / 2, (stage.scrollHeight - stage.clientHeight) / 2);
}

const gridSwitch = /** @type {HTMLInputElement} */ (find("#grid"));

function applyGridSwitch() {
  if (gridSwitch.checked) drawings.forEach(addOverlay);
  document.body.classList.toggle("with-grid", gridSwitch.checked);
}

drawings.forEach((drawing, index) => {
  drawing.addEventListener("pointerenter", () => addOverlay(drawing));
  drawing.addEventListener("click", (event) => {
    // With a modifier the link opens the file as usual.
    if (event instanceof MouseEvent && (event.ctrlKey || event.metaKey || event.shiftKey)) return;
    event.preventDefault();
    enlarge(index);
  });
});
find("#previous").addEventListener("click", () => enlarge(enlarged - 1));
find("#next").addEventListener("click", () => enlarge(enlarged + 1));
find("#close").addEventListener("click", () => dialog.close());
zoom.addEventListener("click", toggleZoom);
dialog.addEventListener("keydown", ({ key }) => {
  if (zoom.ariaPressed === "true") return;
  if (key === "ArrowLeft") enlarge(enlarged - 1);
  if (key === "ArrowRight") enlarge(enlarged + 1);
});
gridSwitch.addEventListener("change", applyGridSwitch);
// A browser may restore the switch on reload.
window.addEventListener("pageshow", applyGridSwitch);
