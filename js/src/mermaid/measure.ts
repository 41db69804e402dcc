// Has Mermaid draw the nodes and labels of a diagram, and measures them and the titles of its groups.

import type { InternalHelpers, MermaidConfig, SVGGroup } from "mermaid";
import type { Box, Point, Size } from "../graph/types.js";
import type { Diagram, Labels, Layers, Measured, MermaidEdge, MermaidNode, Piece, Shape } from "./model.js";
import { trace } from "./outline.js";

/** No title wraps in a frame this wide. */
const WIDE = 1e4;

export async function measure(diagram: Diagram, layers: Layers, helpers: InternalHelpers, config: MermaidConfig): Promise<Measured> {
  const measured: Measured = { shapes: [], titles: [], labels: [] };
  for (const node of diagram.nodes) measured.shapes.push(await shape(node, layers.nodes, helpers, config));
  for (const group of diagram.groups) measured.titles.push(await title(group, layers.clusters, helpers));
  for (const edge of diagram.edges) measured.labels.push(await labels(edge, layers.edgeLabels, helpers));
  return measured;
}

/** What `insert` adds to a layer. */
export async function added(layer: SVGGroup, insert: () => Promise<unknown>): Promise<SVGGraphicsElement[]> {
  const last = layer.node()?.lastElementChild;
  await insert();
  const elements: SVGGraphicsElement[] = [];
  for (let next = last ? last.nextElementSibling : layer.node()?.firstElementChild; next; next = next.nextElementSibling) {
    elements.push(next as SVGGraphicsElement);
  }
  return elements;
}

function piece(element: SVGGraphicsElement, { x, y, width, height }: Box): Piece {
  const moveTo = (centre: Point): void => {
    element.setAttribute("transform", `translate(${centre.x - x}, ${centre.y - y})`);
  };
  return { width, height, moveTo };
}

function centred({ x, y, width, height }: DOMRect): Box {
  return { x: x + width / 2, y: y + height / 2, width, height };
}

async function shape(node: MermaidNode, layer: SVGGroup, helpers: InternalHelpers, config: MermaidConfig): Promise<Shape> {
  const inserted = await helpers.insertNode(layer, node as never, { config, dir: node.dir });
  const element = inserted.node() as SVGGraphicsElement;
  const box = centred(element.getBBox());
  // `intersect` reads the node's place.
  Object.assign(node, { x: 0, y: 0 });
  const outline = node.intersect ? trace((towards) => node.intersect?.(towards) as Point, box) : [];
  return { ...piece(element, box), outline: outline.map(({ x, y }) => ({ x: x - box.x, y: y - box.y })) };
}

/** The box of the text in a label, which the element that holds it may exceed or fall short of. */
function textBox(label: SVGGraphicsElement): Box {
  const html = label.querySelector("foreignObject > *");
  const toLabel = label.getScreenCTM()?.inverse();
  if (!html || !toLabel) return centred(label.getBBox());
  const { left, top, right, bottom } = html.getBoundingClientRect();
  const [from, to] = [new DOMPoint(left, top).matrixTransform(toLabel), new DOMPoint(right, bottom).matrixTransform(toLabel)];
  return centred(new DOMRect(from.x, from.y, to.x - from.x, to.y - from.y));
}

async function title(group: MermaidNode, layer: SVGGroup, helpers: InternalHelpers): Promise<Size | undefined> {
  const trial = { ...group, x: 0, y: 0, width: WIDE, height: WIDE };
  const elements = await added(layer, () => helpers.insertCluster(layer, trial as never));
  const label = elements[0]?.querySelector<SVGGraphicsElement>(".cluster-label");
  const box = label && textBox(label);
  for (const element of elements) element.remove();
  return box?.width ? { width: box.width, height: box.height } : undefined;
}

async function labels(edge: MermaidEdge, layer: SVGGroup, helpers: InternalHelpers): Promise<Labels> {
  if (!edge.label && !edge.startLabelRight && !edge.endLabelLeft) return {};
  const elements = await added(layer, () => helpers.insertEdgeLabel(layer, edge));
  // Mermaid 11 guesses the size of multiplicities, and would crop them.
  for (const end of elements.slice(1)) end.querySelector("foreignObject")?.setAttribute("overflow", "visible");
  const [middle, ...ends] = elements.map((element) => piece(element, textBox(element)));
  return {
    label: edge.label ? middle : undefined,
    sourceLabel: edge.startLabelRight ? ends[0] : undefined,
    targetLabel: edge.endLabelLeft ? ends.at(-1) : undefined,
  };
}
