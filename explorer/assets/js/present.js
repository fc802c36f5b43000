// The presenter's keys and arrows. The server says what a turn does; a replay's frames come first.

import { listen, part, send, settled } from "./connection.js";
import { around } from "./dom.js";

/** @type {Record<string, string>} A clicker sends the page keys, or the arrows. */
const TURNS = { PageDown: "forward", ArrowRight: "forward", PageUp: "back", ArrowLeft: "back" };

/** @type {string[]} Turns wait until the slide before them is up, so that quick presses skip nothing. */
const waiting = [];
let cameBack = false;

function advance() {
  if (!settled()) return;
  const scrubber = document.querySelector(".pwcc-player input");
  if (cameBack && scrubber instanceof HTMLInputElement) {
    scrubber.value = scrubber.max;
    scrubber.dispatchEvent(new Event("input"));
  }
  cameBack = false;
  while (settled() && waiting.length) {
    const turn = waiting.shift() ?? "";
    const step = document.querySelector(`.pwcc-player [aria-label="Step ${turn}"][aria-disabled="false"]`);
    const action = JSON.parse(part("turns") ?? "{}")[turn];
    if (step instanceof HTMLElement) step.click();
    else if (action) {
      cameBack = turn === "back";
      send(action);
    }
  }
}

/** @param {string} direction */
function turn(direction) {
  waiting.push(direction);
  advance();
}

/** @param {KeyboardEvent} event */
function key(event) {
  if (!part("presenting") || event.altKey || event.ctrlKey || event.metaKey) return;
  // Escape closes what is open before it leaves.
  if (event.key === "Escape" && !document.querySelector(".pwcc-theorem[open], .pwcc-export[open]")) {
    send({ do: "change", settings: { present: false } });
  }
  const needed = event.key.startsWith("Arrow") && around(event, "input, select, [role=radiogroup]");
  if (!TURNS[event.key] || needed) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  turn(TURNS[event.key]);
}

addEventListener("keydown", key, true);
document.addEventListener("click", (event) => {
  const direction = around(event, "[data-turn]")?.getAttribute("data-turn");
  if (direction) turn(direction);
});
document.addEventListener("change", (event) => {
  const list = around(event, ".pwcc-turn select");
  if (list instanceof HTMLSelectElement) send(JSON.parse(list.value));
});
// After the page has taken its parts.
listen(() =>
  queueMicrotask(() => {
    const shown = document.querySelector(".pwcc-turn option[selected]");
    if (shown instanceof HTMLOptionElement && settled()) shown.selected = true;
    advance();
  }),
);
