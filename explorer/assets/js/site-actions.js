// What an action does on a published site: it changes the address's parameters, and these choose a stored run.

import { index } from "./site-data.js";

/** @typedef {import("./site-data.js").Values} Values */
/** @typedef {import("./site-data.js").Run} Run */

// These say what is shown of a run. All other parameters say which run it is.
const OF_THE_PAGE = ["view", "frame", "figures", "lesson", "step", "choice", "grouping", "clustering", "formula"];
const NOT_OF_THE_RUN = [...OF_THE_PAGE, "page", "present"];

/** @param {string} query */
export const parsed = (query) => Object.fromEntries(new URLSearchParams(query));

/**
 * @param {Values} values
 * @param {Record<string, unknown>} changes `null` and `false` remove a parameter
 * @returns {Values}
 */
function changed(values, changes) {
  const entries = Object.entries({ ...values, ...changes }).filter(([, value]) => value != null && value !== false);
  return Object.fromEntries(entries.map(([name, value]) => [name, value === true ? "1" : String(value)]));
}

/** @param {string[]} names */
const without = (names) => Object.fromEntries(names.map((name) => [name, null]));

/** @param {Values} values */
export const shownOf = (values) => Object.entries(values).filter(([name]) => NOT_OF_THE_RUN.includes(name));

/**
 * Where each control of the article's figures stands.
 * @param {Values} values
 */
export function figureValues({ figures = "" }) {
  const named = figures.split("_");
  return Object.entries(index.figures).map(([key, control]) => {
    const stop = control.stops.find((each) => named.includes(`${key}-${each}`));
    return [key, stop ?? control.default];
  });
}

/**
 * @param {Values} values
 * @param {Record<string, number>} stops
 */
function adjusted(values, stops) {
  const all = figureValues(values).map(([key, stop]) => [key, index.figures[key].stops[stops[key]] ?? stop]);
  const moved = all.filter(([key, stop]) => stop !== index.figures[key].default);
  return changed(values, { figures: moved.map((each) => each.join("-")).join("_") || null });
}

/**
 * The parameters after an action, or `null` if it needs the live explorer.
 * @param {Values} values
 * @param {any} action
 * @returns {Values | null}
 */
export function afterAction(values, action) {
  const fresh = changed(values, without(OF_THE_PAGE));
  const kept = { page: values.page, present: values.present };
  switch (action.do) {
    case "navigate": {
      const { page = action.page, ...named } = parsed(action.query);
      return { ...(named.demo ? {} : parsed(index.instances[0].query)), ...named, page };
    }
    case "go":
      if (action.page === values.page && action.page !== "lessons" && !action.view) return values;
      return changed(action.page === values.page && action.page !== "lessons" ? values : fresh, {
        page: action.page,
        view: action.view,
        frame: null,
      });
    case "change": {
      const { view = values.view, constants = values.constants } = action.settings;
      const resets = [
        ...(view === values.view ? [] : ["frame"]),
        ...(constants === values.constants ? [] : ["walk_length"]),
      ];
      return changed(values, { ...without(resets), ...action.settings });
    }
    case "change_panels":
      return changed(values, action.panels);
    case "adjust":
      return adjusted(values, action.stops);
    case "suggest":
      return changed(parsed(index.suggestions[action.demo][action.number]), kept);
    case "choose_instance": {
      const chosen = index.instances.find((each) => each.choice === action.choice);
      return chosen ? changed(parsed(chosen.query), { ...kept, view: values.view, figures: values.figures }) : null;
    }
    case "open_lesson":
      return changed(fresh, { page: "lessons", lesson: action.lesson, step: action.lesson && (action.step ?? 1) });
    case "answer":
      return changed(values, { choice: values.choice ?? action.choice });
    case "dismiss":
      return values;
    default:
      return null;
  }
}

/**
 * In the exercise that is clustered by hand, move vertices to the next colour.
 * @param {Values} values
 * @param {number[]} vertices
 * @param {number} size
 */
export function regrouped(values, vertices, size) {
  const groups = [...(values.grouping ?? "0".repeat(size))].map(Number);
  const grouping = groups.map((group, vertex) => (group + Number(vertices.includes(vertex))) % index.groups);
  return { ...values, grouping: grouping.join("") };
}

/**
 * The stored run that is nearest to what is wanted, and the parameters in which it differs.
 * @param {Run[]} runs
 * @param {Values} wanted
 * @param {string[]} foremost the parameters that the user has just set
 */
export function nearest(runs, wanted, foremost) {
  const candidates = runs.map((run) => {
    const named = parsed(run.query);
    const names = Object.keys({ ...wanted, ...named }).filter((name) => !NOT_OF_THE_RUN.includes(name));
    const differing = names.filter((name) => {
      if (!(name in wanted)) return name in named;
      return wanted[name] !== String(run.values[name]) && Number(wanted[name]) !== Number(run.values[name]);
    });
    // Among equally many differences, the nearer stop wins.
    const gaps = differing.map((name) => {
      const [one, other] = [Number(wanted[name]), Number(run.values[name])];
      return (foremost.includes(name) ? 100 : 1) * (1 + (Math.abs(one - other) / (1 + one + other) || 1) / 10);
    });
    return { run, differing, distance: gaps.reduce((sum, gap) => sum + gap, 0) };
  });
  return candidates.reduce((best, each) => (each.distance < best.distance ? each : best));
}
