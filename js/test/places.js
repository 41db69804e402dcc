// Where the tests find the package and their inputs.

import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const dist = dirname(fileURLToPath(import.meta.resolve("mlvo-layout")));
export const checkout = process.env.MLVO_CHECKOUT ?? join(import.meta.dirname, "../..");
/** May be missing, and then the tests that need it are skipped. */
export const shared = join(checkout, "../shared");
