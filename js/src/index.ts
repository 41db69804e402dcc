// `mlvo-layout`: the whole engine.

import packed from "embedded:full.wasm.lzma";
import type { Graph, Layout } from "./graph/types.js";
import { layoutJob, renderJob, runHere } from "./jobs.js";
import { server } from "./server.js";
import type { Options, Rendering, RenderOptions } from "./types.js";
import { unpacked } from "./unpack.js";
import { LayoutWorker } from "./worker/client.js";

export { LayoutError } from "./error.js";
export type * from "./graph/types.js";
export type * from "./types.js";
export type { Cancellable, LayoutWorker } from "./worker/client.js";

const compiled = unpacked(packed);
const serve = server(compiled);

/** Draws one DOT graph as SVG, or in another text format. Throws a `LayoutError`. */
export function render(dot: string, options: RenderOptions = {}): Rendering {
  return runHere(serve, renderJob(dot, options));
}

/** Places nodes of given sizes and routes the edges between them. Throws a `LayoutError`. */
export function layout(graph: Graph, options: Options = {}): Layout {
  return runHere(serve, layoutJob(graph, options));
}

/** `render` and `layout` in a thread of their own, where they can be cancelled. */
export function createWorker(): LayoutWorker {
  return new LayoutWorker(compiled);
}
