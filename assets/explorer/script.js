// The page of `-Thtml`: holds the selection, and ties the drawing, the lists and the address to it.

import { Camera } from "../viewer/camera.js";
import { find } from "../viewer/dom.js";
import { Lights } from "../viewer/lights.js";
import { Network, allDirect } from "../viewer/network.js";
import { addressOf, readAddress } from "./address.js";
import { Drawing } from "./drawing.js";
import { Panel } from "./panel.js";
import { Search } from "./search.js";

/** How many pixels beside an edge a mouse and a finger still hit it. */
const MOUSE_REACH = 4;
const FINGER_REACH = 12;

const stage = find(HTMLElement, "div.stage");
const sheet = find(HTMLElement, "div.sheet");
const details = find(HTMLElement, "section.selection");
const field = find(HTMLInputElement, "input[type=search]");
const transitive = find(HTMLInputElement, "input[name=transitive]");
const control = (/** @type {string} */ name) => find(HTMLButtonElement, `button[name=${name}]`);

const drawing = new Drawing(find(SVGSVGElement, "svg", sheet), JSON.parse(find(HTMLScriptElement, "script").text));
const network = new Network(drawing.names.length, drawing.ends, drawing.directed);
const lights = new Lights(sheet, drawing);
const previewLights = new Lights(sheet, drawing);
const camera = new Camera(stage, sheet, lights);
const panel = new Panel(drawing, network, { go, preview });
const search = new Search(field, find(HTMLElement, "section.results"), drawing, panel, { go, mark: relight });

/** @type {import("./address.js").Choice} */
let selected = {};
/** @type {import("../viewer/network.js").Highlight | undefined} */
let lit;
let previewed = "";

/**
 * @param {import("./address.js").Choice} choice
 * @param {boolean} far whether a node's indirect neighbours count
 */
function highlightOf({ node, edge }, far) {
  if (node !== undefined) return network.around(node, far);
  return edge === undefined ? undefined : network.along([edge]);
}

/** While a search has matches they are lit, and otherwise the selection is. */
function relight() {
  const matches = { nodes: allDirect(search.found), edges: allDirect([]) };
  lit = matches.nodes.size > 0 ? matches : highlightOf(selected, transitive.checked);
  if (lit) lights.show(lit, true);
  else lights.clear();
  control("frame").disabled = !lit;
}

/**
 * @param {string} key tells one highlight from another
 * @param {() => import("../viewer/network.js").Highlight | undefined} highlight
 */
function showPreview(key, highlight) {
  if (key === previewed) return;
  previewed = key;
  const shown = highlight();
  if (shown) previewLights.show(shown, false);
  else previewLights.clear();
}

/** @param {import("./address.js").Choice} choice */
function preview(choice) {
  showPreview(JSON.stringify(choice), () => highlightOf(choice, false));
}

/**
 * @param {import("./address.js").Choice} choice
 * @param {number[]} trunk
 */
function show(choice, trunk = []) {
  const { node, edge } = (selected = choice);
  const aboutEdge = () => (edge === undefined ? [] : panel.aboutEdge(edge, trunk));
  // The focus would be lost with the list that holds it.
  if (document.activeElement?.closest("aside")) stage.focus();
  details.replaceChildren(...(node === undefined ? aboutEdge() : panel.aboutNode(node)));
  details.hidden = !details.hasChildNodes();
  details.scrollTop = 0;
  preview({});
  search.clear();
}

/**
 * @param {import("./address.js").Choice} choice
 * @param {number[]} [trunk]
 */
function select(choice, trunk) {
  show(choice, trunk);
  recordAddress();
}

function recordAddress() {
  const address = addressOf(drawing, selected, transitive.checked);
  if (address !== location.hash.slice(1)) location.hash = address;
}

function frameLit() {
  const nodes = [...(lit?.nodes.keys() ?? [])].flatMap((node) => drawing.nodeBox(node) ?? []);
  const edges = [...(lit?.edges.keys() ?? [])].flatMap((edge) => drawing.edgeBox(edge) ?? []);
  camera.frame([...nodes, ...edges]);
}

/** A node is shown at life size, and an edge from end to end. */
function frameSelected() {
  const box = selected.node === undefined ? undefined : drawing.nodeBox(selected.node);
  if (box) camera.frame([box]);
  else if (lit) frameLit();
}

/**
 * @param {import("./address.js").Choice} choice
 * @param {number[]} [trunk]
 */
function go(choice, trunk) {
  select(choice, trunk);
  frameSelected();
}

function followAddress() {
  const address = location.hash.slice(1);
  if (address === addressOf(drawing, selected, transitive.checked)) return;
  const read = readAddress(drawing, address);
  transitive.checked = read.transitive;
  show(read.choice);
  frameSelected();
}

/**
 * The edges under a pointer. Where a node is selected, its lit ones come first.
 * @param {MouseEvent} event
 */
function edgesUnder(event) {
  const reach = event instanceof PointerEvent && event.pointerType === "touch" ? FINGER_REACH : MOUSE_REACH;
  const edges = drawing.edgesAt(camera.pointAt(event), reach * camera.pixel, event.target);
  const rank = (/** @type {number} */ edge) => {
    const classes = selected.node === undefined ? undefined : lit?.edges.get(edge);
    return classes === undefined ? 2 : Number(!classes.includes("direct"));
  };
  return edges.toSorted((a, b) => rank(a) - rank(b));
}

stage.addEventListener("click", (event) => {
  // These follow a link as usual, and so does a click on what is selected already.
  const byKey = event.detail === 0 && event.target instanceof SVGAElement;
  if (event.ctrlKey || event.metaKey || event.shiftKey || byKey) return;
  const node = drawing.nodeAt(event.target);
  const trunk = node === undefined ? edgesUnder(event) : [];
  // Each click on a trunk takes its next edge.
  const edge = trunk[(trunk.indexOf(selected.edge ?? -1) + 1) % trunk.length];
  if (node === selected.node && edge === selected.edge) return;
  event.preventDefault();
  select({ node, edge }, trunk);
});

stage.addEventListener("pointermove", (event) => {
  if (event.buttons !== 0) return;
  const node = drawing.nodeAt(event.target);
  const edges = node === undefined ? edgesUnder(event) : [];
  stage.classList.toggle("pointing", node !== undefined || edges.length > 0);
  if (edges.length > 0 && !edges.includes(selected.edge ?? -1)) showPreview(edges.join(), () => network.along(edges));
  else preview(node === selected.node ? {} : { node });
});
stage.addEventListener("pointerleave", () => preview({}));

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    if (field.value) search.clear();
    else select({});
  }
  if (event.target === field || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "/") {
    event.preventDefault();
    field.focus();
  } else if (event.key.toLowerCase() === "f") frameLit();
  else camera.press(event);
});

control("in").addEventListener("click", () => camera.step(1));
control("out").addEventListener("click", () => camera.step(-1));
control("fit").addEventListener("click", () => camera.fit());
control("frame").addEventListener("click", frameLit);
transitive.addEventListener("change", () => {
  relight();
  recordAddress();
});
window.addEventListener("hashchange", followAddress);

if (drawing.background && CSS.supports("color", drawing.background)) stage.style.setProperty("--paper", drawing.background);
followAddress();
