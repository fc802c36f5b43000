// A figure for one column of a paper: its panels stacked, on white, and with nothing but vector shapes.

import { add, addShape } from "./dom.js";
import { fitted } from "./fitting.js";
import { alone, stacked } from "./panels.js";

// In pixels. At a column's 85 mm, the fonts print at 5.7 to 7.6 points.
const [WIDTH, PANEL_HEIGHT, LONE_HEIGHT, PADDING] = [380, 290, 320, 2];
const LARGEST_FONT = 12;
// Every reader of an SVG file has one of these, and they all have the same widths.
const FONT = "Arial, Helvetica, sans-serif";

/**
 * The rectangles of an image, as a path for each colour. Neighbours of one colour become one rectangle.
 * @param {ImageData} image
 */
function rectangles({ data, width, height }) {
  const pixels = new Uint32Array(data.buffer);
  const row = (/** @type {number} */ y) => pixels.subarray(y * width, (y + 1) * width);
  /** @type {Map<string, string>} */
  const paths = new Map();
  for (let top = 0, bottom = 1; top < height; top = bottom++) {
    const cells = row(top);
    while (bottom < height && row(bottom).every((pixel, x) => pixel === cells[x])) bottom++;
    for (let left = 0, right = 1; left < width; left = right++) {
      while (cells[right] === cells[left]) right++;
      const colour = `rgb(${data.subarray(4 * (top * width + left)).subarray(0, 3)})`;
      paths.set(colour, `${paths.get(colour) ?? ""}M${left} ${top}H${right}V${bottom}H${left}Z`);
    }
  }
  paths.delete("rgb(255,255,255)");
  return paths;
}

/**
 * Plotly draws a heatmap as a bitmap, which PDF viewers blur. Put its cells in its place.
 * @param {SVGImageElement} image
 */
async function vectorise(image) {
  const bitmap = Object.assign(new Image(), { src: image.href.baseVal });
  await bitmap.decode();
  const { naturalWidth: across, naturalHeight: down } = bitmap;
  const canvas = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(across, down).getContext("2d"));
  canvas.fillStyle = "#fff";
  canvas.fillRect(0, 0, across, down);
  canvas.drawImage(bitmap, 0, 0);
  const [x, y, width, height] = ["x", "y", "width", "height"].map((name) => Number(image.getAttribute(name)));
  const cells = addShape(/** @type {Element} */ (image.parentElement), "g", {
    transform: `translate(${x} ${y}) scale(${width / across} ${height / down})`,
    "shape-rendering": "crispEdges",
  });
  for (const [fill, d] of rectangles(canvas.getImageData(0, 0, across, down))) addShape(cells, "path", { fill, d });
  image.replaceWith(cells);
}

/**
 * Bring the layout's larger fonts down to that of a paper's captions.
 * @param {any} part which is changed
 */
function smallerFonts(part) {
  for (const [key, value] of Object.entries(part)) {
    if (key.endsWith("font") && value.size > LARGEST_FONT) value.size = LARGEST_FONT;
    else if (value && typeof value === "object") smallerFonts(value);
  }
}

/**
 * Wrap the legend's long entries, and leave a slim axis few ticks.
 * @param {import("./figure.js").Spec} spec which is changed
 */
function uncrowd({ data, layout }) {
  for (const trace of data) trace.name &&= trace.name.replace(/(?=.{56})(.{1,55}) /g, "$1<br>");
  for (const [name, axis] of Object.entries(layout)) {
    if (name.startsWith("xaxis") && axis.domain[1] - axis.domain[0] < 0.4) axis.nticks = 3;
  }
}

/**
 * Widen the picture to hold any text that runs over its edge, and put white behind all of it.
 * @param {Element} svg
 */
function frame(svg) {
  const page = svg.getBoundingClientRect();
  const texts = [...svg.querySelectorAll(".infolayer text")].map((text) => text.getBoundingClientRect());
  const x = Math.floor(Math.min(0, ...texts.map(({ left }) => left - page.left - PADDING)));
  const y = Math.floor(Math.min(0, ...texts.map(({ top }) => top - page.top - PADDING)));
  const width = Math.ceil(Math.max(page.width, ...texts.map(({ right }) => right - page.left + PADDING))) - x;
  const height = page.height - y;
  svg.prepend(addShape(svg, "rect", { x, y, width, height, fill: "#fff" }));
  svg.setAttribute("viewBox", [x, y, width, height].join(" "));
  return height / width;
}

/**
 * Draw a figure as the page's only content.
 * @param {import("./figure.js").Spec} spec
 * @param {number} millimetres the column's width
 * @param {number | null} panel the one to draw alone, from 1
 * @returns {Promise<{ svg: string, width: string, height: string }>} with its lengths as CSS has them
 */
export async function drawColumn(spec, millimetres, panel) {
  const panels = spec.layout.meta?.panels ?? [];
  let height = panel || panels.length < 2 ? LONE_HEIGHT : PANEL_HEIGHT * panels.length;
  smallerFonts(spec.layout);
  const { data, layout } = panel ? alone(spec, panels[panel - 1]) : stacked(spec, WIDTH, height);
  Object.assign(layout, { width: WIDTH, height, font: { ...layout.font, family: FONT } });
  layout.legend.xref = "container";
  uncrowd(fitted({ data, layout }));
  const plot = add(document.body, "div");
  await window.Plotly.newPlot(plot, data, layout, { staticPlot: true });
  // The legend's height is known only once it is drawn, and is not to come out of the panels'.
  const legend = plot.querySelector(".legend")?.getBoundingClientRect().height;
  if (legend) {
    height = Math.ceil(height + legend);
    await window.Plotly.relayout(plot, { height, "margin.b": layout.margin.b + legend });
  }
  const text = await window.Plotly.toImage(plot, { format: "svg", width: WIDTH, height, imageDataOnly: true });
  const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
  for (const image of svg.querySelectorAll("image")) await vectorise(image);
  document.body.replaceChildren(svg);
  const size = { width: `${millimetres}mm`, height: `${(millimetres * frame(svg)).toFixed(2)}mm` };
  for (const [name, length] of Object.entries(size)) svg.setAttribute(name, length);
  return { svg: new XMLSerializer().serializeToString(svg), ...size };
}
