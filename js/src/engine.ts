// The API over one of the two WebAssembly modules.

import type { Graph, Layout } from "./graph/types.js";
import { server } from "./instance.js";
import { type Job, layoutJob, renderJob } from "./jobs.js";
import type { Options, Rendering, RenderOptions } from "./types.js";
import { LayoutWorker } from "./worker/client.js";

export interface Engine {
  /** Draws one DOT graph as SVG, or in another text format. Throws a `LayoutError`. */
  render: (dot: string, options?: RenderOptions) => Rendering;
  /** Places nodes of given sizes and routes the edges between them. Throws a `LayoutError`. */
  layout: (graph: Graph, options?: Options) => Layout;
  /** The same two calls in a thread of their own, where they can be cancelled. */
  createWorker: () => LayoutWorker;
}

export function engine(packed: string): Engine {
  const serve = server(packed);
  const run = <Result>({ request, onProgress, finish }: Job<Result>): Result => finish(serve(request, onProgress));
  return {
    render: (dot, options = {}) => run(renderJob(dot, options)),
    layout: (graph, options = {}) => run(layoutJob(graph, options)),
    createWorker: () => new LayoutWorker(packed),
  };
}
