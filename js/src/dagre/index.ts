// `mlvo-layout/dagre`: the exports of @dagrejs/dagre that its callers use.

import * as graphlib from "./graphlib.js";
import { layout } from "./layout.js";

export { Graph, type Edge } from "./graphlib.js";
export type * from "./types.js";
export { graphlib, layout };
export default { graphlib, layout };
