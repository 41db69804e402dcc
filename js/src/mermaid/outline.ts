// Finds the outline of a shape by asking where rays from its origin leave it.

import type { Point, Size } from "../graph/types.js";

/** How far the polygon may stray from the shape. */
const TOLERANCE = 0.3;
const FIRST_RAYS = 16;
const MOST_HALVINGS = 7;

/** `exit` gives the point of the outline on the way to a point outside. */
export function trace(exit: (towards: Point) => Point, { width, height }: Size): Point[] {
  const at = (turn: number): Point => {
    const { x, y } = exit({ x: 2 * width * Math.cos(2 * Math.PI * turn), y: 2 * height * Math.sin(2 * Math.PI * turn) });
    return { x, y };
  };
  const between = (from: number, to: number, halvings: number): Point[] => {
    const middle = (from + to) / 2;
    if (halvings === MOST_HALVINGS || !(offLine(at(middle), at(from), at(to)) > TOLERANCE)) return [at(from)];
    return [...between(from, middle, halvings + 1), ...between(middle, to, halvings + 1)];
  };
  const rays = Array.from({ length: FIRST_RAYS }, (_, ray) => between(ray / FIRST_RAYS, (ray + 1) / FIRST_RAYS, 0));
  // A ray that slips between two sides of a polygon gives the origin.
  return withoutStraightCorners(rays.flat().filter(({ x, y }) => Math.hypot(x, y) > 0));
}

function withoutStraightCorners(ring: Point[]): Point[] {
  const kept: Point[] = [];
  ring.forEach((point, index) => {
    const [before, after] = [kept.at(-1) ?? ring.at(-1), ring[index + 1] ?? kept[0]];
    if (!before || !after || offLine(point, before, after) > TOLERANCE / 10) kept.push(point);
  });
  return kept;
}

function offLine(point: Point, from: Point, to: Point): number {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  return Math.abs((point.x - from.x) * dy - (point.y - from.y) * dx) / Math.hypot(dx, dy);
}

/** The DOT shape that an outline around the origin has, if it is one that the engine knows better than a polygon. */
export function plainShape(outline: Point[], { width, height }: Size): "box" | "ellipse" | undefined {
  const isAll = (norm: (x: number, y: number) => number): boolean =>
    outline.every((point, index) => {
      const next = outline[(index + 1) % outline.length] ?? point;
      const samples = [point, { x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 }];
      return samples.every(({ x, y }) => Math.abs(1 / norm((2 * x) / width, (2 * y) / height) - 1) * Math.hypot(x, y) < 1.5);
    });
  if (outline.length < 3 || isAll((x, y) => Math.max(Math.abs(x), Math.abs(y)))) return "box";
  return isAll(Math.hypot) ? "ellipse" : undefined;
}
