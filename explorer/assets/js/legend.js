// A figure's legend as HTML. It wraps on a narrow screen, and spares Plotly a fifth of each redraw.

import { add, addShape } from "./dom.js";

/** @type {Record<string, string>} Plotly's marker symbols, around the origin. */
const OUTLINES = {
  circle: "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0 -10 0",
  square: "M-5 -5H5V5H-5Z",
  diamond: "M0 -6L6 0L0 6L-6 0Z",
  x: "M-4 -4L4 4M4 -4L-4 4",
  "x-thin": "M-4 -4L4 4M4 -4L-4 4",
  "line-ew": "M-7 0H7",
  "line-ns": "M0 -7V7",
};
/** @type {Record<string, string>} */
const DASHES = { solid: "none", dot: "2 3", dash: "7 4", dashdot: "7 3 2 3" };

const RANK = 1000; // Plotly's default

/** @param {any} value one for the whole trace, or one for each point */
const first = (value) => (Array.isArray(value) ? value[0] : value);

/**
 * @param {Element} key
 * @param {any} trace
 */
function drawKey(key, { type, mode = "", line = {}, marker = {} }) {
  if (mode.includes("lines")) {
    const look = { "stroke-width": Math.min(line.width ?? 2, 6), "stroke-dasharray": DASHES[line.dash] ?? line.dash };
    addShape(key, "path", { d: "M-12 0H12", stroke: line.color, ...look });
  }
  if (type !== "bar" && !mode.includes("markers")) return;
  const symbol = type === "bar" ? "square" : (first(marker.symbol) ?? "circle");
  const colour = first(marker.color) ?? line.color;
  const look = {
    stroke: marker.line?.color ?? colour,
    "stroke-width": 2,
    fill: symbol.endsWith("-open") ? "none" : colour,
  };
  addShape(key, "path", { d: OUTLINES[symbol.replace("-open", "")] ?? OUTLINES.circle, ...look });
}

/**
 * List a figure's named traces.
 * @param {HTMLElement} legend
 * @param {import("./figure.js").Spec} spec
 */
export function fillLegend(legend, { data, layout }) {
  const named = layout.showlegend ? data.filter((trace) => trace.showlegend) : [];
  legend.replaceChildren();
  for (const trace of named.sort((one, other) => (one.legendrank ?? RANK) - (other.legendrank ?? RANK))) {
    const entry = add(legend, "span");
    if (trace.mode !== "none")
      drawKey(addShape(entry, "svg", { viewBox: "-12 -8 24 16", "aria-hidden": "true" }), trace);
    // A name is in Plotly's markup. A parsed document runs nothing and loads nothing.
    const marked = /[<&]/.test(trace.name);
    entry.append(marked ? new DOMParser().parseFromString(trace.name, "text/html").body.textContent : trace.name);
  }
}

/**
 * The figure without its legend, and without the traces that are only there for it.
 * @param {import("./figure.js").Spec} spec
 */
export function withoutLegend({ data, layout }) {
  const empty = (/** @type {any} */ trace) => trace.x?.length === 1 && trace.x[0] === null;
  const alone = (/** @type {any} */ trace) => data.every((other) => other.xaxis !== trace.xaxis || empty(other));
  return { data: data.filter((trace) => !empty(trace) || alone(trace)), layout: { ...layout, showlegend: false } };
}
