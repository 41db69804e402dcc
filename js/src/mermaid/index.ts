// `mlvo-layout/mermaid`: what `mermaid.registerLayoutLoaders` takes. The engine is loaded at the first diagram.

import type { LayoutLoaderDefinition } from "mermaid";

const loader: LayoutLoaderDefinition["loader"] = () => import("./render.js");

export const layouts: LayoutLoaderDefinition[] = [
  { name: "mlvo", loader },
  { name: "mlvo.spline", loader, algorithm: "spline" },
  { name: "mlvo.ortho", loader, algorithm: "ortho" },
];

export default layouts;
