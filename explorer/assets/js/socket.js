// The socket to the server. Each connection starts from what the browser has kept, so the server need not remember.

import { cookieAnswers } from "./answers.js";
import { deliverWith, receive, send } from "./connection.js";
import { arrive } from "./router.js";
import { kept } from "./storage.js";

const RETRY_MILLISECONDS = 700;
const RETRY_MILLISECONDS_IF_FULL = 5000;
const [OTHER_RELEASE, FULL] = [4000, 4001];

const LOST = "The explorer's server cannot be reached. Your work is kept in this tab, which reconnects by itself.";
const NEVER_REACHED =
  "The explorer's server cannot be reached. If it is behind a proxy, that must pass on WebSockets for every " +
  "address below the explorer's own.";
const NO_ROOM =
  "The explorer's server is full, or you have too many tabs open. This one will connect once there is room.";

let reached = false;

/** A random name for this browser. Only tabs with the same name can open each other's instances. */
function visitor() {
  try {
    return (localStorage["pwcc-visitor"] ??= crypto.getRandomValues(new Uint32Array(4)).join("-"));
  } catch {
    return ""; // A sandboxed frame has no storage.
  }
}

/** @param {string} reason why the page cannot be used, or nothing if it can */
function showOffline(reason) {
  const [offline, banner] = [Boolean(reason), document.querySelector(".pwcc-offline")];
  if (offline) document.documentElement.dataset.live = "offline";
  else reached = true;
  if (banner && banner.textContent !== reason) Object.assign(banner, { textContent: reason, hidden: !offline });
  for (const each of document.querySelectorAll(".pwcc-app, pwcc-sliders")) each.toggleAttribute("inert", offline);
}

export async function connect() {
  const before = await kept();
  const socket = new WebSocket(new URL("../live", import.meta.url).href.replace(/^http/, "ws"));
  socket.onopen = () => {
    socket.send(JSON.stringify({ ...before, ...arrive(), answers: cookieAnswers(), visitor: visitor() }));
    deliverWith((message) => socket.readyState === WebSocket.OPEN && socket.send(JSON.stringify(message)));
  };
  socket.addEventListener("message", () => showOffline(""), { once: true });
  socket.onmessage = (message) => receive(JSON.parse(message.data));
  socket.onclose = ({ code }) => {
    showOffline(code === FULL ? NO_ROOM : reached ? LOST : NEVER_REACHED);
    if (code === OTHER_RELEASE) location.reload();
    else setTimeout(connect, code === FULL ? RETRY_MILLISECONDS_IF_FULL : RETRY_MILLISECONDS);
  };
}

// Plotly is fetched only when a page first needs it.
addEventListener(
  "error",
  ({ target }) => {
    if (target instanceof HTMLScriptElement && target.src.endsWith("/plotly.js"))
      send({ do: "complain", problem: "The script that draws the figures could not be loaded. Reload the page." });
  },
  true,
);
