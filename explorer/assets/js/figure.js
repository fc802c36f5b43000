// One Plotly figure, redrawn in place, with its player and its export menu.

import { add } from "./dom.js";
import { exportMenu } from "./export.js";
import { fitted, longest } from "./fitting.js";
import { fillLegend, withoutLegend } from "./legend.js";
import { stacked } from "./panels.js";
import { Player } from "./player.js";

/** @typedef {{ data: any[], layout: any, frames?: { data: any[], traces: number[], layout?: any }[] }} Spec */
/** @typedef {{ onPick?: (clicked: unknown[]) => void, onStep?: (index: number) => void }} Callbacks */

// Plotly's own buttons zoom, or lead to other hosts.
const CONFIG = { displayModeBar: false, showTips: false, doubleClick: false };
const NARROW_PIXELS = 560;

/** @type {Promise<any> | null} */
let loading = null;

/** Plotly is large, so the app fetches it only when a page first needs it. */
function plotly() {
  loading ??= new Promise((resolve, reject) => {
    if (window.Plotly) return resolve(window.Plotly);
    const src = document.documentElement.dataset.plotly ?? new URL("../plotly.js", import.meta.url).href;
    add(document.head, "script", { src, onload: () => resolve(window.Plotly), onerror: reject });
  });
  return loading;
}

/**
 * Fitting the margins to the labels makes Plotly measure them all, and often draw everything twice.
 * @param {any} layout
 * @param {object} margin
 */
function keepMargins(layout, margin) {
  layout.margin = { ...margin, autoexpand: false };
  for (const name in layout) if (/^[xy]axis/.test(name)) layout[name].automargin = false;
}

export class Figure {
  /** @type {Spec} */
  #spec = { data: [], layout: { meta: {} } };
  /** @type {Player | null} */
  #player = null;
  /** @type {{ shape: string, margin: object } | null} the margins that Plotly last found, and for what */
  #fitted = null;
  #size = "";
  #due = false;
  #host;
  #callbacks;
  #window;
  #plot;
  #legend;
  #menu;
  #resizes = new ResizeObserver(() => this.#measure().join() === this.#size || this.#draw());

  /**
   * @param {HTMLElement} host
   * @param {Callbacks} [callbacks]
   */
  constructor(host, callbacks = {}) {
    this.#host = host;
    this.#callbacks = callbacks;
    this.#window = add(host, "div", { className: "pwcc-window", role: "img", ariaLabel: host.dataset.alt });
    /** @type {any} */
    const plot = add(this.#window, "div");
    this.#plot = plot;
    const foot = add(host, "div", { className: "pwcc-foot" });
    this.#legend = add(foot, "div", { className: "pwcc-legend" });
    this.#menu = exportMenu(foot, () => this.#current());
    this.#resizes.observe(this.#window);
  }

  /**
   * @param {Spec} spec
   * @param {number} [index] the frame to stand at, if it is a replay
   */
  show(spec, index = 0) {
    this.#spec = spec;
    const { captions = [], panels = [], rows = 0 } = spec.layout.meta ?? {};
    if (captions.length) {
      this.#player ??= new Player(this.#host, (step) => {
        this.#draw();
        this.#callbacks.onStep?.(step);
      });
      this.#player.show(captions, index);
    } else {
      this.#player?.dispose();
      this.#player = null;
    }
    this.#host.style.setProperty("--panels", String(rows ? 0.25 + rows / 4.5 : panels.length || 1));
    this.#host.classList.toggle("pwcc-replay", captions.length > 0);
    this.#menu.list(panels);
    fillLegend(this.#legend, spec);
    this.#draw();
  }

  /** @param {number} index */
  goTo(index) {
    const last = (this.#spec.frames?.length ?? 0) - 1;
    if (this.#player && Math.min(index, last) !== this.#player.index) this.show(this.#spec, index);
  }

  dispose() {
    this.#player?.dispose();
    this.#resizes.disconnect();
    window.Plotly?.purge(this.#plot);
  }

  /** The figure at the player's frame, as a copy, since Plotly writes into what it is given. */
  #current() {
    const data = [...this.#spec.data];
    const frame = this.#player && this.#spec.frames?.[this.#player.index];
    frame?.traces.forEach((place, index) => (data[place] = frame.data[index]));
    const layout = { ...this.#spec.layout };
    for (const [axis, change] of Object.entries(frame?.layout ?? {})) layout[axis] = { ...layout[axis], ...change };
    return structuredClone({ data, layout });
  }

  /** Plotly's text and markers have fixed sizes, so for a large room it draws small and CSS magnifies. */
  #measure() {
    const zoom = Number(getComputedStyle(this.#window).getPropertyValue("--zoom")) || 1;
    return [this.#window.clientWidth, this.#window.clientHeight].map((length) => Math.floor(length / zoom));
  }

  async #draw() {
    if (this.#due) return;
    this.#due = true;
    this.#host.ariaBusy = "true";
    const Plotly = await plotly();
    this.#due = false;
    const [width, height] = this.#measure();
    this.#size = [width, height].join();
    if (!width || !height) return void (this.#host.ariaBusy = "false");
    const { data, layout } = withoutLegend(
      innerWidth < NARROW_PIXELS ? stacked(this.#current(), width, height) : this.#current(),
    );
    const first = !this.#plot.on;
    const labels = layout.yaxis?.automargin && longest(layout.yaxis.ticktext);
    const shape = JSON.stringify([this.#size, layout.margin, Object.keys(layout), labels]);
    if (shape === this.#fitted?.shape) keepMargins(layout, this.#fitted.margin);
    const expected = { ...layout.margin };
    const drawn = Plotly.react(this.#plot, {
      ...fitted({ data, layout: { ...layout, width, height } }),
      config: CONFIG,
    });
    if (first) this.#plot.on("plotly_click", (/** @type {any} */ event) => this.#pick(event.points[0]));
    await drawn;
    const { l, r, t, b } = this.#plot._fullLayout?._size ?? {};
    this.#fitted = { shape, margin: { l, r, t, b } };
    this.#host.ariaBusy = String(this.#due);
    // The names were fitted to the margins that were expected.
    if (l + r > expected.l + expected.r + 8 || t + b > expected.t + expected.b + 8) this.#draw();
  }

  /**
   * Report a point's `customdata`; for a heatmap, the vertices of its row and column, or else the cell's [x, y].
   * @param {any} point
   */
  #pick(point) {
    const vertices = point.data.meta?.vertices;
    if (point.data.type === "heatmap") {
      this.#callbacks.onPick?.(
        vertices ? point.pointNumber.map((/** @type {number} */ place) => vertices[place]) : [point.x, point.y],
      );
    } else if (point.customdata != null) {
      this.#callbacks.onPick?.(Array.from(point.customdata));
    }
  }
}
