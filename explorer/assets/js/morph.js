// Changing an element's content to new HTML, while all that is equal stays as it is.

// These fill themselves, so they are told apart by the HTML that they were made from.
const LIVE = "pwcc-part, pwcc-plot, pwcc-overview, pwcc-address";

/** @type {WeakMap<Element, string>} */
const sources = new WeakMap();

/**
 * The node to put into the page for a wanted one: for a live element that is there already, that one.
 * @param {Node} wanted
 * @param {Map<string | undefined, Element>} live
 */
function placed(wanted, live) {
  if (!(wanted instanceof Element)) return wanted;
  if (wanted.matches(LIVE)) {
    const source = wanted.outerHTML;
    sources.set(wanted, source);
    return live.get(source) ?? wanted;
  }
  if (wanted.querySelector(LIVE)) wanted.replaceChildren(...[...wanted.childNodes].map((each) => placed(each, live)));
  return wanted;
}

/**
 * Whether one can be turned into the other. A form for something else starts afresh, without what was typed.
 * @param {Element} old
 * @param {Element} next
 */
function alike(old, next) {
  if (old.tagName !== next.tagName || old.matches(LIVE) || old.getAttribute("type") !== next.getAttribute("type")) {
    return false;
  }
  if (old.tagName === "FORM") return old.getAttribute("data-action") === next.getAttribute("data-action");
  return old.getAttribute("data-field") === next.getAttribute("data-field");
}

/**
 * @param {Element} old
 * @param {Element} next
 */
function matchAttributes(old, next) {
  const value = old.getAttribute("value");
  for (const name of old.getAttributeNames()) {
    if (!next.hasAttribute(name) && name !== "open") old.removeAttribute(name);
  }
  for (const { name, value } of next.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  if (old instanceof HTMLInputElement && old.form && value !== old.defaultValue) old.value = old.defaultValue;
}

/**
 * @param {Node} shown
 * @param {Node} wanted which is used up
 * @param {Map<string | undefined, Element>} live
 */
function match(shown, wanted, live) {
  const news = [...wanted.childNodes];
  for (const [place, next] of news.entries()) {
    const old = shown.childNodes[place];
    if (old instanceof Element && next instanceof Element && alike(old, next)) {
      if (old.isEqualNode(next) && !next.querySelector(LIVE)) continue;
      matchAttributes(old, next);
      match(old, next, live);
    } else if (old?.nodeType !== Node.TEXT_NODE || !old.isEqualNode(next)) {
      const node = placed(next, live);
      if (node === shown.childNodes[place]) continue;
      // Moving a live element may have taken `old` away.
      if (old?.parentNode === shown) old.replaceWith(node);
      else shown.insertBefore(node, shown.childNodes[place] ?? null);
    }
  }
  while (shown.childNodes.length > news.length) shown.lastChild?.remove();
}

/**
 * @param {Element} element
 * @param {string} html made by the server, with all users' text escaped
 */
export function morph(element, html) {
  const live = new Map([...element.querySelectorAll(LIVE)].map((each) => [sources.get(each), each]));
  match(element, Object.assign(document.createElement("template"), { innerHTML: html }).content, live);
}
