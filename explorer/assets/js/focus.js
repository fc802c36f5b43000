// Streamlit replaces controls as a page changes, which would send a keyboard's focus back to the top.

import { scriptEnded } from "./dom.js";

// Where the focus goes when its control has gone and has no twin on the new page, best first.
const HEIRS = [".st-key-onwards button[kind=primary]", ".st-key-choices button", ".pwcc-opening", ".pwcc-lead"];
const PATIENCE_MILLISECONDS = 15000;
const LOOKS = 3;

/** @type {Element | null} */
let focused = null;
let looks = 0;
let pressedAt = -Infinity;

document.addEventListener("focusin", () => (focused = document.activeElement));
document.addEventListener("keydown", () => (pressedAt = performance.now()), true);

function rescue() {
  const lost = focused && !focused.isConnected && document.activeElement === document.body;
  const due = lost && scriptEnded() && performance.now() - pressedAt < PATIENCE_MILLISECONDS;
  // The new page's live elements arrive a moment after its script has ended.
  looks = due ? looks + 1 : 0;
  if (looks < LOOKS) return;
  // A twin does the same, or at least has the same seat, as the arrow to the next stage has.
  const twins = ["data-action", "data-seat"].flatMap((name) => {
    const value = focused?.getAttribute(name);
    return value ? [`[${name}="${CSS.escape(value)}"]`] : [];
  });
  const heirs = [...twins, ...HEIRS].flatMap((selector) => [...document.querySelectorAll(selector)]);
  const heir = heirs.find((element) => element.getClientRects().length);
  if (!(heir instanceof HTMLElement)) return;
  if (heir.tabIndex < 0) heir.tabIndex = -1;
  heir.focus({ preventScroll: true });
}

setInterval(rescue, 100);
