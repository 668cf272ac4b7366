/** The computer's keyboard: the keypad's own keys, where a browser leaves them free, and the line for typed keys. */

/** @import {Act, Action, Panel, View} from "./types.js" */
import { isDialogOpen, VERBATIM } from "./dialogs.js";
import { html, releaseFocus } from "./dom.js";

// Browsers keep these for themselves, or their users need them to move about, reload and leave.
const BROWSERS_OWN = ["tab", "shift+tab", "ctrl+n", "ctrl+t", "ctrl+w", "ctrl+l", "ctrl+r", "q"];
const SCROLLING = ["up", "down", "pageup", "pagedown"];
const REPEATING = ["step", "step_over", "back", "cursor_up", "cursor_down", "page_up", "page_down"];

/** @param {Action} action */
export function hasKeyInBrowser(action) {
  return !BROWSERS_OWN.includes(action.keys[0]);
}

/**
 * A key as the table of actions writes it.
 * @param {KeyboardEvent} event
 */
function nameOf(event) {
  const name =
    event.key === " " ? "space" : event.key.length === 1 ? event.key : event.key.toLowerCase().replace("arrow", "");
  // AltGr, which many layouts need for [ and ], shows as Ctrl and Alt together.
  if (event.getModifierState("AltGraph") || (event.altKey && !event.ctrlKey && /^[[\]]$/.test(name))) return name;
  return `${event.altKey ? "alt+" : ""}${event.ctrlKey || event.metaKey ? "ctrl+" : ""}${name}`;
}

/**
 * Turn the computer's keys into actions and into presses of the calculator's keys.
 * @param {Action[]} actions
 * @param {() => View} currentView
 * @param {Act} act
 */
export function listenToKeyboard(actions, currentView, act) {
  addEventListener("keydown", (event) => {
    if (!event.key || event.defaultPrevented || isDialogOpen()) return;
    const name = nameOf(event);
    const target = event.target instanceof HTMLElement ? event.target : document.body;
    if (name === "escape") target.blur();
    else if (isForControl(name, target)) return;
    const action = actions.find((each) => each.keys.includes(name) && hasKeyInBrowser(each));
    const shortcut = currentView().keyboard.shortcuts.find((each) => each.keys.includes(name));
    if (!(action || shortcut)) return;
    event.preventDefault();
    if (event.repeat && !REPEATING.includes(action?.name ?? "")) return;
    if (shortcut) releaseFocus(); // Someone who types a number means the next Enter for the calculator too.
    if (action) act(action.name);
    else if (shortcut) act("key", shortcut.face);
  });
}

/**
 * Whether the element that has the focus needs this key for itself.
 * @param {string} name
 * @param {HTMLElement} target
 */
function isForControl(name, target) {
  if (target.matches("input, textarea")) return name !== "ctrl+s" && name !== "ctrl+o";
  if (target.matches("select")) return ["enter", "space", "left", "right", ...SCROLLING].includes(name);
  if (target.matches("button")) return name === "enter" || name === "space";
  return target.matches(".scroller:not(.listing):focus-visible") && SCROLLING.includes(name);
}

/**
 * The line for typed keys, such as `ENTER 25 R/S`. The arrows bring back earlier lines.
 * @param {Act} act
 * @returns {Panel & {focus: () => void}}
 */
export function createTypedLine(act) {
  const input = html("input", {
    ...VERBATIM,
    "aria-label": "Type keys",
    placeholder: "Type keys: 2 ENTER 3 +",
    enterkeyhint: "send",
  });
  const element = html("form", { id: "typed" }, input, html("button", {}, "Press"));
  /** @type {string[]} */
  const history = [];
  let recalled = 0;
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    const line = input.value.trim();
    if (line) act("keys", line);
    if (line && line !== history[history.length - 1]) history.push(line);
    recalled = history.length;
    input.value = "";
  });
  input.addEventListener("keydown", (event) => {
    const change = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!change) return;
    event.preventDefault();
    recalled = Math.min(Math.max(recalled + change, 0), history.length);
    input.value = history[recalled] ?? "";
  });
  return { element, show() {}, focus: () => input.focus() };
}
