// Where Streamlit hands over: it gives each slot an element and some HTML, and the elements in that do the rest.

import { writeAddress } from "./address.js";
import "./answers.js";
import { pageDrawn } from "./catch-up.js";
import { connect } from "./connection.js";
import "./elements.js";
import "./focus.js";
import "./sliders.js";

/**
 * @typedef {object} Slot
 * @property {HTMLElement} parentElement
 * @property {{ html: string, tab?: string, page?: string, figure?: string }} data
 * @property {(name: string, value: unknown) => void} setTriggerValue
 */

/** @type {WeakMap<HTMLElement, Slot["data"]>} */
const mounted = new WeakMap();

/**
 * Streamlit calls this again whenever a slot's data changes.
 * @param {Slot} slot
 */
export function mount({ parentElement, data, setTriggerValue }) {
  const before = mounted.get(parentElement);
  mounted.set(parentElement, data);
  if (data.html !== before?.html) parentElement.innerHTML = data.html;
  if (data.tab) {
    pageDrawn(data.page ?? "", () => setTriggerValue("event", true));
    connect(data.tab);
    writeAddress();
  }
  if (data.figure) {
    /** @type {any} */
    const plot = parentElement.querySelector("pwcc-plot");
    plot.onPick = (/** @type {unknown[]} */ clicked) => setTriggerValue("event", clicked);
    if (data.figure !== before?.figure || data.html !== before.html) plot.show(JSON.parse(data.figure));
  }
}
