// Fits a figure's names to the pixels that it has, which only the browser knows. It runs before Plotly draws.

/** @typedef {import("./figure.js").Spec} Spec */
/** @typedef {{ left: number, right: number, top: number, bottom: number }} Box */
/** @typedef {[number, number]} Pair */

const SMALLEST_FONT = 9;
const SMALLEST_MARKER = 13; // that holds two letters
const AIR = 2;
const DIGIT = 0.55; // its width, in font sizes
/** @type {Record<string, Pair>} Plotly's places for a name, best first, each with its direction from the marker. */
const PLACES = {
  "top center": [0, -1],
  "bottom center": [0, 1],
  "middle right": [1, 0],
  "middle left": [-1, 0],
  "top right": [1, -1],
  "bottom right": [1, 1],
  "top left": [-1, -1],
  "bottom left": [-1, 1],
};
const pen = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/** @type {Map<string, number>} */
const widths = new Map();

/**
 * @param {string} text
 * @param {string} font
 */
function widthOf(text, font) {
  const key = `${font} ${text}`;
  if (!widths.has(key)) widths.set(key, Object.assign(pen, { font }).measureText(text).width);
  return widths.get(key) ?? 0;
}

/** @param {string[]} [labels] */
export const longest = (labels = []) => Math.max(0, ...labels.map((label) => label.length));

/** @param {Pair} span */
const extent = ([from, to]) => Math.abs(to - from);

/**
 * @param {any} value one for the whole trace, or one for each point
 * @param {number} point
 */
const of = (value, point) => (Array.isArray(value) ? value[point] : value);

/**
 * @param {Box} one
 * @param {Box} other
 */
const meet = (one, other) =>
  one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom;

/**
 * The pixels that a panel may fill, and those of one unit, across and down.
 * @param {any} layout
 * @param {string} number of its axes
 */
function room(layout, number) {
  const [axes, { l, r, t, b }] = [[layout[`xaxis${number}`], layout[`yaxis${number}`]], layout.margin];
  const sides = [layout.width - l - r, layout.height - t - b].map((side, i) => side * extent(axes[i].domain));
  const units = sides.map((side, i) => side / extent(axes[i].range ?? [0, 1]));
  return { axes, sides, units: axes[1].scaleanchor ? units.map(() => Math.min(...units)) : units };
}

/**
 * Part two panels that stand side by side until the names left of the second are clear of the first.
 * @param {any} layout
 * @param {string} first the number of its axes
 * @param {string} second
 */
function part(layout, first, second) {
  const [{ axes, sides, units }, left] = [room(layout, second), layout[`xaxis${first}`].domain];
  const [{ domain, range }, { ticktext, tickfont, showticklabels, visible, scaleanchor }] = axes;
  if (!ticktext || showticklabels === false || visible === false || left[1] > domain[0]) return;
  const unused = scaleanchor ? sides[0] - units[0] * extent(range) : 0;
  const lack = ((0.5 * tickfont.size * longest(ticktext) - unused) * extent(domain)) / sides[0] - (domain[0] - left[1]);
  left[1] -= Math.max(0, lack) / 2;
  domain[0] += Math.max(0, lack) / 2;
}

/**
 * Shrink the names along an axis to their pitch. Where they would be too small, keep only every second or third.
 * @param {any} axis
 * @param {number} pitch
 * @param {boolean} lengthwise whether the names run along the axis
 */
function thin(axis, pitch, lengthwise) {
  const needed = lengthwise ? DIGIT * longest(axis.ticktext) + 0.3 : 1; // that a name needs, in font sizes
  const every = Math.ceil((SMALLEST_FONT * needed) / pitch);
  const kept = (/** @type {unknown} */ _, /** @type {number} */ place) => place % every === 0;
  axis.tickfont = { ...axis.tickfont, size: Math.min(axis.tickfont.size, Math.floor((every * pitch) / needed)) };
  Object.assign(axis, { tickvals: axis.tickvals.filter(kept), ticktext: axis.ticktext.filter(kept) });
}

/**
 * Leave out the values written along a curve where they would touch the one before.
 * @param {any} trace
 * @param {number} unit in pixels
 * @param {number} font
 */
function spread(trace, unit, font) {
  let end = -Infinity;
  trace.text = trace.text.map((/** @type {string} */ text, /** @type {number} */ point) => {
    const [x, half] = [trace.x[point] * unit, (DIGIT * font * text.length) / 2];
    if (x - half < end) return "";
    end = x + half + AIR;
    return text;
  });
}

/**
 * Shrink markers that carry their names until they no longer cover each other.
 * @param {any} trace
 * @param {Pair[]} points
 */
function shrink(trace, points) {
  const named = points.filter((_, point) => trace.text[point]);
  const gaps = named.flatMap(([x, y], i) => named.slice(0, i).map(([a, b]) => Math.hypot(x - a, y - b)));
  const most = Math.max(SMALLEST_MARKER, Math.min(...gaps));
  const { size } = trace.marker;
  trace.marker.size = Array.isArray(size) ? size.map((each) => Math.min(each, most)) : Math.min(size, most);
  trace.textfont.size = Math.max(SMALLEST_FONT, Math.min(trace.textfont.size, Math.round(0.66 * most)));
}

/**
 * Give each name a place where it covers no other and is nearest to its own marker, or else leave it to the hover.
 * @param {any} trace
 * @param {Pair[]} points
 * @param {string} font
 * @param {Box} panel
 * @param {Box[]} taken
 */
function place(trace, points, font, panel, taken) {
  /** @type {(x: number, y: number, across: number, down: number) => Box} */
  const around = (x, y, across, down) => ({ left: x - across, right: x + across, top: y - down, bottom: y + down });
  const radii = points.map((_, point) => (of(trace.marker.size, point) ?? 0) / 2);
  /** @type {(box: Box, point: number) => number} */
  const gap = ({ left, right, top, bottom }, point) => {
    const [x, y] = points[point];
    return Math.hypot(Math.max(left - x, x - right, 0), Math.max(top - y, y - bottom, 0)) - radii[point];
  };
  const wishes = points.map((_, point) => of(trace.textposition, point) ?? "middle center");
  trace.textposition = wishes;
  points.forEach(([x, y], point) => {
    if (!trace.text[point]) return;
    const inside = wishes[point] === "middle center";
    const half = widthOf(trace.text[point], font) / 2 + (inside ? 0 : AIR);
    const height = trace.textfont.size * (inside ? 0.4 : 0.6);
    const free = (inside ? ["middle center"] : [wishes[point], ...Object.keys(PLACES)])
      .map((name) => {
        const [[across, down], away] = [PLACES[name] ?? [0, 0], 1.25 * radii[point] + 1];
        return { name, box: around(x + across * (away + half), y + down * (away + height), half, height) };
      })
      .filter(({ box }) => !taken.some((other) => meet(box, other)))
      .filter(({ box }) => inside || (box.left >= panel.left && box.right <= panel.right))
      .filter(({ box }) => inside || (box.top >= panel.top && box.bottom <= panel.bottom));
    const best = free.find(({ box }) => inside || points.every((_, other) => gap(box, other) >= gap(box, point) - AIR));
    if (best) taken.push(best.box);
    if (best) wishes[point] = best.name;
    else trace.text[point] = "";
  });
}

/**
 * @param {Spec} spec which is changed; its layout has its `width` and `height`
 */
export function fitted(spec) {
  const { data, layout } = spec;
  if (layout.xaxis && layout.xaxis2) part(layout, "", "2");
  for (const number of Object.keys(layout).flatMap((name) => name.match(/^xaxis(\d*)$/)?.[1] ?? [])) {
    const { axes, sides, units } = room(layout, number);
    const traces = data.filter((trace) => trace.xaxis === `x${number}`);
    axes.forEach((axis, i) => {
      const named = axis.ticktext?.length === Math.round(extent(axis.range ?? [0, 0]));
      if (named && axis.type !== "log" && axis.ticktext.length) thin(axis, units[i], i === 0 && !axis.tickangle);
    });
    if (axes[0].categoryarray) {
      for (const { marker } of traces) if (marker?.symbol === "square") marker.size = Math.min(marker.size, units[0]);
    }
    for (const trace of traces) if (trace.mode === "lines+markers+text") spread(trace, units[0], layout.font.size);
    if (!axes[1].scaleanchor || axes[0].visible !== false) continue;
    // From the middle of the panel, in pixels. Its title stands just above the part that is used.
    const [across, down] = axes.map(({ range }) => (range[0] + range[1]) / 2);
    const top = (-extent(axes[1].range) * units[1]) / 2;
    const panel = { left: -sides[0] / 2, right: sides[0] / 2, top, bottom: sides[1] / 2 + layout.margin.b };
    /** @type {Box[]} */
    const taken = [];
    const labelled = traces.filter(({ mode, x, textfont }) => mode === "markers+text" && x.map && textfont);
    // The vertices, which can be clicked, go before any other labels.
    for (const trace of labelled.sort((one, other) => Number(!one.customdata) - Number(!other.customdata))) {
      /** @type {Pair[]} */
      const points = trace.x.map((/** @type {number} */ x, /** @type {number} */ point) => [
        (x - across) * units[0],
        (down - trace.y[point]) * units[1],
      ]);
      if ([trace.textposition].flat().includes("middle center")) shrink(trace, points);
      place(trace, points, `${trace.textfont.size}px ${layout.font.family}`, panel, taken);
    }
  }
  return spec;
}
