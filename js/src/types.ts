// What every call takes and returns, whether it starts from DOT or from a typed graph.

/** The options of the command line. They win over a graph's `mlvo_*` attributes; a bad value gives a warning. */
export interface EngineOptions {
  /** `exact` goes on until the optimum is proved or the time is up. Default: normal. */
  effort?: "fast" | "normal" | "exact";
  /** Seconds, after which the best result so far is returned. Default: none. */
  timeLimit?: number;
  /** What the ordering minimises: MLVO, MLCM or both. Default: verticality. */
  objective?: "verticality" | "crossings" | "combined";
  /** The price of a crossing under the combined objective. Default: 10. */
  crossingWeight?: number;
  /** Whether long edges take a cell on every level they pass. Default: non-proper. */
  style?: "non-proper" | "proper";
  /** Whether a level may have empty cells. Default: wide, but narrow for crossings. */
  align?: "wide" | "narrow";
  /** The percentage of the value to give up for fewer crossings. Default: auto. */
  untangle?: "auto" | number;
  /** The engine for the lower bound. Default: auto. */
  solver?: "auto" | "admm" | "low-rank" | "bundle" | "nodes";
  /** Default: compact. */
  coordinates?: "compact" | "grid";
  /** Where edges that look alike join into a trunk. Default: auto. */
  bundle?: "auto" | "off" | "all";
  /** Whether the label of an edge stands beside its line or on it. Default: beside. */
  labels?: "beside" | "inline";
  /** `auto` folds a page that is too wide to read. Default: auto. */
  levels?: "auto" | "shortest";
  /** The width over the height that the drawing is folded towards. */
  aspect?: number;
  /** The most nodes on one level. Default: no limit. */
  maxWidth?: number;
  /** Default: 0. */
  seed?: number;
}

export interface Options extends EngineOptions {
  /** Whether to work on the lower bound and count the crossings. The drawing is the same. Default: no. */
  bound?: boolean;
  /** An earlier result of the same kind of call, whose order is kept unless a change is clearly better. */
  previous?: Pick<Report, "cells"> | undefined;
  /** Called whenever the value or the bound improves. */
  onProgress?: (progress: Progress) => void;
}

export interface RenderOptions extends Options {
  /** Default: svg. */
  format?: Format;
  /** Whether the edges that other paths imply are left out. Default: no. */
  reduce?: boolean;
}

/** The text formats, by the names that `-T` has for them. */
export type Format =
  | "svg" | "svg_inline" | "html" | "dot" | "gv" | "xdot" | "canon" | "plain" | "plain-ext"
  | "json" | "json0" | "dot_json" | "xdot_json" | "cmapx" | "imap";

export interface Progress {
  seconds: number;
  /** The cost of the best ordering so far. */
  value: number;
  lowerBound: number;
}

/** Something in the input that was ignored or replaced by a default. */
export interface Warning {
  message: string;
  /** Counted from 1. */
  line: number | null;
}

/** A node's place on the grid, under its name in DOT. */
export interface Cell {
  name: string;
  level: number;
  column: number;
}

/** The ordering behind a drawing. */
export interface Report {
  /** What was minimised. */
  objective: NonNullable<EngineOptions["objective"]>;
  /** The cost of the drawn ordering. */
  value: number;
  /** The lowest cost found, before some was given up for fewer crossings. */
  bestValue: number;
  /** No ordering costs less. It is always valid, but weak without `bound` or exact effort. */
  lowerBound: number;
  /** Whether `lowerBound` equals `value`. */
  optimal: boolean;
  /** How the search ended. */
  status: "proved" | "budget-spent" | "time-limit";
  /** The crossings in the picture, under `bound`. */
  crossings: number | null;
  /** In input order. */
  cells: Cell[];
  warnings: Warning[];
}

export interface Rendering extends Report {
  output: string;
}
