// Lights up what the pointer is on, and the selection, in every picture of the overview.
//
// The pictures say what their shapes stand for: `data-v` lists vertices, a `.dot` is where they are drawn, and a
// `.band` is their row or column of the heatmap.

import { addShape, around } from "./dom.js";

/** @typedef {{ vertices: number[], pair: boolean }} Target */

const MOST_NAMED = 2;
const LETTER = 6; // about its width

/** @param {Element} shape */
export function verticesOf(shape) {
  return (shape.getAttribute("data-v") ?? "").split(" ").map(Number);
}

/**
 * Where a pointer is, in a picture's own units.
 * @param {SVGSVGElement} picture
 * @param {MouseEvent} event
 */
export function pointerIn(picture, event) {
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(picture.getScreenCTM()?.inverse());
}

/**
 * The vertex, atom, pair or cluster that an event happened on.
 * @param {MouseEvent} event
 * @returns {Target | null}
 */
export function targetOf(event) {
  const shape = around(event, "[data-v], .cells");
  if (!(shape instanceof SVGGraphicsElement) || !shape.ownerSVGElement) return null;
  if (!shape.matches(".cells")) return { vertices: verticesOf(shape), pair: shape.matches(".pair") };
  const order = (shape.dataset.order ?? "").split(" ").map(Number);
  const [box, at] = [shape.getBBox(), pointerIn(shape.ownerSVGElement, event)];
  const cell = [(at.y - box.y) / box.height, (at.x - box.x) / box.width].map(
    (share) => order[Math.max(0, Math.min(order.length - 1, Math.floor(share * order.length)))],
  );
  return { vertices: [...new Set(cell)], pair: cell[0] !== cell[1] };
}

/**
 * Let the line between two dots be clicked. A pair that was just flipped may have no other line to flip back.
 * @param {Element} layer
 * @param {{ x: number, y: number, r: number }[]} spots
 * @param {number[]} vertices
 */
function addHandle(layer, [one, other], vertices) {
  const length = Math.hypot(other.x - one.x, other.y - one.y);
  if (length <= one.r + other.r) return;
  const at = (/** @type {number} */ share) =>
    `${one.x + share * (other.x - one.x)} ${one.y + share * (other.y - one.y)}`;
  const d = `M${at(one.r / length)}L${at(1 - other.r / length)}`;
  addShape(layer, "path", { class: "pair", "data-v": vertices.join(" "), d });
}

/**
 * Hide the picture's own names where a lit one covers or repeats them. Measuring would slow a drag, so this estimates.
 * @param {Element} picture
 * @param {string} text
 * @param {{ x: number, y: number, "text-anchor": string }} place
 */
function makeWay(picture, text, { x, y, "text-anchor": anchor }) {
  const half = (LETTER * text.length) / 2;
  const middle = x + (anchor === "start" ? half : anchor === "end" ? -half : 0);
  for (const name of picture.querySelectorAll(".names text")) {
    const [across, down] = [Number(name.getAttribute("x")) - middle, Number(name.getAttribute("y")) - (y - 4)];
    const reach = half + (LETTER * (name.textContent ?? "").length) / 2;
    const twice = name.textContent === text && name.closest(".beside");
    if (twice || (Math.abs(across) < reach && Math.abs(down) < 10)) name.setAttribute("visibility", "hidden");
  }
}

export class Lights {
  /** @type {string[]} */
  names = [];
  /** @type {number[]} */
  selection = [];
  /** @type {Target | null} */
  pointed = null;
  /** While a point is dragged, it stays lit whatever the pointer crosses. */
  locked = false;
  #root;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.#root = root;
    root.addEventListener("pointermove", (event) => this.#point(targetOf(event)));
    root.addEventListener("pointerleave", () => this.#point(null));
  }

  /** @param {Target | null} target */
  #point(target) {
    if (this.locked || JSON.stringify(target) === JSON.stringify(this.pointed)) return;
    this.pointed = target;
    this.draw();
  }

  draw() {
    for (const picture of this.#root.querySelectorAll("svg")) {
      const layer = picture.querySelector(".lights");
      if (!layer) continue;
      layer.replaceChildren();
      for (const name of picture.querySelectorAll(".names [visibility]")) name.removeAttribute("visibility");
      const selected = { vertices: this.selection, pair: this.selection.length === 2 };
      if (this.selection.length) this.#light(picture, addShape(layer, "g", { class: "selected" }), selected);
      if (this.pointed) this.#light(picture, addShape(layer, "g", { class: "pointed" }), this.pointed);
      const wanted = (this.pointed ?? selected).vertices;
      for (const tile of picture.querySelectorAll(".tile")) {
        const members = verticesOf(tile);
        tile.classList.toggle("lit", wanted.length > 0 && wanted.every((vertex) => members.includes(vertex)));
      }
    }
  }

  /**
   * @param {SVGSVGElement} picture
   * @param {Element} layer
   * @param {Target} target
   */
  #light(picture, layer, target) {
    const cells = picture.querySelector(".cells");
    if (cells instanceof SVGGraphicsElement) return this.#lightCells(cells, layer, target);
    const wanted = new Set(target.vertices);
    const spots = [...picture.querySelectorAll(".dot")]
      .map((dot) => ({ held: verticesOf(dot).filter((vertex) => wanted.has(vertex)), dot }))
      .filter(({ held }) => held.length)
      .map(({ held, dot }) => {
        const [x, y, r] = ["cx", "cy", "r"].map((name) => Number(dot.getAttribute(name)));
        return { held, x, y, r };
      });
    if (target.pair && spots.length === 2) {
      addShape(layer, "line", { x1: spots[0].x, y1: spots[0].y, x2: spots[1].x, y2: spots[1].y });
      if (target.vertices === this.selection) addHandle(layer, spots, target.vertices);
    }
    const named = target.vertices.length <= MOST_NAMED && !picture.querySelector(".tile");
    const { width, height } = picture.viewBox.baseVal;
    for (const { held, x, y, r } of spots) {
      addShape(layer, "circle", { cx: x, cy: y, r: r + 2.5 });
      if (!named) continue;
      // Of two names, the lower goes below its dot, so that they never collide.
      const below = y < r + 18 || (y < height - r - 18 && spots.some((other) => other.y < y));
      const anchor = x < width / 5 ? "start" : x > (4 * width) / 5 ? "end" : "middle";
      const place = { x, y: below ? y + r + 14 : y - r - 6, "text-anchor": anchor };
      makeWay(picture, this.#name(layer, held, place), place);
    }
  }

  /**
   * @param {SVGGraphicsElement} cells
   * @param {Element} layer
   * @param {Target} target
   */
  #lightCells(cells, layer, { vertices, pair }) {
    const order = (cells.dataset.order ?? "").split(" ").map(Number);
    const [x, y, side] = ["x", "y", "width"].map((name) => Number(cells.getAttribute(name)));
    const size = side / order.length;
    const starts = vertices.map((vertex) => size * order.indexOf(vertex));
    for (const [index, start] of starts.entries()) {
      addShape(layer, "rect", { class: "band", x, y: y + start, width: side, height: size });
      addShape(layer, "rect", { class: "band", x: x + start, y, width: size, height: side });
      if (pair) addShape(layer, "rect", { x: x + starts[1 - index], y: y + start, width: size, height: size });
    }
    if (vertices.length <= MOST_NAMED) this.#name(layer, vertices, { x, y: y + Math.max(12, starts[0] - 3) });
  }

  /**
   * @param {Element} layer
   * @param {number[]} vertices
   * @param {Record<string, string | number>} place
   */
  #name(layer, vertices, place) {
    const text = vertices.map((vertex) => this.names[vertex]).join(" and ");
    addShape(layer, "text", place).textContent = text;
    return text;
  }
}
