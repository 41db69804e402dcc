// What both entry points export besides their engine.

export { LayoutError } from "./error.js";
export type * from "./graph/types.js";
export type * from "./types.js";
export type { Cancellable, LayoutWorker } from "./worker/client.js";
