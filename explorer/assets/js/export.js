// Saving a figure, or one of its panels, for a slide: dark text on white, whatever the page's theme.

import { add } from "./dom.js";
import { fitted } from "./fitting.js";
import { alone } from "./panels.js";

const WHOLE = { width: 1100, height: 520 };
const PANEL = { width: 680, height: 540 };
const LEGEND_PIXELS = 36;
// The file does not carry the page's own font, and text measured in that would not fit in another.
const FONT = "Arial, Helvetica, sans-serif";

/**
 * @param {import("./figure.js").Spec} spec
 * @param {import("./panels.js").Panel | undefined} panel
 * @param {string} format
 */
function save(spec, panel, format) {
  const { data, layout } = panel ? alone(spec, panel) : spec;
  const words = (panel?.title ?? "figure").toLowerCase().match(/[a-z]+/g) ?? [];
  const size = panel ? PANEL : WHOLE;
  const page = {
    font: { ...layout.font, family: FONT },
    margin: { ...layout.margin, b: layout.margin.b + LEGEND_PIXELS },
    paper_bgcolor: "#fff",
  };
  return window.Plotly.downloadImage(fitted({ data, layout: { ...layout, ...size, ...page } }), {
    ...size,
    format,
    scale: format === "png" ? 3 : 1,
    filename: ["pwcc", ...words.slice(0, 5)].join("-"),
  });
}

/**
 * Add the menu under a figure. `list` tells it the figure's panels.
 * @param {HTMLElement} host
 * @param {() => import("./figure.js").Spec} current
 */
export function exportMenu(host, current) {
  const menu = add(host, "details", { className: "pwcc-export" });
  add(menu, "summary", { textContent: "Save", ariaLabel: "Save the figure" });
  const box = add(menu, "div");
  const choice = add(box, "select", { ariaLabel: "What to save" });
  for (const format of ["svg", "png"]) {
    add(box, "button", { textContent: format.toUpperCase() }).onclick = () => {
      const spec = current();
      menu.open = false;
      save(spec, spec.layout.meta?.panels?.[choice.selectedIndex - 1], format);
    };
  }
  return {
    /** @param {import("./panels.js").Panel[]} panels */
    list(panels) {
      const titles = ["The whole figure", ...(panels.length > 1 ? panels.map(({ title }) => title) : [])];
      const chosen = Math.min(Math.max(0, choice.selectedIndex), titles.length - 1);
      choice.replaceChildren(...titles.map((title, index) => new Option(title, "", false, index === chosen)));
    },
  };
}
