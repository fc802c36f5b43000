// The lessons' answers, in a cookie, so that they outlast a tab and all tabs share them.

import { listen } from "./connection.js";

const KEPT_SECONDS = 365 * 24 * 3600;

/** @type {string[]} this tab's answers, each as lesson.step.choice */
let known = [];

/** @param {string} text */
const entries = (text) => text.split("_").filter(Boolean);
/** @param {string} answer */
const question = (answer) => answer.slice(0, answer.lastIndexOf("."));

/** The cookie's text, or `null` in a sandboxed frame, which has no cookies. */
export function cookieAnswers() {
  try {
    return /(?:^|; )pwcc-answers=([^;]*)/.exec(document.cookie)?.[1] ?? "";
  } catch {
    return null;
  }
}

// Other tabs share the cookie, so only what has changed here is changed there.
listen(({ parts }) => {
  if (typeof parts.answers !== "string") return;
  const now = entries(parts.answers);
  const added = now.filter((answer) => !known.includes(answer));
  const changed = [...added, ...known.filter((answer) => !now.includes(answer))].map(question);
  known = now;
  const stored = cookieAnswers();
  if (!changed.length || stored === null) return;
  const merged = [...entries(stored).filter((answer) => !changed.includes(question(answer))), ...added];
  document.cookie = `pwcc-answers=${merged.join("_")}; max-age=${KEPT_SECONDS}; path=/; samesite=strict`;
});
