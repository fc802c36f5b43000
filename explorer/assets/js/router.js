// The one owner of the address and the history. The state says what the address is, and Back and Forward are actions.

import { answered, listen, part, send } from "./connection.js";

// Safari refuses more than 100 writes in 30 s, and scrubbing a replay or a figure would make more.
const FRAME_PAUSE_MILLISECONDS = 400;

// Streamlit would put the page that it loaded back into the address. So it can no longer write, and hears of no move.
const push = history.pushState.bind(history);
history.pushState = () => {};

/** @type {number | null} the message that reported the address, until its answer has been written */
let arrival = 0;
let timer = 0;

/** Returns the address. The answer to it completes the history's entry, and adds none. */
export function arrive() {
  arrival ??= 0;
  return { page: location.pathname.split("/").pop() ?? "", query: location.search.slice(1) };
}

/** @param {string} address */
function withoutFrame(address) {
  const url = new URL(address);
  for (const name of ["frame", "figures"]) url.searchParams.delete(name);
  return url.href;
}

/** @param {import("./connection.js").Frame} frame */
function write(frame) {
  if (arrival !== null && !answered(arrival)) return;
  const { page, query, title, href = `./${page}?${query}` } = part("address");
  const wanted = new URL(href, location.href).href;
  // If the frame also answers something that was done after arriving, that is a step of its own.
  const completes = arrival !== null && (arrival === 0 || frame.serial === arrival);
  arrival = null;
  clearTimeout(timer);
  const replace = () => history.replaceState(null, "", wanted);
  if (wanted !== location.href) {
    if (completes) replace();
    else if (withoutFrame(wanted) !== withoutFrame(location.href)) push(null, "", wanted);
    else timer = setTimeout(replace, FRAME_PAUSE_MILLISECONDS);
  }
  document.title = title;
}

addEventListener(
  "popstate",
  (event) => {
    event.stopImmediatePropagation();
    clearTimeout(timer);
    arrival = send({ do: "navigate", ...arrive() });
  },
  true,
);
listen(write);
