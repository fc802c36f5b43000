// Small helpers for building and finding elements.

/**
 * Append a new element.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Element} parent
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

/**
 * Append a new SVG element.
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
export function addShape(parent, tag, attributes) {
  const shape = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, String(value));
  return parent.appendChild(shape);
}

/**
 * The nearest match at or above where an event happened.
 * @param {Event} event
 * @param {string} selector
 */
export function around(event, selector) {
  return event.target instanceof Element ? event.target.closest(selector) : null;
}

/** Whether Streamlit has no run of the page's script under way. */
export function scriptEnded() {
  return document.querySelector("[data-testid=stApp]")?.getAttribute("data-test-script-state") === "notRunning";
}

/**
 * Make one node's children equal another's. Those that are equal already stay, and need no new style or layout.
 * @param {Node} shown
 * @param {Node} wanted which is used up
 */
function match(shown, wanted) {
  const [olds, news] = [[...shown.childNodes], [...wanted.childNodes]];
  for (const old of olds.slice(news.length)) old.remove();
  for (const [place, next] of news.entries()) {
    const old = olds[place];
    if (!old) shown.appendChild(next);
    else if (old.isEqualNode(next)) continue;
    else if (old instanceof Element && next instanceof Element && old.tagName === next.tagName) {
      for (const name of old.getAttributeNames()) if (!next.hasAttribute(name)) old.removeAttribute(name);
      for (const { name, value } of next.attributes)
        if (old.getAttribute(name) !== value) old.setAttribute(name, value);
      match(old, next);
    } else old.replaceWith(next);
  }
}

const FOCUSABLE = "button, a[href], summary, [tabindex]";

/**
 * Replace an element's content. The keyboard's focus stays at the same place among its controls.
 * @param {Element} element
 * @param {string} html made by the server, with all users' text escaped
 */
export function fill(element, html) {
  const place = [...element.querySelectorAll(FOCUSABLE)].findIndex((each) => each === document.activeElement);
  match(element, Object.assign(document.createElement("template"), { innerHTML: html }).content);
  if (place < 0) return;
  const controls = element.querySelectorAll(FOCUSABLE);
  /** @type {HTMLElement | undefined} */ (controls[Math.min(place, controls.length - 1)])?.focus();
}
