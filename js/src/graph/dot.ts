// Writes a typed graph as DOT, and refuses numbers that the engine would replace by a default. Sizes go into the
// attributes by which a program that draws the graph itself overrides the engine's measurements.

import { invalid } from "../error.js";
import type { Hierarchy } from "./hierarchy.js";
import type { Edge, Graph, Group, Node, Size } from "./types.js";

type Attributes = Record<string, string | number | undefined>;

const INCH = 72;
const MOST_LENGTH = 1e5;
const ARROW_LENGTH = 10;
const ARROWS = { target: "forward", source: "back", both: "both", none: "none" };

export function toDot(graph: Graph, hierarchy: Hierarchy): string {
  const inches = (name: "nodeSpacing" | "levelSpacing"): number | undefined => {
    const length = checked(graph[name], name, MOST_LENGTH);
    return length === undefined ? undefined : length / INCH;
  };
  const settings = {
    compound: "true",
    rankdir: graph.direction,
    nodesep: inches("nodeSpacing"),
    ranksep: inches("levelSpacing"),
    splines: graph.routing,
  };
  return [
    "digraph {",
    `graph ${list(settings)}`,
    `node ${list({ shape: "box", fixedsize: "true", label: "" })}`,
    ...hierarchy.leaves.map(node),
    ...frames(hierarchy, hierarchy.inside()),
    ...(graph.edges ?? []).map((item, index) => edge(item, `edge ${index}`, hierarchy)),
    "}",
  ].join("\n");
}

export function clusterName(id: string): string {
  return `cluster_${id.replace(/[^a-zA-Z0-9]/g, (character) => `_${character.charCodeAt(0)}_`)}`;
}

/** JSON's escapes keep different ids apart, and leave no backslash before the closing quote. */
function quoted(text: string): string {
  return JSON.stringify(text);
}

function list(attributes: Attributes): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return `[${given.map(([name, value]) => `${name}=${quoted(String(value))}`).join(" ")}]`;
}

function checked<Value extends number | undefined>(value: Value, what: string, most: number): Value {
  if (value === undefined || (typeof value === "number" && value >= 0 && value <= most)) return value;
  throw invalid(`${what} must be a number from 0 to ${most}, not ${String(value)}`);
}

function extent(size: Partial<Size>, what: string): string {
  const side = (name: keyof Size): number => checked(size[name] ?? NaN, `the ${name} of ${what}`, MOST_LENGTH);
  return `${side("width")},${side("height")}`;
}

/** Any text makes the engine place a label. */
function label(name: string, size: Size | undefined, what: string): Attributes {
  return size ? { [name]: "x", [`_${name}_size`]: extent(size, what) } : {};
}

function node(item: Node): string {
  const { id, width, height, shape } = item;
  const size = extent(item, `node ${quoted(id)}`);
  const corners = item.outline?.flatMap(({ x, y }) => [x, y]);
  if (corners && (corners.length < 6 || !corners.every((length) => Math.abs(length) <= MOST_LENGTH))) {
    throw invalid(`the outline of node ${quoted(id)} must have three or more points within ${MOST_LENGTH} of its centre`);
  }
  return `${quoted(id)} ${list({ shape, width: width / INCH, height: height / INCH, _size: size, _outline: corners?.join() })}`;
}

function frames(hierarchy: Hierarchy, items: readonly Group[]): string[] {
  return items.filter(({ id }) => hierarchy.isFrame(id)).flatMap(({ id, title, padding, direction }) => {
    const members = hierarchy.inside(id);
    // Empty values undo what the group around it hands down.
    const settings = {
      label: "",
      ...label("label", title, `the title of ${quoted(id)}`),
      margin: checked(padding, `the padding of ${quoted(id)}`, MOST_LENGTH) ?? "",
      mlvo_rankdir: direction ?? "",
    };
    return [
      `subgraph ${clusterName(id)} {`,
      `graph ${list(settings)}`,
      ...members.filter((member) => !hierarchy.isFrame(member.id)).map((member) => quoted(member.id)),
      ...frames(hierarchy, members),
      "}",
    ];
  });
}

function edge(item: Edge, what: string, hierarchy: Hierarchy): string {
  const frame = (id: string): string | undefined => (hierarchy.isFrame(id) ? clusterName(id) : undefined);
  const attributes = {
    ltail: frame(item.source),
    lhead: frame(item.target),
    minlen: checked(item.minLength, `the minLength of ${what}`, 1e4),
    weight: checked(item.weight, `the weight of ${what}`, 1e6),
    style: item.invisible ? "invis" : item.dashed ? "dashed" : undefined,
    class: item.look,
    arrowsize: item.arrowLength && checked(item.arrowLength, `the arrowLength of ${what}`, 1e3) / ARROW_LENGTH,
    dir: item.arrows && ARROWS[item.arrows],
    ...label("label", item.label, `the label of ${what}`),
    ...label("taillabel", item.sourceLabel, `the sourceLabel of ${what}`),
    ...label("headlabel", item.targetLabel, `the targetLabel of ${what}`),
  };
  return `${quoted(hierarchy.leafAt(item, "source"))} -> ${quoted(hierarchy.leafAt(item, "target"))} ${list(attributes)}`;
}
