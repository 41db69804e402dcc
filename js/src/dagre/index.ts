// `mlvo-layout/dagre`: the exports of @dagrejs/dagre that its callers use.

import * as graphlib from "@dagrejs/graphlib";
import { layout } from "./layout.js";

export { Graph, type Edge } from "@dagrejs/graphlib";
export type * from "./types.js";
export { graphlib, layout };
export default { graphlib, layout };
