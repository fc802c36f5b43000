// Back and Forward. Streamlit and the socket each follow them at their own pace, and a script that was overtaken
// can end on the wrong page. So until both stand where the address says, the address is right and nothing changes it.

import { part, send, settled } from "./connection.js";
import { scriptEnded } from "./dom.js";

const LOOK_MILLISECONDS = 40;
const QUIET_LOOKS = 3;
const MOST_LOOKS = 40; // A script that waits for a run does not end.
const MOST_CORRECTIONS = 3; // An address may name something that is gone.

let timer = 0;
/** @type {Set<() => void>} */
const waiting = new Set();

export function page() {
  return location.pathname.split("/").pop() ?? "";
}

/** Streamlit shows whichever page the address names after a `popstate`. */
export function showAddressedPage() {
  dispatchEvent(new PopStateEvent("popstate"));
}

export function travelling() {
  return timer !== 0;
}

/**
 * Do this now, or as soon as the move through the history is complete.
 * @param {() => void} task
 */
export function onArrival(task) {
  if (travelling()) waiting.add(task);
  else task();
}

function arrive() {
  clearInterval(timer);
  timer = 0;
  for (const task of waiting) {
    waiting.delete(task);
    task();
  }
}

/** @param {number} corrections how many have been made on the way to this address */
function follow(corrections) {
  const query = location.search.slice(1);
  let [looks, quiet] = [0, 0];
  send({ do: "follow", page: page(), query });
  clearInterval(timer);
  timer = setInterval(() => {
    quiet = scriptEnded() && settled() ? quiet + 1 : 0;
    if (quiet < QUIET_LOOKS && ++looks < MOST_LOOKS) return;
    const address = part("address");
    if (corrections === MOST_CORRECTIONS || (address?.page === page() && address.query === query)) return arrive();
    follow(corrections + 1);
    showAddressedPage();
  }, LOOK_MILLISECONDS);
}

addEventListener("popstate", (event) => event.isTrusted && follow(0));
// Whatever the user does next counts for more.
addEventListener("pointerdown", (event) => event.button === 0 && arrive(), true);
addEventListener("keydown", (event) => event.altKey || event.metaKey || arrive(), true);
for (const kind of ["click", "input"]) addEventListener(kind, arrive, true);
