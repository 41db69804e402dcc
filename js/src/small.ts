// `mlvo-layout/small`: the same layouts from a module without the output formats and the work on bounds.

import packed from "embedded:small.wasm.lzma";
import type { Graph, Layout } from "./graph/types.js";
import { layoutJob, runHere } from "./jobs.js";
import { server } from "./server.js";
import type { Options } from "./types.js";
import { unpacked } from "./unpack.js";

export { LayoutError } from "./error.js";
export type * from "./graph/types.js";
export type * from "./types.js";

const serve = server(unpacked(packed));

/** As in `mlvo-layout`, but the bound comes from counting alone, and exact effort is refused. */
export function layout(graph: Graph, options: Omit<Options, "bound"> = {}): Layout {
  return runHere(serve, layoutJob(graph, options));
}
