// The page's one channel: actions go out in order, and frames come back with the parts that they changed.

/** @typedef {{ do: string, [argument: string]: unknown }} Action */
/** @typedef {{ serial: number, idle: boolean, gone: string[], parts: Record<string, any> }} Frame */
/** @typedef {{ serial: number, action: Action }} Message */

/** @type {Map<string, any>} */
const parts = new Map();
/** @type {Set<(frame: Frame) => void>} */
const listeners = new Set();
/** @type {Message[]} those that no frame has answered yet */
let unanswered = [];
/** @type {Action | null} */
let newest = null;
/** @type {(message: Message) => void} */
let deliver = () => {};
let serial = 0;

/** Whether everything that was done here has been answered. */
export function settled() {
  return !unanswered.length && !newest;
}

/** @param {number} number of a message, as `send` returned it */
export function answered(number) {
  return unanswered.every((message) => message.serial > number);
}

/**
 * A part's content, or `undefined` if there is no such part.
 * @param {string} name
 */
export function part(name) {
  return parts.get(name);
}

/**
 * Call the listener after each frame, until the returned function is called.
 * @param {(frame: Frame) => void} listener
 */
export function listen(listener) {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/**
 * Deliver messages with this function from now on, starting with those that have no answer.
 * @param {(message: Message) => void} transport
 */
export function deliverWith(transport) {
  deliver = transport;
  unanswered.forEach((message) => deliver(message));
}

/**
 * @param {Action} action
 * @returns {number} the message's number
 */
export function send(action) {
  const before = newest;
  newest = null;
  if (before && before !== action && subject(before) !== subject(action)) send(before);
  document.documentElement.dataset.live = "busy";
  /** @type {Message} */
  const message = { serial: ++serial, action };
  unanswered.push(message);
  deliver(message);
  return message.serial;
}

/** @param {Action} action */
const subject = (action) => [action.do, ...Object.keys(action.settings ?? {})].join();

/**
 * Send one step of a drag. Only one is under way at a time, and of those that wait only the newest is kept.
 * @param {Action} action
 */
export function stream(action) {
  if (settled()) send(action);
  else newest = action;
}

/** @param {Frame} frame */
export function receive(frame) {
  unanswered = unanswered.filter((message) => message.serial > frame.serial);
  // The server can work on the next step while this one is drawn.
  if (newest && !unanswered.length) send(newest);
  for (const name of frame.gone) parts.delete(name);
  for (const [name, content] of Object.entries(frame.parts)) parts.set(name, content);
  for (const listener of [...listeners]) listener(frame);
  document.documentElement.dataset.live = settled() && frame.idle ? "idle" : "busy";
}
