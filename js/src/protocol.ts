// The JSON that goes to and from the WebAssembly. `wasm/src` has the other side.

import type { Cell, Report } from "./types.js";

export interface Request {
  dot: string;
  attributes: [name: string, value: string][];
  previous: readonly Cell[];
  bound: boolean;
  /** Without one, the output is `Geometry`. */
  format?: string;
}

export interface Fault {
  kind: "syntax" | "invalid" | "too-large" | "internal";
  cause: string;
  line?: number;
  column?: number;
}

export type Answer = (Report & { output: unknown }) | { fault: Fault };

export type Pair = [number, number];

export interface Geometry {
  size: Pair;
  nodes: { centre: Pair; size: Pair }[];
  clusters: { name: string; centre: Pair; size: Pair; label: Pair | null }[];
  edges: EdgeGeometry[];
}

export interface EdgeGeometry {
  curve: Pair[];
  tailTip: Pair | null;
  headTip: Pair | null;
  label: Pair | null;
  tailLabel: Pair | null;
  headLabel: Pair | null;
}
