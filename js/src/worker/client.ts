// Runs jobs in a worker, one after another. Without special headers no memory is shared with it, so a running job
// cannot be told to stop: cancelling ends the worker, and the next job starts another.

import type { Graph, Layout } from "../graph/types.js";
import { type Job, layoutJob, renderJob } from "../jobs.js";
import type { Options, Rendering, RenderOptions } from "../types.js";
import type { FromWorker } from "./messages.js";
import { startThread, type Thread } from "./thread.js";

export interface Cancellable {
  /** Cancels the call, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

interface Call {
  job: Job<void>;
  reject: (reason: unknown) => void;
}

export class LayoutWorker {
  private readonly module: () => WebAssembly.Module;
  private thread: Thread | undefined;
  /** The first is running. */
  private calls: Call[] = [];

  constructor(module: () => WebAssembly.Module) {
    this.module = module;
  }

  async render(dot: string, { signal, ...options }: RenderOptions & Cancellable = {}): Promise<Rendering> {
    return this.run(renderJob(dot, options), signal);
  }

  async layout(graph: Graph, { signal, ...options }: Options & Cancellable = {}): Promise<Layout> {
    // The answer is read onto the graph, which the caller may have changed by then.
    const copy = <Item>(items: readonly Item[] = []): Item[] => items.map((item) => ({ ...item }));
    return this.run(layoutJob({ ...graph, nodes: copy(graph.nodes), edges: copy(graph.edges), groups: copy(graph.groups) }, options), signal);
  }

  /** Cancels all calls and frees the worker. A later call starts another. */
  terminate(): void {
    this.stopThread();
    for (const { reject } of this.calls.splice(0)) reject(new DOMException("the worker was terminated", "AbortError"));
  }

  private async run<Result>(job: Job<Result>, signal: AbortSignal | undefined): Promise<Result> {
    signal?.throwIfAborted();
    const listening = new AbortController();
    try {
      return await new Promise<Result>((resolve, reject) => {
        const call: Call = { job: { ...job, finish: (answer) => { resolve(job.finish(answer)); } }, reject };
        signal?.addEventListener("abort", () => { this.drop(call, signal.reason); }, { signal: listening.signal });
        if (this.calls.push(call) === 1) this.startNext();
      });
    } finally {
      listening.abort();
    }
  }

  private startNext(): void {
    const [call] = this.calls;
    if (call) {
      try {
        this.thread ??= this.startThread();
        this.thread.send({ request: call.job.request });
      } catch (error) {
        this.drop(call, error);
      }
    }
    this.thread?.setBusy?.(this.calls.length > 0);
  }

  private startThread(): Thread {
    const module = this.module();
    // A thread that was stopped may still have messages on their way.
    const thread: Thread = startThread(
      (message) => { if (thread === this.thread) this.receive(message); },
      (error) => { if (thread === this.thread && this.calls[0]) this.drop(this.calls[0], error); },
    );
    thread.send({ module });
    return thread;
  }

  private receive(message: FromWorker): void {
    const [call] = this.calls;
    if (!call) return;
    try {
      if ("progress" in message) {
        call.job.onProgress?.(message.progress);
        return;
      }
      this.calls.shift();
      this.startNext();
      call.job.finish(message.answer);
    } catch (error) {
      this.drop(call, error);
    }
  }

  private drop(call: Call, reason: unknown): void {
    const isRunning = call === this.calls[0];
    this.calls = this.calls.filter((other) => other !== call);
    call.reject(reason);
    if (isRunning) {
      this.stopThread();
      this.startNext();
    }
  }

  private stopThread(): void {
    this.thread?.stop();
    this.thread = undefined;
  }
}
