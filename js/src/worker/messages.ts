import type { Answer, Request } from "../protocol.js";
import type { Progress } from "../types.js";

/** The module comes first, and each request after the answer to the last. */
export type ToWorker = { module: WebAssembly.Module } | { request: Request };

export type FromWorker = { progress: Progress } | { answer: Answer };
