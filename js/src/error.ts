import type { Fault } from "./protocol.js";

/** Why a graph cannot be read or laid out. */
export class LayoutError extends Error {
  override readonly name = "LayoutError";
  /** `internal` is a fault of ours, or memory that ran out. The next call is not affected. */
  readonly kind: Fault["kind"];
  /** What is wrong, without its place. */
  override readonly cause: string;
  /** Of a syntax error, counted from 1. */
  readonly line: number | undefined;
  /** Of a syntax error, in characters, counted from 1. */
  readonly column: number | undefined;

  constructor({ kind, cause, line, column }: Fault) {
    super(line === undefined ? cause : `line ${line}, column ${column ?? 1}: ${cause}`);
    this.kind = kind;
    this.cause = cause;
    this.line = line;
    this.column = column;
  }
}

export function invalid(cause: string): LayoutError {
  return new LayoutError({ kind: "invalid", cause });
}
