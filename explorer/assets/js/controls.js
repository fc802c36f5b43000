// Buttons, links, fields and forms: whatever has a `data-action` sends it. See `page_parts/controls.py`.

import { listen, part, send, settled, stream } from "./connection.js";
import { add, around } from "./dom.js";

/** @typedef {HTMLInputElement | HTMLSelectElement} Field */

const MOST_BYTES = 25 * 2 ** 20; // One more is sent, so that the server refuses the file in its own words.
const CLICKABLE = "[data-action]:not(form, input, select)";

/** @type {string | null} */
let firstClick = null;
/** @type {Element | null} the field whose value the user is still typing or dragging */
let inHand = null;

/** @param {Element} element */
const actionOf = (element) => JSON.parse(element.getAttribute("data-action") ?? "");

/** @param {Field} field */
function valueOf(field) {
  if (field instanceof HTMLSelectElement) return JSON.parse(field.value);
  if (field.type === "checkbox") return field.checked;
  if (field.type === "text") return field.value;
  return field.value === "" ? null : field.valueAsNumber;
}

/**
 * The action, with each field's value in the place that the field names.
 * @param {Element} element
 * @param {Iterable<Field>} fields
 */
function filledIn(element, fields) {
  const action = actionOf(element);
  for (const field of fields) {
    const [outer, inner] = (field.dataset.field ?? "").split(".");
    if (inner) action[outer][inner] = valueOf(field);
    else if (outer) action[outer] = valueOf(field);
  }
  return action;
}

/** @param {MouseEvent | KeyboardEvent} event */
function press(event) {
  const control = around(event, CLICKABLE);
  const action = control?.getAttribute("data-action") ?? null;
  // The page may change between the clicks of a double click, and the second would hit what nobody has seen.
  const second = event.detail > 1 && !(action === firstClick && control?.hasAttribute("data-repeats"));
  if (event.detail <= 1) firstClick = action;
  if (second && around(event, "[data-action]:not(input), [data-download]")) event.preventDefault();
  if (!control || second) return;
  event.preventDefault();
  control.closest(".pwcc-menu details")?.removeAttribute("open");
  const question = control.getAttribute("data-confirm");
  if (!question || confirm(question)) send(actionOf(control));
}

/** @param {string} name */
async function download(name) {
  const address = new URL("../download", import.meta.url);
  address.search = String(new URLSearchParams({ tab: part("sidebar").tab, name }));
  const response = await fetch(address).catch(() => null);
  if (!response?.ok) return void send({ do: "complain", problem: `${name} could not be made. Try again.` });
  const link = add(document.body, "a", { href: URL.createObjectURL(await response.blob()), download: name });
  link.click();
  link.remove();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @param {HTMLInputElement} chooser */
function upload(chooser) {
  const [file, action, reader] = [chooser.files?.[0], actionOf(chooser), new FileReader()];
  if (!file) return;
  document.documentElement.dataset.live = "busy";
  reader.onload = () => send({ ...action, name: file.name, data: String(reader.result).split("base64,")[1] ?? "" });
  reader.onerror = () => send({ do: "complain", problem: `${file.name}: the browser could not read this file.` });
  reader.readAsDataURL(file.slice(0, MOST_BYTES + 1));
  chooser.value = ""; // so that the same file can be chosen again once it is mended
}

/** @param {Element} button which stands after the text that it copies */
async function copyText(button) {
  try {
    await navigator.clipboard.writeText(button.getAttribute("data-copy") ?? "");
    button.textContent = "Copied";
  } catch {
    // A page that is served over plain HTTP from another machine has no `clipboard`.
    getSelection()?.selectAllChildren(button.previousElementSibling ?? button);
    button.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
  }
}

document.addEventListener("click", (event) => {
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  press(event);
  const [file, copy] = [around(event, "[data-download]"), around(event, "[data-copy]")];
  if (file && event.detail <= 1) download(file.getAttribute("data-download") ?? "");
  if (copy) copyText(copy);
});

document.addEventListener("input", (event) => {
  inHand = around(event, "input[data-action]:not([type=file], [type=checkbox])");
  if (inHand instanceof HTMLInputElement && "live" in inHand.dataset) stream(filledIn(inHand, [inHand]));
});

document.addEventListener("change", (event) => {
  const field = /** @type {Field | null} */ (around(event, "input[data-action], select[data-action]"));
  inHand = null;
  if (field instanceof HTMLInputElement && field.type === "file") upload(field);
  else if (field) send(filledIn(field, [field]));
});

document.addEventListener("submit", (event) => {
  const form = around(event, "form[data-action]");
  if (!form) return;
  event.preventDefault();
  send(filledIn(form, /** @type {NodeListOf<Field>} */ (form.querySelectorAll("[data-field]"))));
});

/** @param {Element | null} [spared] */
function closePopups(spared) {
  for (const popup of document.querySelectorAll(".pwcc-theorem, .pwcc-export, .pwcc-menu details")) {
    if (popup !== spared) popup.removeAttribute("open");
  }
}

document.addEventListener("pointerdown", (event) => closePopups(around(event, "details")));
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") closePopups();
  if ([" ", "Enter"].includes(event.key) && around(event, "svg [role=button]")) press(event);
  const tab = event.altKey || event.metaKey ? null : around(event, ".pwcc-tabs [role=radio]");
  const next = { ArrowRight: tab?.nextElementSibling, ArrowLeft: tab?.previousElementSibling }[event.key];
  if (!(next instanceof HTMLElement)) return;
  next.focus();
  next.click();
});

// A field that sends its own action shows the state, also where the state refused what was entered.
listen(() =>
  queueMicrotask(() => {
    if (!settled()) return;
    for (const field of document.querySelectorAll("input[data-action]:not([type=file]), select[data-action]")) {
      if (field instanceof HTMLSelectElement) {
        for (const option of field.options) if (option.defaultSelected) option.selected = true;
      } else if (field instanceof HTMLInputElement && field !== inHand) {
        if (field.type === "checkbox") field.checked = field.defaultChecked;
        else if (field.value !== field.defaultValue) field.value = field.defaultValue;
      }
    }
  }),
);
