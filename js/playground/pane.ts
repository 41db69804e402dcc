// One drawing, with a worker of its own. The SVG is shown as an image, so nothing in a graph can reach the page.

import { Camera } from "../../assets/viewer/camera.js";
import { find, make } from "../../assets/viewer/dom.js";
import { createWorker, type Rendering, type RenderOptions } from "../src/index.js";
import { Figures } from "./figures.js";

const TITLES = { verticality: "MLVO: vertical edges", crossings: "MLCM: fewest crossings", combined: "MLCVO: both" };
const PROOF_SECONDS = 60;
const TICK_MS = 100;
const POINTS_PER_PIXEL = 3 / 4;

export class Pane {
  readonly section = find(HTMLElement, "section", document.importNode(find(HTMLTemplateElement, "template").content, true));
  /** What is shown, and what the next drawing stays close to. */
  drawing: (Rendering & { image: HTMLImageElement }) | undefined;
  private readonly sheet = find(HTMLElement, "div.sheet", this.section);
  private readonly figures = new Figures(find(HTMLElement, "footer", this.section));
  private readonly worker = createWorker();
  private readonly options: RenderOptions;
  private readonly camera: Camera;
  private running = new AbortController();

  constructor(options: RenderOptions) {
    this.options = options;
    find(HTMLElement, "main").append(this.section);
    const stage = find(HTMLElement, "div.stage", this.section);
    this.camera = new Camera(stage, this.sheet, { size: new DOMRect(0, 0, 1, 1), matrix: new DOMMatrix() });
    stage.addEventListener("keydown", (event) => { this.camera.press(event); });
    find(HTMLElement, "button[name=in]", this.section).onclick = () => { this.camera.step(1); };
    find(HTMLElement, "button[name=out]", this.section).onclick = () => { this.camera.step(-1); };
    find(HTMLElement, "button[name=fit]", this.section).onclick = () => { this.camera.fit(); };
  }

  /** The next drawing owes nothing to the last, and is shown whole. */
  forget(): void {
    this.cancel();
    this.drawing = undefined;
  }

  cancel(): void {
    this.running.abort();
  }

  /** Gives nothing if it is cancelled. */
  async draw(dot: string): Promise<Rendering | undefined> {
    this.section.classList.remove("proving");
    return this.run(dot, { previous: this.drawing });
  }

  async prove(dot: string): Promise<Rendering | undefined> {
    this.section.classList.add("proving");
    this.figures.startProof();
    const started = performance.now();
    const timer = setInterval(() => {
      const seconds = (performance.now() - started) / 1000;
      this.figures.tick(seconds, `searching for ${seconds.toFixed(0)} s`);
    }, TICK_MS);
    try {
      const onProgress = this.figures.record.bind(this.figures);
      const result = await this.run(dot, { effort: "exact", timeLimit: PROOF_SECONDS, onProgress });
      if (!result) this.figures.tick((performance.now() - started) / 1000, "stopped; the drawing is from before");
      return result;
    } finally {
      clearInterval(timer);
    }
  }

  private async run(dot: string, options: RenderOptions): Promise<Rendering | undefined> {
    this.cancel();
    const { signal } = (this.running = new AbortController());
    this.section.ariaBusy = "true";
    try {
      const result = await this.worker.render(dot, { bound: true, ...this.options, ...options, signal });
      const image = await imageOf(result.output);
      signal.throwIfAborted();
      this.show(result, image);
      return result;
    } catch (error) {
      if (signal.aborted) return undefined;
      this.section.classList.add("stale");
      throw error;
    } finally {
      if (signal === this.running.signal) this.section.ariaBusy = "false";
    }
  }

  private show(result: Rendering, image: HTMLImageElement): void {
    this.sheet.replaceChildren(image);
    if (!this.drawing) this.camera.fitted = true;
    this.camera.resize(new DOMRect(0, 0, image.naturalWidth * POINTS_PER_PIXEL, image.naturalHeight * POINTS_PER_PIXEL));
    this.drawing = { ...result, image };
    this.section.classList.remove("stale");
    find(HTMLElement, "h2", this.section).textContent = TITLES[result.objective];
    this.figures.show(result);
  }
}

async function imageOf(svg: string): Promise<HTMLImageElement> {
  const image = make("img", { alt: "The drawing", src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  return image;
}
