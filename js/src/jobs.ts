// A call of the API as a request and the way to read its answer, so that it can run here or in a worker.

import { invalid, LayoutError } from "./error.js";
import { Detours } from "./graph/detours.js";
import { toDot } from "./graph/dot.js";
import { placed } from "./graph/placed.js";
import type { Graph, Layout } from "./graph/types.js";
import type { Serve } from "./server.js";
import type { Answer, Geometry, Request } from "./protocol.js";
import type { Options, Rendering, RenderOptions, Report } from "./types.js";

export interface Job<Result> {
  request: Request;
  onProgress: Options["onProgress"];
  finish: (answer: Answer) => Result;
}

export function runHere<Result>(serve: Serve, { request, onProgress, finish }: Job<Result>): Result {
  return finish(serve(request, onProgress));
}

export function renderJob(dot: string, { format = "svg", ...options }: RenderOptions): Job<Rendering> {
  if (typeof dot !== "string") throw invalid("the DOT must be a string");
  return job({ dot, format }, options, (output, report) => ({ output: output as string, ...report }));
}

export function layoutJob(given: Graph, options: Options): Job<Layout> {
  if ("reduce" in options) throw invalid("only `render` takes `reduce`");
  const detours = new Detours(given);
  const { graph, hierarchy } = detours;
  return job({ dot: toDot(graph, hierarchy) }, options, (output, report) => detours.restore({
    ...placed(graph, hierarchy, output as Geometry),
    ...report,
    // The caller has never seen the DOT whose lines these are.
    warnings: report.warnings.map(({ message }) => ({ message, line: null })),
  }));
}

function job<Result>(
  input: Pick<Request, "dot" | "format">,
  { previous, onProgress, bound = false, ...settings }: Options,
  read: (output: unknown, report: Report) => Result,
): Job<Result> {
  const attributes = Object.entries<string | number | boolean | undefined>(settings)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]): [string, string] => [`mlvo_${name.replace(/[A-Z]/g, "_$&").toLowerCase()}`, String(value)]);
  const finish = (answer: Answer): Result => {
    if ("fault" in answer) throw new LayoutError(answer.fault);
    const { output, ...report } = answer;
    return read(output, report);
  };
  return { request: { ...input, attributes, bound, previous: previous?.cells ?? [] }, onProgress, finish };
}
