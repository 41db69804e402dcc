// What runs inside a worker, of a browser or of Node.

import { type Serve, server } from "../server.js";
import type { FromWorker, ToWorker } from "./messages.js";

interface Port {
  onmessage: (event: { data: ToWorker }) => void;
  postMessage: (message: FromWorker) => void;
}

const port = (typeof process === "undefined" ? self : process.getBuiltinModule("node:worker_threads").parentPort) as unknown as Port;
let serve: Serve;

port.onmessage = ({ data }) => {
  if ("module" in data) serve = server(() => data.module);
  else port.postMessage({ answer: serve(data.request, (progress) => { port.postMessage({ progress }); }) });
};
