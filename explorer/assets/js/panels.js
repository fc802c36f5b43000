// Rearranging a figure's panels: one of them alone, or all of them in a narrow column.

/** @typedef {import("./figure.js").Spec} Spec */
/** @typedef {{ title: string, axes: string[] }} Panel its axes by their number, which is "" for the first */
/** @typedef {[number, number]} Span */

// Room for the labels under one panel and the title of the next.
const GAP_PIXELS = 90;
const LETTER_PIXELS = 6.5;
const COLOUR_BAR_SHARE = 0.14;
const [CELL_FONT, COLUMN_LETTERS] = [11, 14];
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
 * @param {number} width in pixels
 * @param {number} height
 */
export function stacked(spec, width, height) {
  if (spec.layout.meta?.rows) narrowRows(spec, width);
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

/**
 * Break a text at its spaces into lines of about this many letters.
 * @param {string} text
 * @param {number} letters
 */
function wrapped(text, letters) {
  const lines = [""];
  for (const word of text.split(/ |<br>/)) {
    const line = lines[lines.length - 1];
    if (line && line.length + word.replace(/<.*?>/g, "").length >= letters) lines.push(word);
    else lines[lines.length - 1] = `${line} ${word}`.trim();
  }
  return lines.join("<br>");
}

/**
 * A figure of rows for a narrow screen: each row's name goes above it, and its columns of words wrap.
 * @param {Spec} spec which is changed
 * @param {number} width in pixels
 */
function narrowRows({ data, layout }, width) {
  const [number, other] = layout.meta.words ? [layout.meta.words, ""] : ["", "2"];
  const [words, chart] = [layout[`xaxis${number}`], layout[`xaxis${other}`]];
  const cells = layout.annotations.filter((/** @type {any} */ note) => note.xref === `x${number}`);
  const longest = Math.max(...cells.map((/** @type {any} */ { text }) => text.replace(/<.*?>/g, "").length));
  const letters = Math.min(longest, COLUMN_LETTERS);
  const share = ((words.range[1] + 0.5) * (letters + 1) * CELL_FONT * 0.47) / width;
  [words.domain, chart.domain] = number
    ? [
        [1 - share, 1],
        [0, 0.98 - share],
      ]
    : [
        [0, share],
        [share + 0.02, 1],
      ];
  for (const cell of cells) {
    const drop = cell.y < 0 ? 0 : -8;
    Object.assign(cell, { text: wrapped(cell.text, letters), font: { size: CELL_FONT }, yshift: drop });
  }
  // The marks make way for the row's name, and the axis keeps only its ends.
  const lowered = (/** @type {number} */ y) => Math.round(y) + 0.13 + 0.8 * (y - Math.round(y));
  for (const trace of data)
    if (trace.y?.map && !trace.y.includes(-0.5))
      trace.y = trace.y.map((/** @type {number | null} */ y) => (y === null ? y : lowered(y)));
  for (const shape of layout.shapes) if (shape.y0 === shape.y1) shape.y0 = shape.y1 = lowered(shape.y0);
  for (const key of ["tickvals", "ticktext"]) chart[key] &&= [chart[key][0], chart[key].at(-1)];
  chart.title.text = wrapped(chart.title.text, ((1 - share) * width) / LETTER_PIXELS);
  const place = { xref: "paper", x: 0, xanchor: "left", yref: "y", yanchor: "top", showarrow: false };
  layout.yaxis.ticktext.forEach((/** @type {string} */ name, /** @type {number} */ row) =>
    layout.annotations.push({ ...place, y: row - 0.5, text: name.replace("<br>", " "), font: { size: 12 } }),
  );
  layout.yaxis.visible = false;
  Object.assign(layout.margin, { l: 12, r: 4, t: 38 });
}
