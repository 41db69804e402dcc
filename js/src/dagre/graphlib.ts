// graphlib with dagre's types: code that names no types for its labels may read anything from them.
/* eslint-disable @typescript-eslint/no-explicit-any */

import { Graph as Strict, type GraphOptions } from "@dagrejs/graphlib";

export { alg, json, type Edge } from "@dagrejs/graphlib";
export type Graph<G = any, N = any, E = any> = Strict<G, N, E>;
export const Graph: new <G = any, N = any, E = any>(options?: GraphOptions) => Graph<G, N, E> = Strict;
