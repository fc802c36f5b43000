// The lessons' answers, in a cookie, because the server must know them before it draws the first page.

import { listen } from "./connection.js";

const KEPT_SECONDS = 365 * 24 * 3600;

/** @type {string[]} this tab's answers, each as lesson.step.choice */
let known = [];

/** @param {string} text */
const entries = (text) => text.split("_").filter(Boolean);
/** @param {string} answer */
const question = (answer) => answer.slice(0, answer.lastIndexOf("."));

// Other tabs share the cookie, so only what has changed here is changed there.
listen(({ parts }) => {
  if (typeof parts.answers !== "string") return;
  const now = entries(parts.answers);
  const added = now.filter((answer) => !known.includes(answer));
  const changed = [...added, ...known.filter((answer) => !now.includes(answer))].map(question);
  known = now;
  if (!changed.length) return;
  try {
    const stored = entries(/(?:^|; )pwcc-answers=([^;]*)/.exec(document.cookie)?.[1] ?? "");
    const merged = [...stored.filter((answer) => !changed.includes(question(answer))), ...added];
    document.cookie = `pwcc-answers=${merged.join("_")}; max-age=${KEPT_SECONDS}; path=/; samesite=strict`;
  } catch {
    // A sandboxed frame has no cookies.
  }
});
