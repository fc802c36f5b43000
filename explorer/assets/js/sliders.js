// The one set of sliders. It stands in the sidebar, or under the picture where there is no sidebar to see.

import { listen, part, send, settled, stream } from "./connection.js";
import { add } from "./dom.js";

/**
 * @typedef {object} Track
 * @property {string} name
 * @property {string} label
 * @property {string} help
 * @property {number[]} stops
 * @property {string[]} texts each stop in words
 * @property {number} index of the current stop
 * @property {[number, number]} proven the first and the last stop that the proof covers
 * @property {number[] | null} marks the stops at which the picture changes; `null` until that is known
 * @property {string} note
 * @property {string} instance its title
 */

// Key presses in quick succession are one step of the history.
const KEY_PAUSE_MILLISECONDS = 400;
const narrow = matchMedia("(max-width: 768px)");
const panel = Object.assign(document.createElement("div"), { className: "pwcc-sliders" });
const rails = add(panel, "div", { className: "pwcc-rails" });
// Apart from the rails, which would otherwise jump under the hand as notes come and go.
const notes = add(panel, "div", { className: "pwcc-idle" });

class Slider {
  #track;
  #held = false;
  #pointerDown = false;
  #timer = 0;

  /** @param {Track} track */
  constructor(track) {
    this.#track = track;
    const id = `pwcc-${track.name}`;
    const box = add(rails, "div", { className: "pwcc-slider", title: track.help });
    add(box, "label", { htmlFor: id, textContent: track.label });
    this.value = add(box, "b", { ariaHidden: "true" });
    const rail = add(box, "div", { className: "pwcc-rail" });
    this.scale = add(rail, "div", { className: "pwcc-scale" });
    this.input = add(rail, "input", { type: "range", id });
    this.note = add(notes, "p", { id: `${id}-note` });
    this.input.setAttribute("aria-describedby", this.note.id);

    this.input.addEventListener("pointerdown", () => (this.#pointerDown = true));
    this.input.addEventListener("input", () => this.#move());
    for (const ending of ["pointerup", "pointercancel", "blur"]) {
      this.input.addEventListener(ending, () => this.#release());
    }
  }

  #action() {
    return { do: "change", settings: { [this.#track.name]: this.#track.stops[this.input.valueAsNumber] } };
  }

  #move() {
    this.#held = true;
    this.#label();
    stream({ ...this.#action(), held: true });
    clearTimeout(this.#timer);
    if (!this.#pointerDown) this.#timer = setTimeout(() => this.#release(), KEY_PAUSE_MILLISECONDS);
  }

  #release() {
    clearTimeout(this.#timer);
    if (this.#held) send({ ...this.#action(), held: false });
    this.#held = this.#pointerDown = false;
  }

  #label() {
    this.value.textContent = this.input.ariaValueText = this.#track.texts[this.input.valueAsNumber];
  }

  /** @param {Track} track */
  show(track) {
    // Its own marks do not depend on its value, and the hand knows the value better than the server.
    if (this.#held) return;
    this.scale.classList.toggle("pwcc-stale", track.marks === null);
    if (!settled() || (track === this.#track && this.input.max)) return;
    const sameInstance = track.instance === this.#track.instance;
    this.#track = track;
    const last = track.stops.length - 1;
    Object.assign(this.input, { max: last, value: track.index });
    this.#label();
    if (track.marks === null && sameInstance && this.scale.firstChild) return;
    const percent = (/** @type {number} */ place) => `${(100 * place) / last}%`;
    this.note.textContent = track.note;
    this.input.classList.toggle("idle", track.note !== "");
    this.scale.replaceChildren();
    const [from, to] = track.proven;
    Object.assign(add(this.scale, "span", { className: "pwcc-proven" }).style, {
      left: percent(from),
      width: percent(to - from),
    });
    for (const mark of track.marks ?? []) add(this.scale, "i").style.left = percent(mark - 0.5);
  }
}

/** @type {Map<string, Slider>} */
const sliders = new Map();

function place() {
  const docked = narrow.matches || part("presenting") === true;
  const host = document.querySelector(docked ? "pwcc-sliders[dock]" : "pwcc-sliders:not([dock])");
  host?.classList.toggle("pwcc-in-use", part("sliders")?.length > 0);
  panel.hidden = !part("sliders")?.length;
  if (!host || panel.parentElement === host) return;
  panel.parentElement?.classList.remove("pwcc-in-use");
  host.prepend(panel);
}

listen(() => {
  for (const track of /** @type {Track[]} */ (part("sliders") ?? [])) {
    const slider = sliders.get(track.name) ?? new Slider(track);
    sliders.set(track.name, slider);
    slider.show(track);
  }
  place();
});
narrow.addEventListener("change", place);
customElements.define(
  "pwcc-sliders",
  class extends HTMLElement {
    connectedCallback() {
      place();
    }
  },
);
