// The playground: ties the editor, the drawings and the address together.

import examples from "embedded:examples";
import { find, make } from "../../assets/viewer/dom.js";
import { LayoutError, type Rendering } from "../src/index.js";
import { addressOf, readAddress, type State } from "./address.js";
import { pngOf, save } from "./download.js";
import { Editor, type Message } from "./editor.js";
import { Pane } from "./pane.js";

const TYPING_PAUSE_MS = 150;
const FIRST_EXAMPLE = "build pipeline";

const button = (name: string): HTMLButtonElement => find(HTMLButtonElement, `button[name=${name}]`);
const example = find(HTMLSelectElement, "select[name=example]");
const download = find(HTMLSelectElement, "select[name=download]");
const compare = find(HTMLInputElement, "input[name=compare]");
const sources = new Map(JSON.parse(examples) as [name: string, dot: string][]);
const [ours, mlcm] = [new Pane({}), new Pane({ objective: "crossings" })];
const shownPanes = (): Pane[] => (compare.checked ? [ours, mlcm] : [ours]);

let pause: number | undefined;
/** Counts the runs, so that one that was overtaken changes nothing. */
let runs = 0;
let isProving = false;

const editor = new Editor(() => {
  example.value = "";
  clearTimeout(pause);
  pause = window.setTimeout(() => void run("draw"), TYPING_PAUSE_MS);
});

function messageOf(error: unknown): Message {
  if (error instanceof LayoutError) return { kind: "error", text: error.cause, line: error.line, column: error.column };
  return { kind: "error", text: error instanceof Error ? error.message : String(error) };
}

function warningsOf(result: Rendering | undefined): Message[] {
  return (result?.warnings ?? []).map(({ message, line }) => ({ kind: "warning", text: message, line }));
}

function setProving(now: boolean): void {
  isProving = now;
  button("prove").textContent = now ? "Stop" : "Prove";
}

async function recordAddress(): Promise<void> {
  const own = runs;
  const address = await addressOf({ dot: editor.text, compare: compare.checked });
  if (own === runs) history.replaceState(null, "", address);
}

async function run(job: "draw" | "prove", notes: Message[] = []): Promise<void> {
  const own = ++runs;
  clearTimeout(pause);
  setProving(job === "prove");
  mlcm.section.hidden = !compare.checked;
  if (!compare.checked) mlcm.forget();
  void recordAddress();
  const outcomes = await Promise.allSettled(shownPanes().map((pane) => pane[job](editor.text)));
  if (own !== runs) return;
  setProving(false);
  const failure = outcomes.find((outcome) => outcome.status === "rejected");
  editor.show([...notes, ...(failure ? [messageOf(failure.reason)] : warningsOf(ours.drawing))]);
}

function drawAfresh(notes?: Message[]): void {
  for (const pane of shownPanes()) pane.forget();
  void run("draw", notes);
}

function open(state: State, notes?: Message[]): void {
  editor.text = state.dot;
  compare.checked = state.compare;
  example.value = [...sources].find(([, dot]) => dot === state.dot)?.[0] ?? "";
  drawAfresh(notes);
}

async function followAddress(): Promise<void> {
  const fallback = { dot: editor.text || (sources.get(FIRST_EXAMPLE) ?? ""), compare: compare.checked };
  try {
    open(location.hash ? await readAddress(location.hash) : fallback);
  } catch {
    open(fallback, [{ kind: "error", text: "The link is damaged or cut short, so its graph cannot be shown." }]);
  }
}

async function share(): Promise<void> {
  await recordAddress();
  // Pages that are not served securely have no clipboard.
  const isCopied = await Promise.resolve().then(() => navigator.clipboard.writeText(location.href)).then(() => true, () => false);
  if (!isCopied) prompt("Copy this link:", location.href);
  else button("share").textContent = "Copied";
  setTimeout(() => { button("share").textContent = "Copy link"; }, 1500);
}

async function saveAs(format: string): Promise<void> {
  if (format === "dot") {
    save("graph.dot", new Blob([editor.text], { type: "text/vnd.graphviz" }));
    return;
  }
  if (!ours.drawing) throw new Error("There is no drawing to download yet.");
  const { output, image } = ours.drawing;
  save(`graph.${format}`, format === "png" ? await pngOf(image) : new Blob([output], { type: "image/svg+xml" }));
}

example.append(...[...sources.keys()].map((name) => make("option", {}, name)));
example.onchange = () => { open({ dot: sources.get(example.value) ?? "", compare: compare.checked }); };
compare.onchange = () => void run("draw");
button("afresh").onclick = () => { drawAfresh(); };
button("share").onclick = () => void share();
button("prove").onclick = () => {
  if (isProving) for (const pane of shownPanes()) pane.cancel();
  else void run("prove");
};
download.onchange = () => {
  saveAs(download.value).catch((error: unknown) => { editor.show([messageOf(error)]); });
  download.value = "";
};
window.onhashchange = () => void followAddress();
mlcm.section.hidden = true;
void followAddress();
