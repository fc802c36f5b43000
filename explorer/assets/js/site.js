// A published site or a report. It answers the page's actions as the server would, with parts that Python rendered.

import "./page.js";
import { deliverWith, receive } from "./connection.js";
import { add } from "./dom.js";
import { arrive } from "./router.js";
import { afterAction, figureValues, nearest, parsed, regrouped, shownOf } from "./site-actions.js";
import { fetchAhead, index, partsOf, table } from "./site-data.js";

/** @typedef {import("./site-data.js").Values} Values */

const NEEDS_PYTHON = "That is not in this edition. It needs the live explorer: install pwcc, and run the command pwcc.";
const NOT_LOADED = "The data for that could not be loaded. Check the connection, or reload the page.";

/** @type {Values} */
let shown = {};
/** @type {Record<string, any>} */
let parts = {};

/** @param {string} text */
function notice(text) {
  const box = document.createElement("div");
  add(box, "p", { className: "pwcc-notice", role: "status", textContent: text });
  add(box, "button", { className: "pwcc-button", textContent: "Close" }).dataset.action = '{"do": "dismiss"}';
  return box.innerHTML;
}

/**
 * The stored page that is nearest to what is wanted, or `null` if there is none.
 * @param {Values} wanted
 * @param {string[]} foremost the parameters that the user has just set
 */
async function stored(wanted, foremost) {
  if (!Object.hasOwn(index.pages, wanted.page)) return null;
  const [own, shared] = await Promise.all([table(wanted.upload ?? wanted.demo, wanted.page), table("", wanted.page)]);
  const layers = [...own.layers, ...shared.layers];
  let [values, run, said] = [wanted, "", ""];
  if (wanted.page === "lessons") {
    values = wanted.lesson ? { ...wanted, step: wanted.step ?? "1" } : wanted;
  } else {
    if (!own.runs.length) return null;
    const found = nearest(own.runs, wanted, foremost);
    run = found.run.query;
    values = { ...parsed(run), ...Object.fromEntries(shownOf(wanted)) };
    // A page's first view is stored as the one without a name.
    if (!layers.some(({ when }) => when.view === values.view && !when.present && (when.run ?? run) === run)) {
      delete values.view;
    }
    const changes = found.differing.map((name) =>
      name in found.run.values ? `${name} = ${found.run.values[name]}` : `no ${name}`,
    );
    if (changes.length)
      said = `This edition holds only some runs for this page. The nearest has ${changes.join(", ")}.`;
  }
  const figures = figureValues(values).map(([key, stop]) => [`figure.${key}`, stop]);
  const found = await partsOf(layers, { ...values, run, ...Object.fromEntries(figures) });
  if (!found.header) return null;
  const view = values.view ?? null;
  return { values, found, said, ahead: own.layers.filter(({ when }) => (when.view ?? null) === view) };
}

/** @param {any} action */
async function wantedAfter(action) {
  if (action.do !== "pick" || shown.page !== "lessons" || shown.choice) return afterAction(shown, action);
  const { layers } = await table("", "lessons");
  const byHand = layers.find(({ when }) => when.lesson === shown.lesson && when.step === shown.step && when.grouping);
  return byHand ? regrouped(shown, action.vertices, byHand.when.grouping?.length ?? 0) : null;
}

/**
 * All parts after an action.
 * @param {any} action
 * @returns {Promise<Record<string, any>>}
 */
async function answer(action) {
  const wanted = await wantedAfter(action);
  const next = wanted && (await stored(wanted, Object.keys(action.settings ?? {})));
  if (!next) {
    const stays = parts.header ? parts : await answer({ do: "navigate", page: "", query: "" });
    return { ...stays, notices: notice(NEEDS_PYTHON) };
  }
  const { page, frame = "1" } = (shown = next.values);
  const named = Object.entries(shown).filter(([name, value]) => value && !["clustering", "formula"].includes(name));
  const query = String(
    new URLSearchParams([...named.filter(([name]) => name === "page"), ...named.filter(([name]) => name !== "page")]),
  );
  const title = `${index.pages[page]} · pwcc`;
  const address = action.held ? parts.address : { page, query, title, href: `?${query}` };
  if (index.folder && !action.held) setTimeout(() => fetchAhead(next.ahead, () => shown.page === page), 300);
  const list = document.querySelector("#pwcc-instance");
  if (list instanceof HTMLSelectElement) {
    const place = index.instances.findIndex((each) => each.key === (shown.upload ?? shown.demo));
    for (const option of list.options) option.defaultSelected = option === [...list.options].at(place);
  }
  return { ...next.found, address, frame: Number(frame), notices: next.said && notice(next.said) };
}

/** @param {import("./connection.js").Message} message */
async function handle({ serial, action }) {
  const next = await answer(action).catch(() => ({ ...parts, notices: notice(NOT_LOADED) }));
  const changed = Object.entries(next).filter(([name, content]) => content !== parts[name]);
  const gone = Object.keys(parts).filter((name) => !(name in next));
  parts = next;
  if (parts.address) receive({ serial, idle: true, gone, parts: Object.fromEntries(changed) });
  else add(document.querySelector("main") ?? document.body, "p", { className: "pwcc-error", textContent: NOT_LOADED });
}

let line = handle({ serial: 0, action: { do: "navigate", ...arrive(), page: "" } });
deliverWith((message) => void (line = line.then(() => handle(message))));
