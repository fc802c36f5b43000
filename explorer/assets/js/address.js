// The address bar and the history. Streamlit would add an entry for every write, and two for a change of page.

import { listen, part, settled } from "./connection.js";
import { scriptEnded } from "./dom.js";
import { onArrival, page, showAddressedPage, travelling } from "./travel.js";

const LOOK_MILLISECONDS = 40;
const MOST_LOOKS = 25;

// The page whose entry in the history is complete. Any other entry is filled in, not followed by a new one.
/** @type {string | null} */
let completed = null;
let looks = 0;
let nextLook = 0;

/** @param {string} query */
function withoutFrame(query) {
  const parameters = new URLSearchParams(query);
  parameters.delete("frame");
  return parameters.toString();
}

/** @param {{ page: string, query: string }} address */
function turnTo(address) {
  // A script that has just started would put its own page back into the address. One that waits for a run is past that.
  clearTimeout(nextLook);
  if (!scriptEnded() && ++looks < MOST_LOOKS) {
    nextLook = setTimeout(writeAddress, LOOK_MILLISECONDS);
    return;
  }
  looks = 0;
  history[completed === null ? "replaceState" : "pushState"](history.state, "", `./${address.page}?${address.query}`);
  showAddressedPage();
}

function write() {
  const address = part("address");
  if (!address || !settled()) return;
  if (address.leads && address.page !== page()) turnTo(address);
  if (address.page !== page()) return;
  const fillIn = completed !== page() || !location.search;
  completed = page();
  if (location.search === `?${address.query}`) return;
  const step = !fillIn && withoutFrame(location.search) !== withoutFrame(address.query);
  history[step ? "pushState" : "replaceState"](history.state, "", `${location.pathname}?${address.query}`);
}

/** Make the address bar say what the server says. While something is held, the server says nothing. */
export function writeAddress() {
  onArrival(write);
}

// Streamlit adds an entry, without the query, for any page that it finds missing from the address. On a way through
// the history, that would end the way forward. From the menu, the server's word on the new page may have come already.
const push = history.pushState.bind(history);
history.pushState = (...entry) => {
  if (travelling()) return;
  push(...entry);
  setTimeout(writeAddress);
};

addEventListener("popstate", (event) => event.isTrusted && (completed = null));
listen(writeAddress);
