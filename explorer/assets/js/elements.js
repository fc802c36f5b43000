// The elements that tie HTML, Plotly figures and the overview to the server.

import { listen, part, send, settled } from "./connection.js";
import { add } from "./dom.js";
import { watchDrags } from "./drag.js";
import { Figure } from "./figure.js";
import { keepingFocus } from "./focus.js";
import { Lights } from "./lights.js";
import { LiveElement } from "./live-element.js";
import { morph } from "./morph.js";

/** HTML from the server. For `null`, the last content stays, greyed out, until the next is ready. */
class Part extends LiveElement {
  /** @param {string | null} html */
  show(html) {
    this.classList.toggle("pwcc-stale", html === null);
    if (html !== null) keepingFocus(() => morph(this, html));
    // The pictures give way to a notice above them, so that they stay on the screen.
    if (this.getAttribute("name") === "remarks") {
      document.documentElement.style.setProperty("--remarks", `${html?.trim() ? this.offsetHeight : 0}px`);
    }
  }
}

class Plot extends LiveElement {
  /** @type {Figure | null} */
  #figure = null;

  /** @param {unknown[]} clicked */
  #pick(clicked) {
    const choices = JSON.parse(this.dataset.choices ?? "{}");
    const chosen = choices[clicked.join()] ?? choices[String(clicked[0])];
    if (chosen) send(chosen);
    else if ("picks" in this.dataset && clicked.every(Number.isInteger)) send({ do: "pick", vertices: clicked });
  }

  /** @param {import("./figure.js").Spec | null} spec */
  show(spec) {
    this.classList.toggle("pwcc-stale", spec === null);
    if (spec === null) return;
    this.#figure ??= new Figure(this, {
      onPick: (clicked) => this.#pick(clicked),
      onStep: (index) => send({ do: "change", settings: { frame: index + 1 } }),
    });
    this.#figure.show(spec, part("frame") - 1);
  }

  refresh() {
    super.refresh();
    if (settled()) this.#figure?.goTo(part("frame") - 1);
  }

  disconnectedCallback() {
    super.disconnectedCallback();
    // An element is also detached just to move it.
    setTimeout(() => this.isConnected || this.#figure?.dispose());
  }
}

class Overview extends LiveElement {
  #lights = new Lights(this);

  constructor() {
    super();
    watchDrags(this, this.#lights);
  }

  /** @param {{ names: string[], selection: number[], draggable: boolean }} vertices */
  show({ names, selection, draggable }) {
    this.classList.toggle("pwcc-draggable", draggable);
    Object.assign(this.#lights, { names, selection });
  }

  refresh() {
    super.refresh();
    // After the pictures inside have taken their part of this frame.
    queueMicrotask(() => this.#lights.draw());
  }
}

/** A link to copy. Its `href` is relative, since only the browser knows where the explorer is. */
class Address extends HTMLElement {
  connectedCallback() {
    const address = new URL(this.getAttribute("href") ?? "", location.href).href;
    this.replaceChildren();
    add(this, "pre", { textContent: address });
    add(this, "button", { textContent: "Copy link", className: "pwcc-button" }).dataset.copy = address;
  }
}

customElements.define("pwcc-part", Part);
customElements.define("pwcc-plot", Plot);
customElements.define("pwcc-overview", Overview);
customElements.define("pwcc-address", Address);

let page = "";
listen(() => {
  document.documentElement.classList.toggle("pwcc-presenting", part("presenting"));
  if (page !== part("address").page) document.querySelector(".pwcc-app")?.scrollIntoView();
  page = part("address").page;
});
