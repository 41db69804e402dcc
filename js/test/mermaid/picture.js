// Runs in the page, after Mermaid and the loader: draws a diagram, and reads the picture back from the SVG alone.

let parsed;

// What must be in the picture is what Mermaid hands to the loader.
mermaid.registerLayoutLoaders(mlvoMermaid.layouts.map((layout) => ({
  ...layout,
  loader: async () => ({
    async render(data, ...rest) {
      parsed = { nodes: data.nodes.map((node) => ({ ...node, isGroup: node.isGroup && node.shape !== "note" })), edges: data.edges.map((edge) => ({ ...edge })) };
      await (await layout.loader()).render(data, ...rest);
    },
  }),
})));

const GEOMETRY = "path, rect, circle, ellipse, polygon, line";
/** How far the end of an edge may be from the line that is drawn around its node. */
const REACH = 3;
const PROBE = ["stroke: red", `stroke-width: ${2 * REACH}px`, "stroke-dasharray: none", "stroke-linecap: round"];
/** Chromium's hit test can miss a point that is exactly level with a joint of the outline. */
const NUDGE = 0.13;
/** Mermaid stops a line short of its longest marker by this much. */
const MOST_MARKER = 18;

const grown = ({ left, right, top, bottom }, by) => ({ left: left - by, right: right + by, top: top - by, bottom: bottom + by });
const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
const holds = (box, { x, y }) => box.left <= x && x <= box.right && box.top <= y && y <= box.bottom;
const encloses = (outer, inner) => holds(grown(outer, 1), { x: inner.left, y: inner.top }) && holds(grown(outer, 1), { x: inner.right, y: inner.bottom });
const centre = (box) => ({ x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 });
const middleOf = ({ left, right, top, bottom, width, height }) =>
  ({ left: left + width / 4, right: right - width / 4, top: top + height / 4, bottom: bottom - height / 4 });
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const boxOf = (element) => element.getBoundingClientRect().toJSON();
const local = (element, point) => DOMPoint.fromPoint(point).matrixTransform(element.getScreenCTM().inverse());
const parts = (element) => [...element.querySelectorAll(GEOMETRY)].filter((part) => !part.closest(".label, .cluster-label"));

function textOf(element) {
  return element?.textContent.trim() ? { text: element.textContent, box: boxOf(element.querySelector("foreignObject > *, text")) } : undefined;
}

function touches(element, point) {
  // A style can shrink a node to nothing.
  if (boxOf(element).width < 1) return distance(centre(boxOf(element)), point) < REACH;
  return parts(element).some((part) => {
    const style = part.getAttribute("style") ?? "";
    part.setAttribute("style", PROBE.map((rule) => `${rule} !important`).join(";"));
    const isHit = part.isPointInStroke(local(part, { x: point.x + NUDGE, y: point.y + NUDGE }));
    part.setAttribute("style", style);
    return isHit;
  });
}

function readEdge(svg, edge) {
  const id = CSS.escape(edge.id);
  const path = svg.querySelector(`path[data-id="${id}"]`);
  if (!path) return edge;
  const onPage = (point) => DOMPoint.fromPoint(point).matrixTransform(path.getScreenCTM());
  const corners = JSON.parse(atob(path.dataset.points)).map(onPage);
  const line = corners.slice(1).flatMap((to, index) => {
    const [from, steps] = [corners[index], Math.ceil(distance(corners[index], to) / 2) || 1];
    return Array.from({ length: steps + 1 }, (_, step) => ({ x: from.x + ((to.x - from.x) * step) / steps, y: from.y + ((to.y - from.y) * step) / steps }));
  });
  const drawnEnds = [0, path.getTotalLength()].map((length) => onPage(path.getPointAtLength(length)));
  return { ...edge, line, drawnEnds, shown: textOf(svg.querySelector(`.edgeLabel [data-id="${id}"]`)) };
}

function read(svg) {
  const items = parsed.nodes.filter(({ shape }) => shape !== "noteGroup").map((node) => {
    const element = svg.querySelector(`[id="${CSS.escape(node.domId)}"]`);
    const title = node.isGroup ? textOf(element?.querySelector(".cluster-label")) : undefined;
    return { ...node, element, title, box: element && boxOf(element) };
  });
  const edges = parsed.edges.map((edge) => readEdge(svg, edge));
  return { page: boxOf(svg), items, edges, endLabels: [...svg.querySelectorAll(".edgeTerminals")].map(textOf) };
}

function* missing({ items, edges, endLabels }) {
  for (const { id, box } of items) if (!box) yield `${id} is missing`;
  for (const { id, label, isGroup, title } of items) if (isGroup && label?.trim() && !title) yield `the title of ${id} is missing`;
  for (const { id, line, label, shown } of edges) if (!line || (label?.trim() && !shown)) yield `edge ${id} or its label is missing`;
  const wanted = edges.flatMap((edge) => [edge.startLabelRight, edge.endLabelLeft]).filter(Boolean);
  if (endLabels.filter(Boolean).length !== wanted.length) yield "an end label is missing";
}

function* misplaced({ page, items, edges, endLabels }) {
  const byId = new Map(items.map((item) => [item.id, item]));
  // The note of a state belongs where its state is.
  const partner = ({ id }) => edges.map(({ start, end }) => (start === id ? end : end === id ? start : undefined)).find(Boolean);
  const parent = (item) => byId.get((item.position ? byId.get(partner(item)) : item).parentId);
  const isIn = (item, group) => parent(item) !== undefined && (parent(item) === group || isIn(parent(item), group));
  for (const item of items) {
    if (!encloses(page, item.box)) yield `${item.id} leaves the page`;
    for (const other of items.filter((other) => other !== item && !isIn(other, item))) {
      if (isIn(item, other) ? !encloses(other.box, item.box) : overlap(other.box, item.box)) yield `${item.id} is misplaced by ${other.id}`;
    }
  }
  const texts = [...items.map(({ title }) => title), ...edges.map(({ shown }) => shown), ...endLabels].filter(Boolean);
  for (const text of texts) {
    const others = [...texts.filter((other) => other !== text), ...items.filter(({ isGroup }) => !isGroup)];
    for (const other of others) if (overlap(other.box, text.box)) yield `"${text.text}" lies on ${other.id ?? other.text}`;
    if (!encloses(page, text.box)) yield `"${text.text}" leaves the page`;
  }
}

function* astray({ items, edges, endLabels }) {
  for (const { id, start, end, line, drawnEnds, shown, startLabelRight, endLabelLeft } of edges) {
    for (const [side, name] of [start, end].entries()) {
      const [tip, text] = [line.at(-side), [startLabelRight, endLabelLeft][side]];
      if (!touches(items.find((item) => item.id === name).element, tip)) yield `edge ${id} is detached from ${name}`;
      if (distance(tip, drawnEnds[side]) > MOST_MARKER) yield `edge ${id} stops short of ${name}`;
      if (text && !endLabels.some((label) => label.text === text && holds(grown(label.box, 50), tip))) yield `"${text}" is far from ${name}`;
    }
    if (shown && !line.some((point) => holds(middleOf(shown.box), point))) yield `the label of ${id} is off its line`;
    for (const { id: name, element, box } of items.filter((item) => !item.isGroup && item.id !== start && item.id !== end)) {
      const near = line.filter((point) => holds(grown(box, -1), point));
      if (near.some((point) => parts(element).some((part) => part.isPointInFill(local(part, point))))) yield `edge ${id} runs through ${name}`;
    }
  }
}

function* struck(edges, texts) {
  for (const { id, line, shown } of edges) {
    for (const text of texts.filter((text) => text && text !== shown)) {
      if (line.some((point) => holds(grown(text.box, -4), point))) yield `edge ${id} runs through "${text.text}"`;
    }
  }
}

/** The faults of the picture that is on the page, with the centre of each node and the line of each edge. */
window.inspect = () => {
  const picture = read(document.querySelector("body > svg"));
  const absent = [...missing(picture)];
  if (absent.length > 0) return { faults: absent };
  const edges = picture.edges.filter(({ thickness }) => thickness !== "invisible");
  const texts = [...edges.map(({ shown }) => shown), ...picture.items.map(({ title }) => title)];
  return {
    faults: [...misplaced(picture), ...astray({ ...picture, edges }), ...struck(edges, texts)],
    at: Object.fromEntries(picture.items.map(({ id, box }) => [id, centre(box)])),
    lines: picture.edges.map(({ line }) => line),
  };
};

window.draw = async (text, layout = "mlvo") => {
  parsed = undefined;
  mermaid.initialize({ startOnLoad: false, layout, state: { layout } });
  document.body.innerHTML = "";
  document.body.innerHTML = (await mermaid.render("diagram", text)).svg;
  const svg = document.querySelector("svg");
  const { width, height } = svg.viewBox.baseVal;
  svg.setAttribute("style", `width: ${width}px; height: ${height}px`);
  return window.inspect();
};
