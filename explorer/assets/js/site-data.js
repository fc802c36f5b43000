// The data files of a published site: tables, which list layers, and chunks, which hold the parts.
// `publishing/recording.py` explains layers.

import { add } from "./dom.js";

/** @typedef {Record<string, string>} Values the address's parameters, and a few that it does not show */
/** @typedef {{ query: string, values: Record<string, string | number> }} Run */
/** @typedef {{ when: Record<string, string | null>, parts: Record<string, string> }} Layer */
/** @typedef {{ runs: Run[], layers: Layer[] }} Table */
/**
 * @typedef {object} Index
 * @property {string} folder of the data files; empty if the document holds them
 * @property {Record<string, string>} pages their titles
 * @property {Record<string, Record<string, string>>} tables the file for each instance and page; "" is any instance
 * @property {{ choice: string | number, title: string, key: string, query: string }[]} instances
 * @property {Record<string, string[]>} suggestions the query of each sentence under "Try this"
 * @property {Record<string, { stops: string[], default: string }>} figures the controls of the article's figures
 * @property {number} groups how many colours there are for clustering by hand
 */

/** @type {Index} */
export const index = JSON.parse(document.getElementById("pwcc-index")?.textContent ?? "");

/** @type {Map<string, Promise<any>>} */
const files = new Map();
/** @type {Map<string, (text: string) => void>} */
const awaited = new Map();

window.pwccData = (name, text) => awaited.get(name)?.(text);

/** @param {string} name */
function fetched(name) {
  return new Promise((resolve, reject) => {
    const inline = document.getElementById(`pwcc-${name}`)?.textContent;
    if (inline) return resolve(inline);
    awaited.set(name, resolve);
    const script = add(document.head, "script", { src: `${index.folder}/${name}.js` });
    script.onload = script.onerror = () => {
      script.remove();
      reject(new Error(name)); // which counts only if the script did not call back
    };
  });
}

/** @param {string} text gzipped JSON in Base64 */
function unpacked(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let place = 0; place < binary.length; place++) bytes[place] = binary.charCodeAt(place);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

/** @param {string} name */
function file(name) {
  const loading = files.get(name) ?? fetched(name).then(unpacked);
  files.set(name, loading);
  loading.catch(() => files.delete(name));
  return loading;
}

/**
 * @param {string} instance
 * @param {string} page
 * @returns {Promise<Table>}
 */
export async function table(instance, page) {
  const name = Object.hasOwn(index.tables, instance) && index.tables[instance][page];
  return name ? file(name) : { runs: [], layers: [] };
}

/**
 * The parts of all layers that match.
 * @param {Layer[]} layers
 * @param {Values} values
 * @returns {Promise<Record<string, any>>}
 */
export async function partsOf(layers, values) {
  const shown = layers.filter(({ when }) => Object.keys(when).every((name) => when[name] === (values[name] ?? null)));
  const places = Object.entries(Object.assign({}, ...shown.map((layer) => layer.parts)));
  const parts = places.map(async ([name, place]) => [name, (await file(place.split(".")[0]))[place.split(".")[1]]]);
  return Object.fromEntries(await Promise.all(parts));
}

/**
 * Fetch what the sliders will need, one file at a time, for as long as it is wanted.
 * @param {Layer[]} layers
 * @param {() => boolean} wanted
 */
export async function fetchAhead(layers, wanted) {
  const names = new Set(layers.flatMap((layer) => Object.values(layer.parts).map((place) => place.split(".")[0])));
  for (const name of names) if (wanted()) await file(name).catch(() => {});
}
