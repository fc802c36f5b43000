// The elements that tie HTML, Plotly figures and the overview to the server.

import { part, send, settled } from "./connection.js";
import { around, fill } from "./dom.js";
import { watchDrags } from "./drag.js";
import { Figure } from "./figure.js";
import { Lights } from "./lights.js";
import { LiveElement } from "./live-element.js";

/** HTML from the server. For `null`, the last content stays, greyed out, until the next is ready. */
class Part extends LiveElement {
  /** @param {string | null} html */
  show(html) {
    this.classList.toggle("pwcc-stale", html === null);
    if (html !== null) fill(this, html);
    // The pictures give way to a notice above them, so that they stay on the screen.
    if (this.getAttribute("name") === "remarks") {
      document.documentElement.style.setProperty("--remarks", `${html?.trim() ? this.offsetHeight : 0}px`);
    }
  }
}

class Plot extends LiveElement {
  /** @type {Figure | null} */
  #figure = null;
  /** @type {(clicked: unknown[]) => void} */
  onPick = (vertices) => send({ do: "pick", vertices });

  /** @param {import("./figure.js").Spec | null} spec */
  show(spec) {
    this.classList.toggle("pwcc-stale", spec === null);
    if (spec === null) return;
    this.#figure ??= new Figure(this, {
      onPick: (clicked) => this.onPick(clicked),
      onStep: (index) => send({ do: "turn", frame: index + 1 }),
    });
    this.#figure.show(spec, part("frame") - 1);
  }

  refresh() {
    super.refresh();
    if (settled()) this.#figure?.goTo(part("frame") - 1);
  }

  disconnectedCallback() {
    super.disconnectedCallback();
    // Streamlit also detaches elements just to move them.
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

customElements.define("pwcc-part", Part);
customElements.define("pwcc-plot", Plot);
customElements.define("pwcc-overview", Overview);

/** @param {Event} event */
function act(event) {
  const action = around(event, "[data-action]")?.getAttribute("data-action");
  if (!action) return;
  event.preventDefault();
  send(JSON.parse(action));
}

document.addEventListener("click", (event) => event.ctrlKey || event.metaKey || event.shiftKey || act(event));
document.addEventListener("keydown", (event) => {
  if ([" ", "Enter"].includes(event.key) && around(event, "svg [role=button]")) act(event);
});

/** @param {Element | null} [spared] */
function closePopups(spared) {
  for (const popup of document.querySelectorAll(".pwcc-theorem, .pwcc-export")) {
    if (popup !== spared) popup.removeAttribute("open");
  }
}

document.addEventListener("pointerdown", (event) => closePopups(around(event, "details")));
document.addEventListener("keydown", (event) => event.key === "Escape" && closePopups());
