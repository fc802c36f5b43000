// Rearranging a figure's panels: one of them alone, or all of them in a narrow column.

/** @typedef {import("./figure.js").Spec} Spec */
/** @typedef {{ title: string, axes: string[] }} Panel its axes by their number, which is "" for the first */
/** @typedef {[number, number]} Span */

// Room for the labels under one panel and the title of the next.
const GAP_PIXELS = 105;
const COLOUR_BAR_SHARE = 0.14;
const LABEL_PIXELS = 85; // beside the panels
const SMALLEST_FONT = 7;
const LETTER_SHARE = 0.021; // of a phone's width

/**
 * Move a panel's axes and colour bars so that together they fill this part of the figure.
 * @param {Spec} spec
 * @param {Panel} panel
 * @param {Span} down
 * @param {number} [left]
 */
function refit({ data, layout }, panel, down, left = 0) {
  const bars = data.filter(
    (trace) => trace.colorbar && trace.showscale !== false && panel.axes.includes(trace.xaxis.slice(1)),
  );
  for (const [letter, [from, to]] of Object.entries({ x: [left, bars.length ? 1 - COLOUR_BAR_SHARE : 1], y: down })) {
    const axes = panel.axes.map((number) => layout[`${letter}axis${number}`]);
    const ends = axes.flatMap((axis) => axis.domain);
    const [low, stretch] = [Math.min(...ends), (to - from) / (Math.max(...ends) - Math.min(...ends))];
    const moved = (/** @type {number} */ place) => from + (place - low) * stretch;
    for (const axis of axes) axis.domain = axis.domain.map((/** @type {number} */ end) => Math.min(1, moved(end)));
    for (const { colorbar } of bars) {
      colorbar[letter] = moved(colorbar[letter]);
      if (letter === "y") colorbar.len *= stretch;
    }
  }
}

/**
 * Drop the shapes and notes that are placed on the paper, and not in any of these panels.
 * @param {Spec} spec
 * @param {Panel[]} panels
 */
function keepInside({ layout }, panels) {
  const references = panels.flatMap((panel) => panel.axes.flatMap((number) => [`x${number}`, `y${number}`]));
  const inside = (/** @type {any} */ item) =>
    [item.xref, item.yref].some((reference) => references.includes(reference.split(" ")[0]));
  for (const kind of ["shapes", "annotations"]) layout[kind] = (layout[kind] ?? []).filter(inside);
}

/**
 * @param {Spec} spec which is changed
 * @param {Panel} panel
 */
export function alone(spec, panel) {
  const data = spec.data.filter((trace) => panel.axes.includes(trace.xaxis.slice(1)));
  const others = /** @type {Panel[]} */ (spec.layout.meta.panels).flatMap(({ axes }) => axes);
  for (const number of others.filter((each) => !panel.axes.includes(each))) {
    delete spec.layout[`xaxis${number}`];
    delete spec.layout[`yaxis${number}`];
  }
  keepInside(spec, [panel]);
  refit(spec, panel, [0, 1]);
  return { data, layout: spec.layout };
}

/**
 * Room for a panel's long row labels. In the margin, they would narrow every panel of the column.
 * @param {Spec} spec
 * @param {Panel} panel
 */
function indent({ layout }, panel) {
  /** @type {string[]} */
  const labels = layout[`yaxis${panel.axes[0]}`].ticktext ?? [];
  const share = LETTER_SHARE * Math.max(0, ...labels.map((label) => label.length));
  return share > 0.25 ? Math.min(share, 0.45) : 0;
}

/**
 * @param {Spec} spec which is changed
 * @param {number} height in pixels
 */
export function stacked(spec, height) {
  /** @type {Panel[]} */
  const panels = spec.layout.meta?.panels ?? [];
  if (panels.length < 2) return spec;
  const gap = GAP_PIXELS / height;
  const share = (1 + gap) / panels.length;
  keepInside(spec, panels);
  panels.forEach((panel, row) => {
    refit(spec, panel, [Math.max(0, 1 - (row + 1) * share + gap), 1 - row * share], indent(spec, panel));
  });
  return spec;
}

/**
 * Shrink the names along an axis, and the squares on them, to the room that each has on a narrow screen.
 * @param {Spec} spec which is changed
 * @param {number} width in pixels
 * @param {number} [smallest] the size of font below which names are left out instead
 */
export function tightened(spec, width, smallest = SMALLEST_FONT) {
  for (const [name, axis] of Object.entries(spec.layout)) {
    if (!/^[xy]axis/.test(name) || !axis.categoryarray) continue;
    // Names run down only the side of a square.
    const [from, to] = spec.layout[`x${name.slice(1)}`].domain;
    const pitch = ((to - from) * (width - LABEL_PIXELS)) / axis.categoryarray.length;
    if (axis.tickvals?.length === axis.categoryarray.length) {
      const every = Math.ceil(smallest / pitch);
      axis.tickfont = { ...axis.tickfont, size: Math.min(axis.tickfont.size, every * pitch) };
      const kept = (/** @type {unknown} */ _, /** @type {number} */ place) => place % every === 0;
      Object.assign(axis, { tickvals: axis.tickvals.filter(kept), ticktext: axis.ticktext.filter(kept) });
    }
    for (const { xaxis, marker } of spec.data) {
      if (xaxis === name.replace("axis", "") && marker?.symbol === "square" && marker.size > pitch) marker.size = pitch;
    }
  }
  return spec;
}
