// The pointer on the overview: a click selects, a double click flips a pair, and a point can be dragged.

import { send, stream } from "./connection.js";
import { around } from "./dom.js";
import { pointerIn, targetOf, verticesOf } from "./lights.js";

const SLOP_PIXELS = 4;
const EDGE = 8;

/**
 * @param {HTMLElement} root
 * @param {import("./lights.js").Lights} lights
 */
export function watchDrags(root, lights) {
  /** @type {{ vertex: number, host: Element, x: number, y: number } | null} */
  let grabbed = null;
  /** @type {import("./connection.js").Action | null} */
  let lastMove = null;
  let dragged = false;

  root.addEventListener("pointerdown", (event) => {
    const point = around(event, ".pwcc-draggable .point");
    const host = point?.closest("pwcc-part");
    dragged = false;
    if (!point || !host || event.button !== 0) return;
    grabbed = { vertex: verticesOf(point)[0], host, x: event.clientX, y: event.clientY };
  });

  root.addEventListener("pointermove", (event) => {
    if (!event.buttons && !dragged) grabbed = null;
    const picture = grabbed?.host.querySelector("svg");
    if (!grabbed || !picture) return;
    if (!dragged && Math.hypot(event.clientX - grabbed.x, event.clientY - grabbed.y) < SLOP_PIXELS) return;
    // The picture under the pointer may be replaced at any step, so the root holds on to the pointer.
    if (!dragged) root.setPointerCapture(event.pointerId);
    dragged = lights.locked = true;
    lights.pointed = { vertices: [grabbed.vertex], pair: false };
    const [at, { width, height }] = [pointerIn(picture, event), picture.viewBox.baseVal];
    const [x, y] = [Math.max(EDGE, Math.min(width - EDGE, at.x)), Math.max(EDGE, Math.min(height - EDGE, at.y))];
    lastMove = { do: "drag_point", vertex: lights.names[grabbed.vertex], x, y };
    stream({ ...lastMove, held: true });
  });

  function release() {
    if (lastMove) send({ ...lastMove, held: false });
    grabbed = lastMove = null;
    lights.locked = false;
  }
  root.addEventListener("pointerup", release);
  root.addEventListener("pointercancel", release);
  // Browsers ignore `touch-action` on the shapes of an SVG, and would scroll.
  root.addEventListener("touchstart", (event) => grabbed && event.preventDefault(), { passive: false });

  // The first click of a double click may change the picture, so the second goes to the first one's target.
  /** @type {import("./lights.js").Target | null} */
  let first = null;
  let second = false;
  root.addEventListener("pointerdown", () => (second = false));
  root.addEventListener("mousedown", (event) => (second = event.detail > 0 && event.detail % 2 === 0));
  root.addEventListener("pointerup", (event) => {
    if (dragged || event.button !== 0) return;
    if (second) {
      const [u, v] = first?.vertices.map((vertex) => lights.names[vertex]) ?? [];
      if (first?.pair) send({ do: "flip", u, v });
      return;
    }
    first = targetOf(event);
    // An atom or a cluster is selected by its first vertex.
    if (first) send({ do: "pick", vertices: first.pair ? first.vertices : first.vertices.slice(0, 1) });
  });
}
