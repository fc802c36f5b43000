// The controls of a replay: play, step, scrub and speed, by pointer or by keyboard.

import { add, around } from "./dom.js";

const FRAME_MILLISECONDS = 1300;
const SHORTEST_FRAME_MILLISECONDS = 350;
const LONGEST_REPLAY_MILLISECONDS = 16000;
const SPEEDS = [0.5, 1, 2, 4];
/** @type {Record<string, number>} A presenter's clicker sends the page keys. */
const STEPS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };

export class Player {
  /** @type {string[]} */
  #captions = [];
  #timer = 0;
  #onStep;
  #keys = new AbortController();
  index = 0;

  /**
   * @param {HTMLElement} parent
   * @param {(index: number) => void} onStep
   */
  constructor(parent, onStep) {
    this.#onStep = onStep;
    this.box = add(parent, "div", { className: "pwcc-player" });
    const controls = add(this.box, "div", { className: "pwcc-controls" });
    this.play = add(controls, "button", { onclick: () => (this.#timer ? this.#pause() : this.#start()) });
    this.back = add(controls, "button", { textContent: "‹ Back", ariaLabel: "Step back" });
    this.forward = add(controls, "button", { textContent: "Step ›", ariaLabel: "Step forward" });
    this.scrubber = add(controls, "input", { type: "range", ariaLabel: "Frame" });
    this.counter = add(controls, "span", { className: "pwcc-counter" });
    this.speed = add(controls, "select", { ariaLabel: "Speed" });
    this.speed.append(...SPEEDS.map((speed) => new Option(`${speed}×`, String(speed), false, speed === 1)));
    this.caption = add(this.box, "p", { className: "pwcc-frame-caption", ariaLive: "polite" });
    this.back.onclick = () => this.#jump(this.index - 1);
    this.forward.onclick = () => this.#jump(this.index + 1);
    this.scrubber.oninput = () => this.#jump(this.scrubber.valueAsNumber);
    addEventListener("keydown", (event) => this.#key(event), { signal: this.#keys.signal });
    // The tab that opened the replay would keep the arrow keys to itself.
    if (document.activeElement?.closest(".pwcc-views [role=radiogroup]")) this.play.focus({ preventScroll: true });
  }

  get #last() {
    return this.#captions.length - 1;
  }

  /**
   * Stand at a frame of a replay, without reporting a step.
   * @param {string[]} captions one for each frame
   * @param {number} index
   */
  show(captions, index) {
    this.#captions = captions;
    this.index = Math.max(0, Math.min(this.#last, index || 0));
    Object.assign(this.scrubber, { max: this.#last, value: this.index });
    this.counter.textContent = `${this.index + 1} / ${captions.length}`;
    this.caption.textContent = captions[this.index];
    // Not `disabled`, which would drop the keyboard's focus.
    this.back.ariaDisabled = String(this.index === 0);
    this.forward.ariaDisabled = String(this.index === this.#last);
    this.play.textContent = this.#timer ? "Pause" : "Play";
  }

  dispose() {
    clearTimeout(this.#timer);
    this.#keys.abort();
    this.box.remove();
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const step = STEPS[event.key];
    if (!step || event.altKey || event.ctrlKey || event.metaKey) return;
    // A slider that was dragged keeps the focus, but needs only the arrows.
    const paging = event.key.startsWith("Page") && around(event, "input[type=range]");
    if (!paging && around(event, "input, textarea, select, [role=radiogroup], [role=grid], [role=listbox]")) return;
    // A report has several replays, and the keys belong to the one with the focus.
    const alone = document.querySelectorAll(".pwcc-player").length === 1;
    if (!alone && !this.box.contains(document.activeElement)) return;
    event.preventDefault();
    this.#jump(this.index + step);
  }

  /** @param {number} index */
  #step(index) {
    this.show(this.#captions, index);
    this.#onStep(this.index);
  }

  #pause() {
    clearTimeout(this.#timer);
    this.#timer = 0;
    this.show(this.#captions, this.index);
  }

  /** @param {number} index */
  #jump(index) {
    this.#pause();
    this.#step(index);
  }

  #start() {
    const next = this.index === this.#last ? 0 : this.index + 1;
    if (next === this.#last) return this.#jump(next);
    const even = Math.min(FRAME_MILLISECONDS, LONGEST_REPLAY_MILLISECONDS / this.#last);
    const pace = Math.max(SHORTEST_FRAME_MILLISECONDS, even) / Number(this.speed.value);
    this.#timer = setTimeout(() => this.#start(), pace);
    this.#step(next);
  }
}
