import assert from "node:assert/strict";
import { test } from "node:test";
import { createWorker, layout, render } from "mlvo-layout";
import { openWithScripts, ownScript } from "./browser.js";
import { example, randomGraph } from "./graphs.js";

const [easy, endless] = [example("graphs/history"), example("polytopes/soccer")];

/** Cancels a running and a waiting call, and has two more behind them. It also runs in a page. */
async function queueAndCancel({ createWorker }, { easy, endless }) {
  const worker = createWorker();
  const [running, waiting] = [new AbortController(), new AbortController()];
  const progress = [];
  const calls = [
    worker.render(endless, { effort: "exact", signal: running.signal, onProgress: () => running.abort() }),
    worker.render(endless, { effort: "exact", signal: waiting.signal }),
    worker.render("digraph {\n -> }"),
    worker.render(easy, { bound: true, onProgress: (now) => progress.push(now) }),
  ];
  waiting.abort(new Error("not needed"));
  const [first, second, third, last] = await Promise.allSettled(calls);
  return { ends: [first.reason.name, second.reason.message, third.reason.line], result: last.value, progress };
}

function assertCancelled({ ends, result, progress }) {
  assert.deepEqual(ends, ["AbortError", "not needed", 2]);
  assert.deepEqual(result, render(easy, { bound: true }));
  assert.ok(progress.length > 2);
  progress.slice(1).forEach((now, index) => assert.ok(now.value <= progress[index].value && now.lowerBound >= progress[index].lowerBound));
  assert.equal(progress.at(-1).lowerBound, result.lowerBound);
}

test("in Node, calls report progress, and cancelling one leaves the others", async () => {
  assertCancelled(await queueAndCancel({ createWorker }, { easy, endless }));
});

test("the same holds from a plain script tag in a file", async (t) => {
  const page = await openWithScripts(t, [ownScript("mlvo-layout")]);
  assertCancelled(await page.evaluate(`(${queueAndCancel})(mlvoLayout, ${JSON.stringify({ easy, endless })})`));
});

test("a layout is of the graph as it was when asked for", async () => {
  const graph = randomGraph(7);
  const result = createWorker().layout(graph);
  graph.edges.pop();
  graph.nodes[0].id = "changed";
  assert.deepEqual(await result, layout(randomGraph(7)));
});

test("a worker serves again after it is terminated or a callback throws", async () => {
  const worker = createWorker();
  const call = worker.render(endless, { effort: "exact" });
  worker.terminate();
  await assert.rejects(call, { name: "AbortError" });
  await assert.rejects(worker.render(easy, { onProgress: () => { throw new Error("enough"); } }), /enough/);
  await assert.rejects(worker.render(easy, { signal: AbortSignal.abort() }), { name: "AbortError" });
  await assert.rejects(worker.layout({ nodes: [{ id: "a" }] }), { kind: "invalid" });
  assert.ok((await worker.render(easy)).output === render(easy).output);
});
