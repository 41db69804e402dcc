// Starts the worker's script from text, so that it needs no file of its own and no help from a bundler.

import script from "embedded:worker/script.ts";
import type { FromWorker, ToWorker } from "./messages.js";

export interface Thread {
  send: (message: ToWorker) => void;
  stop: () => void;
  /** In Node, whether it keeps the process alive. */
  setBusy?: (isBusy: boolean) => void;
}

export function startThread(receive: (message: FromWorker) => void, fail: (error: Error) => void): Thread {
  if (typeof Worker === "undefined") {
    const worker = new (process.getBuiltinModule("node:worker_threads").Worker)(script, { eval: true });
    worker.on("message", receive).on("error", fail);
    return {
      send: (message) => { worker.postMessage(message); },
      stop: () => void worker.terminate(),
      setBusy: (isBusy) => { worker[isBusy ? "ref" : "unref"](); },
    };
  }
  const address = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  const worker = new Worker(address);
  worker.onmessage = (event: MessageEvent<FromWorker>) => { receive(event.data); };
  worker.onerror = (event) => { fail(new Error(`the worker failed: ${event.message || "it could not be started"}`)); };
  return {
    send: (message) => { worker.postMessage(message); },
    stop: () => {
      worker.terminate();
      URL.revokeObjectURL(address);
    },
  };
}
