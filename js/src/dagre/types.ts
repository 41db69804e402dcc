// The labels of dagre's graphs. Attributes that only steer dagre's own algorithms are accepted and ignored.

import type { Point } from "../graph/types.js";
import type { EngineOptions } from "../types.js";

export type { Point };

export interface GraphLabel {
  rankdir?: "TB" | "BT" | "LR" | "RL";
  nodesep?: number;
  ranksep?: number;
  marginx?: number;
  marginy?: number;
  width?: number;
  height?: number;
  [key: string]: unknown;
}

export interface NodeLabel {
  width: number;
  height: number;
  x?: number;
  y?: number;
  rank?: number;
  order?: number;
  [key: string]: unknown;
}

export interface EdgeLabel {
  minlen?: number;
  weight?: number;
  width?: number;
  height?: number;
  labelpos?: "l" | "c" | "r";
  points?: Point[];
  x?: number;
  y?: number;
  [key: string]: unknown;
}

export interface LayoutOptions {
  /** Whether to stay close to this graph's last layout. Default: yes. */
  useDynamic?: boolean;
  /** Options of this engine. */
  mlvo?: EngineOptions;
  [key: string]: unknown;
}
