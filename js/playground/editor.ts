// The text field, with its line numbers and the messages about its lines.

import { find, make } from "../../assets/viewer/dom.js";

export interface Message {
  kind: "error" | "warning";
  text: string;
  line?: number | null | undefined;
  column?: number | undefined;
}

export class Editor {
  private readonly field = find(HTMLTextAreaElement, "textarea");
  private readonly numbers = find(HTMLElement, "pre.numbers");
  private readonly list = find(HTMLElement, "ul.messages");

  constructor(onInput: () => void) {
    this.field.addEventListener("input", () => {
      this.number();
      onInput();
    });
    this.field.addEventListener("scroll", () => { this.numbers.style.top = `${-this.field.scrollTop}px`; });
  }

  get text(): string {
    return this.field.value;
  }

  set text(text: string) {
    this.field.value = text;
    this.field.scrollTo(0, 0);
    this.number();
  }

  show(messages: Message[]): void {
    for (const number of this.numbers.querySelectorAll("[class]")) number.removeAttribute("class");
    for (const { kind, line } of messages) if (line) this.numbers.children[line - 1]?.classList.add(kind);
    this.list.replaceChildren(...messages.map(({ kind, text, line, column }) => {
      const onclick = (): void => { if (line) this.goTo(line, column ?? 1); };
      return make("li", {}, make("button", { type: "button", className: kind, onclick }, line ? `Line ${line}: ${text}` : text));
    }));
  }

  private number(): void {
    const count = this.text.split("\n").length;
    let shown = this.numbers.childElementCount;
    for (; shown > count; shown--) this.numbers.lastElementChild?.remove();
    while (shown < count) this.numbers.append(make("span", {}, String(++shown)));
  }

  private goTo(line: number, column: number): void {
    const lines = this.text.split("\n", line);
    const start = Array.from(lines.pop() ?? "").slice(0, column - 1).join("");
    const at = [...lines, start].join("\n").length;
    this.field.focus();
    this.field.setSelectionRange(at, at);
    const number = this.numbers.children[line - 1];
    if (number instanceof HTMLElement) this.field.scrollTop = number.offsetTop - this.field.clientHeight / 2;
  }
}
