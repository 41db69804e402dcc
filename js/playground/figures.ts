// The line under a drawing: its value and lower bound, and during a proof their course over time.

import { find } from "../../assets/viewer/dom.js";
import type { Progress, Report } from "../src/index.js";

const COSTS = { verticality: "Non-verticality", crossings: "Crossings on the grid", combined: "Combined cost" };
const number = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });

export class Figures {
  private readonly footer: HTMLElement;
  private cost = "";
  private course: Progress[] = [];

  constructor(footer: HTMLElement) {
    this.footer = footer;
  }

  /** The plot of a proof stays until the next drawing. */
  show({ objective, value, bestValue, lowerBound, optimal, crossings, status }: Report): void {
    this.cost = COSTS[objective];
    const notes = [
      crossings !== null && `${number.format(crossings)} ${crossings === 1 ? "crossing" : "crossings"} drawn`,
      status === "time-limit" && "time is up",
    ];
    const best = bestValue < value ? ` (best found ${number.format(bestValue)})` : "";
    this.write(number.format(value) + best, optimal ? "proved optimal" : bound(lowerBound), notes.filter(Boolean).join(", "));
    this.plot();
    this.course = [];
  }

  startProof(): void {
    this.course = [];
    this.plot();
  }

  record(progress: Progress): void {
    this.course.push(progress);
  }

  /** Shows the proof as it stands after this time. */
  tick(seconds: number, note: string): void {
    const last = this.course.at(-1);
    if (!last) return;
    this.write(number.format(last.value), bound(last.lowerBound), note);
    this.plot(seconds);
  }

  private write(value: string, proof: string, note: string): void {
    find(HTMLElement, "span.value", this.footer).textContent = `${this.cost} ${value}`;
    find(HTMLElement, "span.bound", this.footer).textContent = proof;
    find(HTMLElement, "span.note", this.footer).textContent = note;
  }

  /** The first values may be many times the last, so the plot is cut off at twice that. */
  private plot(seconds = 0): void {
    const [first, last] = [this.course[0], this.course.at(-1)];
    const top = Math.min(first?.value ?? 0, 2 * (last?.value ?? 0)) || 1;
    const end = Math.max(seconds, 1.05 * (last?.seconds ?? 0), 1e-3);
    for (const [name, key] of [["value", "value"], ["bound", "lowerBound"]] as const) {
      const y = (entry: Progress): number => 1 - Math.min(entry[key] / top, 1);
      const steps = this.course.map((entry) => `H${entry.seconds / end}V${y(entry)}`).join("");
      find(SVGElement, `path.${name}`, this.footer).setAttribute("d", first ? `M0 ${y(first)}${steps}H1` : "");
    }
  }
}

/** Rounded down, so that what is shown is still a bound. */
function bound(lowerBound: number): string {
  return `lower bound ${number.format(Math.floor(lowerBound * 100) / 100)}`;
}
