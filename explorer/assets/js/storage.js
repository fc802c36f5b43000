// The tab's state, kept in the browser so that it outlives a reload and the server.
// The state itself is small, and goes into sessionStorage. The files that it names by digest go into IndexedDB.

import { listen, part } from "./connection.js";

const KEPT_MILLISECONDS = 14 * 24 * 3600 * 1000; // for files that no tab has used

/** @typedef {{ tab: string | null, state: string | null, digests: string[] }} Saved */

/** @type {Saved} */
let saved = { tab: null, state: null, digests: [] };
/** @type {Record<string, string>} in Base64 */
let files = {};

try {
  saved = JSON.parse(sessionStorage.getItem("pwcc-state") ?? "null") ?? saved;
} catch {
  // A sandboxed frame has no storage. The state then lasts as long as the page.
}

/** @type {Promise<IDBDatabase | null>} */
const database = new Promise((resolve, reject) => {
  const opening = indexedDB.open("pwcc", 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore("files").createIndex("used", "used");
  opening.onsuccess = () => resolve(opening.result);
  opening.onerror = reject;
}).catch(() => null);

/**
 * Work on the stored files. If that fails, the server later names what it could not restore.
 * @param {(store: IDBObjectStore) => void} work
 */
async function withFiles(work) {
  const opened = await database;
  await new Promise((done) => {
    if (!opened) return done(null);
    const transaction = opened.transaction("files", "readwrite");
    transaction.oncomplete = transaction.onabort = done;
    work(transaction.objectStore("files"));
  }).catch(() => null);
}

/** What the server is told at each connection. */
export async function kept() {
  const missing = saved.digests.filter((digest) => !(digest in files));
  if (missing.length) {
    await withFiles((store) => {
      for (const digest of missing) {
        const request = store.get(digest);
        request.onsuccess = () => request.result && (files[digest] = request.result.data);
      }
    });
    keepFiles(files);
  }
  return { tab: saved.tab, state: saved.state, files };
}

/** @param {Record<string, string>} some */
function keepFiles(some) {
  return withFiles((store) => {
    for (const [digest, data] of Object.entries(some)) store.put({ data, used: Date.now() }, digest);
    const old = store.index("used").getAllKeys(IDBKeyRange.upperBound(Date.now() - KEPT_MILLISECONDS));
    old.onsuccess = () => old.result.forEach((digest) => store.delete(digest));
  });
}

listen(({ parts }) => {
  if (!parts.saved && !parts.sidebar) return;
  const { state, digests, files: added } = part("saved");
  saved = { tab: part("sidebar").tab, state, digests };
  files = Object.fromEntries(saved.digests.map((digest) => [digest, added[digest] ?? files[digest]]));
  if (parts.saved && Object.keys(added).length) keepFiles(added);
  try {
    sessionStorage.setItem("pwcc-state", JSON.stringify(saved));
  } catch {
    // As above.
  }
});
