// Where the article is scrolled to: at the chapter that a link names or, on a return, where the reader left it.

import { listen, part } from "./connection.js";
import { around } from "./dom.js";

/** @type {string | null} the view that was last scrolled to, or null while the article is not on show */
let shown = null;
/** @type {{ view: string | null, id: string, top: number } | null} the section in which the reader last clicked, and where it was */
let left = null;

/** @param {string | null} chapter */
function goTo(chapter) {
  const section = document.getElementById(`why-${chapter}`);
  section?.scrollIntoView();
  section?.focus({ preventScroll: true });
}

function follow() {
  document.documentElement.classList.toggle("pwcc-reading", part("place") !== undefined);
  const place = part("presenting") ? null : part("place");
  if (!place?.ready) shown = null;
  else if (shown !== String(place.view)) {
    const section = shown === null && left && left.view === String(place.view) && document.getElementById(left.id);
    if (section && left) {
      section.style.scrollMarginTop = `${left.top}px`;
      section.scrollIntoView();
      section.style.scrollMarginTop = "";
    } else goTo(place.chapter);
    shown = String(place.view);
  }
}

document.addEventListener("click", (event) => {
  const section = around(event, ".why section");
  if (shown !== null) left = section && { view: shown, id: section.id, top: section.getBoundingClientRect().top };
  if (around(event, "[data-chapter]")) left = null;
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  // The address may name this chapter already, and then no frame says to go there.
  goTo(around(event, ".why [data-chapter]")?.getAttribute("data-chapter") ?? null);
  // A link in the text moves a figure, which must be in sight.
  if (around(event, ".why-try"))
    section?.querySelector("figure")?.scrollIntoView({ block: "nearest", behavior: "smooth" });
});
// After the page has taken its parts.
listen(() => queueMicrotask(follow));
