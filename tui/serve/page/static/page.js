// Adds to textual-serve's script, which draws the keypad: the server's messages, a font that fits, paste and download.
// That script exports nothing, so this one wraps the three browser features that it uses: WebSocket, open and onload.
"use strict";

const NOTICE_MILLISECONDS = 6000;
const LOST = "The connection to your teacher's computer was lost.";
const terminal = document.getElementById("terminal");
let noticeTimer;

function showNotice(text) {
  const notice = document.getElementById("notice");
  notice.textContent = text;
  notice.hidden = false;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (notice.hidden = true), NOTICE_MILLISECONDS);
}

function showEnd(reason) {
  document.getElementById("reason").textContent = reason || LOST;
  document.getElementById("notice").hidden = true;
  document.getElementById("ended").hidden = false;
  window.onbeforeunload = null;
}

// The largest font that shows every panel (120 by 40 cells) or, if that is too small to read, the compact keypad.
function fittingFontSize() {
  const largestFor = (columns, rows) => Math.min(innerWidth / (columns * 0.62), innerHeight / (rows * 1.38));
  const size = largestFor(120, 40) >= 13 ? largestFor(120, 40) : Math.min(largestFor(80, 24), 16);
  return Math.max(Math.floor(size), 6);
}

window.WebSocket = class extends WebSocket {
  constructor(address) {
    super(address);
    // The calculator goes with the tab, and Ctrl+W is easily pressed.
    this.addEventListener("open", () => (window.onbeforeunload = (event) => event.preventDefault()));
    this.addEventListener("close", (event) => showEnd(event.reason));
    this.addEventListener("message", (event) => {
      const [kind, text] = typeof event.data === "string" ? JSON.parse(event.data) : [];
      if (kind === "notice") showNotice(text);
    });
  }

  // Of a huge paste, send only enough for the server to refuse it. The whole of it would cost the connection.
  send(message) {
    if (this.readyState !== WebSocket.OPEN) return;
    const characters = Array.from(message.slice(0, 2 * terminal.dataset.longestMessage + 2));
    super.send(characters.slice(0, Number(terminal.dataset.longestMessage) + 1).join(""));
  }
};

// A download would open a new window, which pop-up blockers stop.
const openWindow = window.open.bind(window);
window.open = (address, ...rest) => {
  if (!address?.startsWith(`${location.origin}/download/`)) return openWindow(address, ...rest);
  Object.assign(document.createElement("a"), { href: address, download: "" }).click();
  return null;
};

// Leave Ctrl+C and Ctrl+V to the browser. As a terminal's keys, one would quit and the other would not paste.
window.addEventListener(
  "keydown",
  (event) => {
    if (event.ctrlKey && ["c", "v"].includes(event.key.toLowerCase())) event.stopPropagation();
  },
  { capture: true },
);

const startTerminal = window.onload;
window.onload = async () => {
  history.replaceState(null, "", location.pathname); // textual-serve would fetch an address given as ?ping=
  terminal.dataset.fontSize = fittingFontSize();
  await document.fonts.load("16px 'Roboto Mono'").catch(() => {}); // the terminal measures its cells only once
  startTerminal();
  terminal.querySelector("textarea").focus();
};
