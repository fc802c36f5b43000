// Where Streamlit hands over: it gives each slot an element and some HTML, and the elements in that do the rest.

import { writeAddress } from "./address.js";
import "./answers.js";
import { connect, listen, part, settled } from "./connection.js";
import "./elements.js";
import "./focus.js";
import "./sliders.js";
import { onArrival } from "./travel.js";

/**
 * @typedef {object} Slot
 * @property {HTMLElement} parentElement
 * @property {{ html: string, tab?: string, figure?: string }} data
 * @property {(name: string, value: unknown) => void} setTriggerValue
 */

/** @type {WeakMap<HTMLElement, Slot["data"]>} */
const mounted = new WeakMap();
let rerun = () => {};
let rerunDue = false;

/** A change of page is a rerun already, and another of the old page would undo it. */
function catchUp() {
  if (!part("address")?.leads) rerun();
}

// Streamlit's share of the page catches up once the hand has let go and the live share has been painted.
listen((frame) => {
  rerunDue ||= frame.rerun;
  if (!rerunDue || !settled()) return;
  rerunDue = false;
  requestAnimationFrame(() => setTimeout(() => onArrival(catchUp)));
});

/**
 * Streamlit calls this again whenever a slot's data changes.
 * @param {Slot} slot
 */
export function mount({ parentElement, data, setTriggerValue }) {
  const before = mounted.get(parentElement);
  mounted.set(parentElement, data);
  if (data.html !== before?.html) parentElement.innerHTML = data.html;
  if (data.tab) {
    rerun = () => setTriggerValue("event", true);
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
