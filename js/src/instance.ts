// One instance of a WebAssembly module of `wasm/src`: bytes in, bytes out.

import type { Progress } from "./types.js";

/** Without an answer, the instance's memory is in no known state. */
export type Outcome = { answer: Uint8Array<ArrayBuffer> } | { failure: string };

interface Call {
  request: Uint8Array;
  onProgress?: ((progress: Progress) => void) | undefined;
  outcome?: Outcome;
  /** Whether an exception comes from `onProgress`, and so is the caller's. */
  isTelling?: boolean;
}

export class Instance {
  readonly memory: WebAssembly.Memory;
  private readonly entry: (length: number) => void;
  private call: Call = { request: new Uint8Array() };

  constructor(module: WebAssembly.Module) {
    // Addresses arrive as signed numbers.
    const bytes = (start: number, length: number): Uint8Array => new Uint8Array(this.memory.buffer, start >>> 0, length);
    const mlvo = {
      milliseconds: () => performance.now(),
      copy_request: (start: number) => { bytes(start, this.call.request.length).set(this.call.request); },
      take_answer: (start: number, length: number) => { this.call.outcome = { answer: bytes(start, length).slice() }; },
      take_panic: (start: number, length: number) => {
        this.call.outcome = { failure: new TextDecoder().decode(bytes(start, length)) };
      },
      progress: (seconds: number, value: number, lowerBound: number) => {
        this.call.isTelling = true;
        this.call.onProgress?.({ seconds, value, lowerBound });
        this.call.isTelling = false;
      },
    };
    const { exports } = new WebAssembly.Instance(module, { mlvo });
    this.memory = exports.memory as WebAssembly.Memory;
    this.entry = (exports.serve_full ?? exports.serve_small ?? exports.serve_unpack) as (length: number) => void;
  }

  serve(request: Uint8Array, onProgress?: Call["onProgress"]): Outcome {
    const call: Call = { request, onProgress };
    this.call = call;
    try {
      this.entry(request.length);
    } catch (error) {
      if (call.isTelling) throw error;
      call.outcome ??= { failure: `memory or stack ran out (${String(error)})` };
    }
    return call.outcome ?? { failure: "the WebAssembly module is damaged" };
  }
}
