// The socket to the server. Each connection starts from what the browser has kept, so the server need not remember.

import { cookieAnswers } from "./answers.js";
import { deliverWith, receive } from "./connection.js";
import { arrive } from "./router.js";
import { kept } from "./storage.js";

const RETRY_MILLISECONDS = 700;
const OTHER_RELEASE = 4000;

/** @param {boolean} offline */
function showOffline(offline) {
  if (offline) document.documentElement.dataset.live = "offline";
  document.querySelector(".pwcc-offline")?.toggleAttribute("hidden", !offline);
  for (const each of document.querySelectorAll(".pwcc-app, pwcc-sliders")) each.toggleAttribute("inert", offline);
}

export async function connect() {
  const before = await kept();
  const socket = new WebSocket(new URL("../live", import.meta.url).href.replace(/^http/, "ws"));
  socket.onopen = () => {
    socket.send(JSON.stringify({ ...before, ...arrive(), answers: cookieAnswers() }));
    deliverWith((message) => socket.readyState === WebSocket.OPEN && socket.send(JSON.stringify(message)));
  };
  socket.addEventListener("message", () => showOffline(false), { once: true });
  socket.onmessage = (message) => receive(JSON.parse(message.data));
  socket.onclose = ({ code }) => {
    showOffline(true);
    if (code === OTHER_RELEASE) location.reload();
    else setTimeout(connect, RETRY_MILLISECONDS);
  };
}
