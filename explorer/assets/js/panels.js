// Rearranging a figure's panels: one of them alone, or all of them in a narrow column.

/** @typedef {import("./figure.js").Spec} Spec */
/** @typedef {{ title: string, axes: string[] }} Panel its axes by their number, which is "" for the first */
/** @typedef {[number, number]} Span */

// Room for the labels under one panel and the title of the next.
const GAP_PIXELS = 90;
const LETTER_PIXELS = 6.5;
const COLOUR_BAR_SHARE = 0.14;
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
  // A panel may leave its names and its scale to a neighbour, which is now gone.
  for (const letter of "xy") {
    const axis = spec.layout[`${letter}axis${panel.axes[0]}`];
    if (axis.categoryarray) axis.showticklabels = axis.tickvals?.length !== 0;
  }
  for (const trace of data) if (trace.type === "heatmap" && trace.colorbar) trace.showscale = true;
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
  const upright = panels.slice(0, -1).map(({ axes }) => spec.layout[`xaxis${axes[0]}`]);
  const names = upright.flatMap((axis) => (axis.tickangle && axis.showticklabels && axis.ticktext) || []);
  const gap = (GAP_PIXELS + LETTER_PIXELS * Math.max(2, ...names.map((name) => name.length))) / height;
  const share = (1 + gap) / panels.length;
  keepInside(spec, panels);
  panels.forEach((panel, row) => {
    refit(spec, panel, [Math.max(0, 1 - (row + 1) * share + gap), 1 - row * share], indent(spec, panel));
  });
  return spec;
}
