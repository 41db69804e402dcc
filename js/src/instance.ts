// Runs requests in a WebAssembly module, which is unpacked and compiled at the first. A call that does not return
// normally leaves the module's memory in no known state, so the next gets a fresh instance.

import { inflateSync } from "fflate";
import type { Answer, Request } from "./protocol.js";
import type { Progress } from "./types.js";

export type Serve = (request: Request, onProgress?: (progress: Progress) => void) => Answer;

/** WebAssembly never gives memory back, so an instance that has grown beyond this is dropped. */
const MOST_KEPT_BYTES = 128 << 20;

/** `packed` is a module, deflated and in Base64. */
export function server(packed: string): Serve {
  let module: WebAssembly.Module | undefined;
  let idle: Instance | undefined;
  return (request, onProgress) => {
    module ??= new WebAssembly.Module(unpack(packed));
    const instance = idle ?? new Instance(module);
    idle = undefined;
    const answer = instance.serve(request, onProgress);
    if (instance.isReusable) idle = instance;
    return answer;
  };
}

function unpack(packed: string): Uint8Array<ArrayBuffer> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return inflateSync(bytes);
}

interface Call {
  request: Uint8Array;
  onProgress?: ((progress: Progress) => void) | undefined;
  answer?: string;
  panic?: string;
  /** What `onProgress` threw, which is the caller's and no fault of ours. */
  thrown?: unknown;
}

class Instance {
  private readonly memory: WebAssembly.Memory;
  private readonly entry: (length: number) => void;
  private call: Call = { request: new Uint8Array() };

  constructor(module: WebAssembly.Module) {
    // Addresses arrive as signed numbers.
    const bytes = (start: number, length: number): Uint8Array => new Uint8Array(this.memory.buffer, start >>> 0, length);
    const text = (start: number, length: number): string => new TextDecoder().decode(bytes(start, length));
    const mlvo = {
      milliseconds: () => performance.now(),
      copy_request: (start: number) => { bytes(start, this.call.request.length).set(this.call.request); },
      take_answer: (start: number, length: number) => { this.call.answer = text(start, length); },
      take_panic: (start: number, length: number) => { this.call.panic = text(start, length); },
      progress: (seconds: number, value: number, lowerBound: number) => { this.tell({ seconds, value, lowerBound }); },
    };
    const { exports } = new WebAssembly.Instance(module, { mlvo });
    this.memory = exports.memory as WebAssembly.Memory;
    this.entry = (exports.serve_small ?? exports.serve_with_bounds) as (length: number) => void;
  }

  get isReusable(): boolean {
    return this.call.answer !== undefined && this.memory.buffer.byteLength <= MOST_KEPT_BYTES;
  }

  serve(request: Request, onProgress: Call["onProgress"]): Answer {
    const call: Call = { request: new TextEncoder().encode(JSON.stringify(request, wellFormed)), onProgress };
    this.call = call;
    try {
      this.entry(call.request.length);
    } catch (error) {
      if ("thrown" in call) throw error;
      const cause = call.panic ?? `the layout ran out of memory or stack (${String(error)})`;
      return { fault: { kind: "internal", cause } };
    }
    return JSON.parse(call.answer ?? "") as Answer;
  }

  private tell(progress: Progress): void {
    try {
      this.call.onProgress?.(progress);
    } catch (error) {
      this.call.thrown = error;
      throw error;
    }
  }
}

/** Half a surrogate pair is no text in Rust. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\uFFFD") : value;
}
