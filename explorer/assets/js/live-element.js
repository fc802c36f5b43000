// The base of every element that shows a part from the server.

import { listen, part } from "./connection.js";

/** Its `name` attribute names the part. */
export class LiveElement extends HTMLElement {
  #stop = () => {};
  /** @type {unknown} the content that it was last given */
  shown = undefined;

  connectedCallback() {
    this.#stop = listen(() => this.refresh());
    this.refresh();
  }

  disconnectedCallback() {
    this.#stop();
  }

  refresh() {
    const content = part(this.getAttribute("name") ?? "");
    if (content === undefined || content === this.shown) return;
    this.shown = content;
    this.show(content);
  }

  /** @param {any} content */
  show(content) {
    this.textContent = content;
  }
}
