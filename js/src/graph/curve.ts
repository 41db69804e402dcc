// Cubic Bézier curves, and polylines that follow them.

import type { Point } from "./types.js";

type Cubic = [Point, Point, Point, Point];

const TOLERANCE = 0.25;

export function straight(from: Point, to: Point): Cubic {
  return [from, between(from, to, 1 / 3), between(from, to, 2 / 3), to];
}

/** Takes the 3n + 1 control points of n curves. A straight stretch keeps only its ends. */
export function flattened(curve: readonly Point[]): Point[] {
  const points = curve.slice(0, 1);
  for (let start = 0; start + 3 < curve.length; start += 3) follow(curve.slice(start, start + 4) as Cubic, points);
  return points;
}

function follow([a, b, c, d]: Cubic, points: Point[]): void {
  if (Math.max(distance(b, a, d), distance(c, a, d)) > TOLERANCE) {
    const [ab, bc, cd] = [between(a, b), between(b, c), between(c, d)];
    const [abc, bcd] = [between(ab, bc), between(bc, cd)];
    const middle = between(abc, bcd);
    follow([a, ab, abc, middle], points);
    follow([middle, bcd, cd, d], points);
    return;
  }
  const before = points.at(-2);
  if (before && distance(a, before, d) < 1e-6) points.pop();
  points.push(d);
}

function between(from: Point, to: Point, share = 0.5): Point {
  return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
}

/** From a point to a line segment. */
function distance(point: Point, from: Point, to: Point): number {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const share = ((point.x - from.x) * dx + (point.y - from.y) * dy) / (dx * dx + dy * dy) || 0;
  const nearest = between(from, to, Math.min(Math.max(share, 0), 1));
  return Math.hypot(point.x - nearest.x, point.y - nearest.y);
}
