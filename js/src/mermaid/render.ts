// Draws one diagram into Mermaid's SVG: its steps in turn.

import type { InternalHelpers, LayoutData, RenderOptions, SVG, SVGGroup } from "mermaid";
import { layout } from "../small.js";
import { read } from "./diagram.js";
import { toGraph } from "./graph.js";
import { measure } from "./measure.js";
import { Painter } from "./paint.js";
import { styleOf } from "./style.js";

export async function render(data: LayoutData, svg: SVG, helpers: InternalHelpers, options?: RenderOptions): Promise<void> {
  const content = svg.select<SVGGElement>("g");
  helpers.insertMarkers(content, data.markers, data.type, data.diagramId);
  const root = content.append("g").attr("class", "root");
  const layer = (name: string): SVGGroup => root.append("g").attr("class", name);
  const layers = { clusters: layer("clusters"), edgePaths: layer("edgePaths"), edgeLabels: layer("edgeLabels"), nodes: layer("nodes") };

  const diagram = read(data);
  const measured = await measure(diagram, layers, helpers, data.config);
  const style = styleOf(data, diagram.edges, options?.algorithm);
  // Among right angles, a join is hard to tell from a crossing.
  const placed = layout(toGraph(diagram, measured, style), { labels: "inline", bundle: style.routing === "ortho" ? "off" : "auto" });
  // Mermaid's own log is off by default.
  for (const { message } of placed.warnings) console.warn(`mlvo-layout: ${message}`);
  await new Painter(data, layers, helpers, style.unit).paint(diagram, measured, placed);
}
