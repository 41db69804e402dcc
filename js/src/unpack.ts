// The WebAssembly lies packed inside the scripts. So it is ready on import, and no bundler or page has to find it.

import unpacker from "embedded:unpack.wasm";
import { LayoutError } from "./error.js";
import { Instance } from "./instance.js";

/** Takes a module in LZMA and Base64, and compiles it when it is first needed. */
export function unpacked(packed: string): () => WebAssembly.Module {
  let module: WebAssembly.Module | undefined;
  return () => (module ??= compile(packed));
}

function compile(packed: string): WebAssembly.Module {
  const outcome = new Instance(new WebAssembly.Module(decoded(unpacker))).serve(decoded(packed));
  if ("failure" in outcome) throw new LayoutError({ kind: "internal", cause: outcome.failure });
  return new WebAssembly.Module(outcome.answer);
}

function decoded(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}
