// Answers requests with a module. After a call that did not return normally, the next gets a fresh instance.

import { Instance } from "./instance.js";
import type { Answer, Request } from "./protocol.js";
import type { Options } from "./types.js";

export type Serve = (request: Request, onProgress: Options["onProgress"]) => Answer;

/** WebAssembly never gives memory back, so an instance that has grown beyond this is dropped. */
const MOST_KEPT_BYTES = 128 << 20;

export function server(module: () => WebAssembly.Module): Serve {
  let idle: Instance | undefined;
  return (request, onProgress) => {
    const instance = idle ?? new Instance(module());
    idle = undefined;
    const outcome = instance.serve(new TextEncoder().encode(JSON.stringify(request, wellFormed)), onProgress);
    if ("failure" in outcome) return { fault: { kind: "internal", cause: outcome.failure } };
    if (instance.memory.buffer.byteLength <= MOST_KEPT_BYTES) idle = instance;
    return JSON.parse(new TextDecoder().decode(outcome.answer)) as Answer;
  };
}

/** Half a surrogate pair is no text in Rust. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\uFFFD") : value;
}
