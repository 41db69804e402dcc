// `mlvo-layout`: the API over the small module, whose lower bound comes from counting alone.

import packed from "embedded:small.wasm";
import { engine } from "./engine.js";

export * from "./common.js";
export const { render, layout, createWorker } = engine(packed);
