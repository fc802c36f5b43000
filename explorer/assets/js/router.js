// The one owner of the address and the history. The state says what the address is, and Back and Forward are actions.

import { answered, listen, part, send } from "./connection.js";

// Scrubbing a replay or a figure is written only once it rests.
const FRAME_PAUSE_MILLISECONDS = 400;
// Safari throws after 100 writes in 30 s. So once there have been 70, the rest are spaced to stay below that.
const [PERIOD_MILLISECONDS, QUICK_WRITES, SPACING_MILLISECONDS] = [30_000, 70, 1100];

// Streamlit would put the page that it loaded back into the address. So it can no longer write, and hears of no move.
const push = history.pushState.bind(history);
history.pushState = () => {};

/** @type {number | null} the message that reported the address, until its answer has been written */
let arrival = 0;
let timer = 0;
/** @type {number[]} the times of the recent writes */
let writes = [];

/**
 * Write to the history after a pause, or later still if there have been many writes. A newer write replaces it.
 * @param {() => void} change
 */
function schedule(change, pause = 0) {
  const now = performance.now();
  writes = writes.filter((time) => time > now - PERIOD_MILLISECONDS);
  const spacing = writes.length < QUICK_WRITES ? 0 : writes[writes.length - 1] + SPACING_MILLISECONDS - now;
  document.documentElement.toggleAttribute("data-address-due", Math.max(pause, spacing) > 0);
  if (Math.max(pause, spacing) > 0) {
    timer = setTimeout(() => schedule(change), Math.max(pause, spacing));
    return;
  }
  writes.push(now);
  try {
    change();
  } catch {
    // The address is then out of date until the next write, but the page must go on.
  }
}

function cancelWrite() {
  clearTimeout(timer);
  document.documentElement.removeAttribute("data-address-due");
}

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
  cancelWrite();
  const replace = () => history.replaceState(null, "", wanted);
  if (wanted !== location.href) {
    if (completes) schedule(replace);
    else if (withoutFrame(wanted) !== withoutFrame(location.href)) schedule(() => push(null, "", wanted));
    else schedule(replace, FRAME_PAUSE_MILLISECONDS);
  }
  document.title = title;
}

addEventListener(
  "popstate",
  (event) => {
    event.stopImmediatePropagation();
    cancelWrite();
    arrival = send({ do: "navigate", ...arrive() });
  },
  true,
);
listen(write);
