// Moves the measured nodes and labels to their places, and has Mermaid draw the groups and edges.

import type { InternalHelpers, LayoutData } from "mermaid";
import type { Layout, PlacedGroup, Point, Route } from "../graph/types.js";
import { added } from "./measure.js";
import type { Diagram, Labels, Layers, Measured, MermaidEdge, MermaidNode } from "./model.js";

/** Mermaid sets the title of a subgraph right against its frame. */
const ABOVE_TITLE = 4;

export class Painter {
  constructor(
    private readonly data: LayoutData,
    private readonly layers: Layers,
    private readonly helpers: InternalHelpers,
    /** The pixels in a unit of the layout. */
    private readonly unit: number,
  ) {}

  async paint(diagram: Diagram, measured: Measured, layout: Layout): Promise<void> {
    layout.nodes.forEach((centre, index) => measured.shapes[index]?.moveTo(this.inPixels(centre)));
    for (const [index, group] of diagram.groups.entries()) {
      const frame = layout.groups[index];
      if (frame) await this.group(group, frame);
    }
    for (const [index, edge] of diagram.edges.entries()) {
      const route = layout.edges[index];
      if (route) this.edge(edge, route, measured.labels[index] ?? {});
    }
  }

  private inPixels({ x, y }: Point): Point {
    return { x: x * this.unit, y: y * this.unit };
  }

  private async group(group: MermaidNode, frame: PlacedGroup): Promise<void> {
    const { clusters } = this.layers;
    const placed = { ...group, ...this.inPixels(frame), width: frame.width * this.unit, height: frame.height * this.unit };
    const [element] = await added(clusters, () => this.helpers.insertCluster(clusters, placed as never));
    const title = element?.querySelector(".cluster-label");
    if (!title || !frame.title) return;
    // It has slid off the edges that pass it.
    const [aside, down] = [(frame.title.x - frame.x) * this.unit, group.shape === "roundedWithTitle" ? 0 : ABOVE_TITLE];
    title.setAttribute("transform", `translate(${aside}, ${down}) ${title.getAttribute("transform") ?? ""}`);
  }

  private edge(edge: MermaidEdge, route: Route, labels: Labels): void {
    // Of Mermaid's curves, only this one keeps to the points, and makes room for markers without bending the line.
    const drawn = { ...edge, curve: "rounded", points: route.points.map((point) => this.inPixels(point)) };
    const id = this.data.diagramId ?? "";
    this.helpers.insertEdge(this.layers.edgePaths, drawn, new Map(), this.data.type, {}, {}, id, true);
    for (const part of ["label", "sourceLabel", "targetLabel"] as const) {
      const centre = route[part];
      if (centre) labels[part]?.moveTo(this.inPixels(centre));
    }
  }
}
