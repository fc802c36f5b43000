// Where Streamlit hands over. It gives us two elements, for the page and the sliders, and draws the sidebar's widgets.

import { listen, part } from "./connection.js";
import "./page.js";
import { connect } from "./socket.js";

/**
 * @typedef {object} Host
 * @property {HTMLElement} parentElement
 * @property {{ html: string, connects?: boolean, drawn_for?: string }} data
 * @property {(name: string, value: unknown) => void} setStateValue
 */

/** @type {Host | null} */
let page = null;
let drawnFor = ""; // the connection
const filled = new WeakSet();

/** The widgets can be used only once Streamlit has drawn them for this connection. */
function guardSidebar() {
  if (drawnFor) document.documentElement.dataset.sidebar = drawnFor === part("sidebar")?.tab ? "ready" : "waiting";
  else delete document.documentElement.dataset.sidebar;
}

listen(({ parts }) => {
  if (!parts.sidebar) return;
  guardSidebar();
  // Streamlit reruns on this. The page is painted first.
  requestAnimationFrame(() => setTimeout(() => page?.setStateValue("sidebar", part("sidebar"))));
});

/**
 * Streamlit calls this again whenever an element's data changes.
 * @param {Host} host
 */
export function mount(host) {
  if (!filled.has(host.parentElement)) host.parentElement.innerHTML = host.data.html;
  filled.add(host.parentElement);
  if (host.data.connects) {
    if (!page) connect();
    page = host;
  }
  drawnFor = host.data.drawn_for ?? drawnFor;
  guardSidebar();
}
