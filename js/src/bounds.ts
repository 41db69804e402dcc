// `mlvo-layout/bounds`: the same API and the same drawings, with strong lower bounds and exact effort.

import packed from "embedded:with_bounds.wasm";
import { engine } from "./engine.js";

export * from "./common.js";
export const { render, layout, createWorker } = engine(packed);
