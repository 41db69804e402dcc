// Pans and zooms a drawing by mouse, touch and keys. During a gesture the browser only moves and
// stretches the picture it has, whatever the size of the graph. It is drawn anew when the gesture rests.

const REST_MS = 120;
/** A pointer that moves fewer pixels than this clicks. */
const DRAG_THRESHOLD = 5;
const MARGIN = 16;
const KEY_STEP = 80;
const ZOOM_STEP = 1.4;
const PIXELS_PER_POINT = 4 / 3;

export class Camera {
  /** The sheet's corner on the stage, in pixels. */
  #x = 0;
  #y = 0;
  /** Pixels for each unit of the view box. */
  zoom = 1;
  /** Whether all is in view, and stays so when the window changes. */
  fitted = true;
  #drawnZoom = 0;
  #restTimer = 0;
  #dragged = false;
  /** @type {Map<number, DOMPoint>} */
  #pointers = new Map();
  #stage;
  #sheet;
  #size;
  #toSheet;
  #lifeSize;

  /**
   * @param {HTMLElement} stage the window through which the sheet is seen
   * @param {HTMLElement} sheet
   * @param {{size: DOMRect, matrix: DOMMatrix}} frame gives the view box, and the drawing's place in it
   */
  constructor(stage, sheet, { size, matrix }) {
    this.#stage = stage;
    this.#sheet = sheet;
    this.#size = size;
    this.#toSheet = matrix;
    this.#lifeSize = PIXELS_PER_POINT / Math.hypot(matrix.a, matrix.b);
    stage.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    stage.addEventListener("pointerdown", (event) => this.#pointerDown(event));
    stage.addEventListener("pointermove", (event) => this.#pointerMove(event));
    stage.addEventListener("pointerup", ({ pointerId }) => this.#pointers.delete(pointerId));
    stage.addEventListener("pointercancel", ({ pointerId }) => this.#pointers.delete(pointerId));
    stage.addEventListener("dragstart", (event) => event.preventDefault());
    stage.addEventListener("click", (event) => this.#dropClickAfterDrag(event), { capture: true });
    new ResizeObserver(() => this.fitted && this.fit()).observe(stage);
    this.fit();
  }

  /** The length of a pixel in the drawing's points. */
  get pixel() {
    return this.#lifeSize / PIXELS_PER_POINT / this.zoom;
  }

  /**
   * The point of the drawing that lies under a pointer.
   * @param {MouseEvent} event
   */
  pointAt(event) {
    const { x, y } = this.#onStage(event);
    return this.#toSheet.inverse().transformPoint({ x: (x - this.#x) / this.zoom, y: (y - this.#y) / this.zoom });
  }

  /**
   * Takes the view box of a new drawing on the same sheet. The view stays where it is, or stays fitted.
   * @param {DOMRect} size
   */
  resize(size) {
    this.#size = size;
    if (this.fitted) return this.fit();
    this.#pan(0, 0);
    this.#redraw();
  }

  fit() {
    this.#centre(new DOMRect(0, 0, this.#size.width, this.#size.height), this.#zoomFor(this.#size));
    this.fitted = true;
  }

  /**
   * Fills the stage with these boxes of the drawing, at life size or less.
   * @param {DOMRect[]} boxes
   */
  frame(boxes) {
    if (boxes.length === 0) return this.fit();
    let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const box of boxes) {
      for (const corner of [{ x: box.left, y: box.top }, { x: box.right, y: box.bottom }]) {
        const { x, y } = this.#toSheet.transformPoint(corner);
        [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
      }
    }
    const all = new DOMRect(left, top, right - left, bottom - top);
    this.#centre(all, this.#zoomFor(all));
  }

  /** @param {number} steps in if positive, out if negative */
  step(steps) {
    this.#zoomAbout(ZOOM_STEP ** steps, new DOMPoint(this.#stage.clientWidth / 2, this.#stage.clientHeight / 2));
  }

  /**
   * Acts on the arrow keys, +, - and 0.
   * @param {KeyboardEvent} event
   */
  press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const far = event.shiftKey ? 5 * KEY_STEP : KEY_STEP;
    switch (event.key) {
      case "ArrowLeft": this.#pan(far, 0); break;
      case "ArrowRight": this.#pan(-far, 0); break;
      case "ArrowUp": this.#pan(0, far); break;
      case "ArrowDown": this.#pan(0, -far); break;
      case "+": case "=": this.step(1); break;
      case "-": this.step(-1); break;
      case "0": this.fit(); break;
      default: return;
    }
    event.preventDefault();
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    const [x, y] = [event.deltaX * unit, event.deltaY * unit];
    if (Math.abs(x) > Math.abs(y)) return this.#pan(-x, 0);
    // A pinch on a touchpad arrives as small turns of the wheel with Ctrl held.
    const doublings = -y / (event.ctrlKey ? 100 : 300);
    this.#zoomAbout(2 ** clamp(doublings, -1, 1), this.#onStage(event));
  }

  /** @param {PointerEvent} event */
  #pointerDown(event) {
    if (event.button !== 0) return;
    if (this.#pointers.size === 0) this.#dragged = false;
    this.#pointers.set(event.pointerId, this.#onStage(event));
  }

  /** @param {PointerEvent} event */
  #pointerMove(event) {
    // The button may have been released outside the stage.
    if (event.buttons === 0) this.#pointers.delete(event.pointerId);
    const from = this.#pointers.get(event.pointerId);
    if (!from) return;
    const to = this.#onStage(event);
    if (!this.#dragged && distance(from, to) < DRAG_THRESHOLD) return;
    this.#dragged = true;
    this.#stage.setPointerCapture(event.pointerId);
    const other = [...this.#pointers].find(([id]) => id !== event.pointerId)?.[1];
    this.#pointers.set(event.pointerId, to);
    if (!other) return this.#pan(to.x - from.x, to.y - from.y);
    this.#pan((to.x - from.x) / 2, (to.y - from.y) / 2);
    const between = new DOMPoint((to.x + other.x) / 2, (to.y + other.y) / 2);
    this.#zoomAbout(Math.max(distance(to, other), 1) / Math.max(distance(from, other), 1), between);
  }

  /** @param {MouseEvent} event */
  #dropClickAfterDrag(event) {
    // A link that is followed by the Enter key also sends a click, with a count of 0.
    if (!this.#dragged || event.detail === 0) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  }

  /** @param {MouseEvent} event */
  #onStage({ clientX, clientY }) {
    const { left, top } = this.#stage.getBoundingClientRect();
    return new DOMPoint(clientX - left, clientY - top);
  }

  /** @param {{width: number, height: number}} size */
  #zoomFor({ width, height }) {
    const room = (/** @type {number} */ side) => Math.max(side - 2 * MARGIN, 1);
    return Math.min(room(this.#stage.clientWidth) / width, room(this.#stage.clientHeight) / height, this.#lifeSize);
  }

  /**
   * @param {DOMRect} box
   * @param {number} zoom
   */
  #centre(box, zoom) {
    this.zoom = zoom;
    this.#x = this.#stage.clientWidth / 2 - zoom * (box.x + box.width / 2);
    this.#y = this.#stage.clientHeight / 2 - zoom * (box.y + box.height / 2);
    this.fitted = false;
    this.#redraw();
  }

  /**
   * @param {number} factor
   * @param {DOMPoint} fixed
   */
  #zoomAbout(factor, fixed) {
    const zoom = clamp(this.zoom * factor, this.#zoomFor(this.#size) / 2, 8 * this.#lifeSize);
    const shrinkage = 1 - zoom / this.zoom;
    this.zoom = zoom;
    this.#pan((fixed.x - this.#x) * shrinkage, (fixed.y - this.#y) * shrinkage);
  }

  /**
   * Some of the sheet always stays in view.
   * @param {number} right
   * @param {number} down
   */
  #pan(right, down) {
    this.#x = clamp(this.#x + right, MARGIN - this.#size.width * this.zoom, this.#stage.clientWidth - MARGIN);
    this.#y = clamp(this.#y + down, MARGIN - this.#size.height * this.zoom, this.#stage.clientHeight - MARGIN);
    this.fitted = false;
    clearTimeout(this.#restTimer);
    // A picture that is shrunk far takes more pixels than the browser keeps.
    if (this.zoom < this.#drawnZoom / 3) return this.#redraw();
    this.#place();
    this.#restTimer = window.setTimeout(() => this.#redraw(), REST_MS);
  }

  #redraw() {
    this.#drawnZoom = this.zoom;
    this.#sheet.style.width = `${this.#size.width * this.zoom}px`;
    this.#sheet.style.height = `${this.#size.height * this.zoom}px`;
    this.#place();
  }

  #place() {
    // Whole pixels keep text sharp.
    const [x, y] = [this.#x, this.#y].map(Math.round);
    this.#sheet.style.transform = `translate(${x}px, ${y}px) scale(${this.zoom / this.#drawnZoom})`;
  }
}

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}

/**
 * @param {DOMPoint} a
 * @param {DOMPoint} b
 */
function distance(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
