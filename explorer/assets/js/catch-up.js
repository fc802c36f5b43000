// Asking Streamlit for a rerun, so that its share of the page follows what was done through the socket.
// A rerun names the page that Streamlit last drew. Asked for on the way to another, it would lead back.

import { listen, part, settled } from "./connection.js";
import { around } from "./dom.js";
import { onArrival } from "./travel.js";

const MENU_LINK = "[data-testid=stTopNavDropdownLink], [data-testid=stSidebarNavLink]";
const MENU_MILLISECONDS = 1000; // by when the server has said which page was picked

let rerun = () => {};
/** @type {string | null} */
let drawn = null;
let due = false;
let menuTimer = 0;

function catchUp() {
  if (!due || !settled() || menuTimer || part("address")?.page !== drawn) return;
  due = false;
  rerun();
}

/** Once the hand has let go and the live share has been painted. */
function catchUpSoon() {
  if (due) requestAnimationFrame(() => setTimeout(() => onArrival(catchUp)));
}

function stopWaitingForMenu() {
  clearTimeout(menuTimer);
  menuTimer = 0;
  catchUpSoon();
}

/** @param {Event} click */
function waitForMenu(click) {
  if (!around(click, MENU_LINK)) return;
  clearTimeout(menuTimer);
  menuTimer = setTimeout(stopWaitingForMenu, MENU_MILLISECONDS);
}

/**
 * Streamlit has drawn a page.
 * @param {string} page its path in the address
 * @param {() => void} ask reruns it
 */
export function pageDrawn(page, ask) {
  [drawn, rerun] = [page, ask];
  stopWaitingForMenu();
}

listen((frame) => {
  // A change of page is a rerun already.
  due = (due || frame.rerun) && !part("address")?.leads;
  catchUpSoon();
});

addEventListener("click", waitForMenu, true);
