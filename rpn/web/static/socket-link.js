/** The websocket to the teacher's computer. It connects again by itself, and asks for the class's key if that changes. */

/** @import {SocketConnection} from "./types.js" */
import { askForKey } from "./dialogs.js";
import { showBanner } from "./notices.js";

/**
 * @typedef {object} Listener
 * @property {() => void} opened
 * @property {(text: string) => void} received
 * @property {() => void} closed
 * @property {() => void} displaced A copy of this tab has taken its seat, so it needs another.
 */

const DISPLACED = 4001;
const CLASS_FULL = 4002;
const IDLE = 4003;
const CLASS_ENDED = 4004;
const PING_MS = 4000;
const MOST_UNANSWERED_PINGS = 2;
const RETRY_MS = [100, 500, 1000, 2000, 3000];
const LOST = "The connection is lost. Your work is safe, and your keys will wait. Trying again…";

/**
 * @param {SocketConnection} connection
 * @param {Listener} listener
 */
export function connectSocket(connection, listener) {
  let key = connection.key;
  /** @type {WebSocket | null} */
  let socket = null;
  let isResting = false; // The server has turned this tab away, so it waits until the user does something.
  let failures = 0;
  let unanswered = 0;
  let retryTimer = 0;

  function connect() {
    drop();
    const opening = new WebSocket(`${location.protocol === "https:" ? "wss" : "ws"}://${location.host}/${key}/ws`);
    opening.onopen = listener.opened;
    opening.onmessage = (event) => {
      failures = unanswered = 0;
      listener.received(event.data);
    };
    opening.onclose = (event) => handleClose(event.code, event.reason);
    socket = opening;
  }

  /** Give up the socket, without waiting for it to close. */
  function drop() {
    clearTimeout(retryTimer);
    if (socket) {
      socket.onopen = socket.onmessage = socket.onclose = null;
      socket.close();
    }
    socket = null;
    isResting = false;
    unanswered = 0;
    listener.closed();
  }

  /**
   * @param {number} code
   * @param {string} reason
   */
  function handleClose(code, reason) {
    drop();
    if (code === DISPLACED) {
      listener.displaced();
      connect();
    } else if (code === CLASS_FULL || code === IDLE) {
      rest(reason, code === IDLE ? "Switch on" : "Try again");
    } else {
      retry(
        code === CLASS_ENDED
          ? `${reason} Your work is saved here, and any new keys will wait for the next class.`
          : LOST,
      );
    }
  }

  /**
   * @param {string} text
   * @param {string} label
   */
  function rest(text, label) {
    isResting = true;
    showBanner({ text, isTrouble: true, action: { label, onClick: checkKey } });
  }

  /** @param {string} text What to say meanwhile. A cut that heals at the first try is not mentioned. */
  function retry(text) {
    if (failures || text !== LOST) showBanner({ text, isTrouble: true });
    retryTimer = setTimeout(() => checkKey(text), RETRY_MS[Math.min(failures++, RETRY_MS.length - 1)]);
  }

  /** Connect if the server is there and takes the key. A websocket's failure would not say which was wrong. */
  async function checkKey(waitingText = LOST, message = "The class has been started again, with a new key.") {
    isResting = false;
    const status = await statusOf(`/${key}/alive`);
    if (socket) return;
    if (status === 204) {
      history.replaceState(null, "", `/${key}`);
      connect();
    } else if (status === 403) {
      const typed = await askForKey(message);
      if (typed) {
        key = typed;
        await checkKey(waitingText, "That is not the key. Please look again.");
      } else {
        rest("The class has a new key. Your work is saved in this browser.", "Give the key");
      }
    } else {
      retry(waitingText);
    }
  }

  // A cut often closes nothing, so the only sign of it is that pings go unanswered.
  setInterval(() => {
    if (!socket) return;
    if (++unanswered > MOST_UNANSWERED_PINGS) handleClose(0, "");
    else if (socket.readyState === WebSocket.OPEN) socket.send('{"ping":1}');
  }, PING_MS);
  connect();

  return {
    send: (/** @type {string} */ text) => socket?.send(text),
    reconnect: connect,
    wake: () => isResting && checkKey(),
  };
}

/**
 * The HTTP status of an address, or 0 if there is no answer.
 * @param {string} address
 */
async function statusOf(address) {
  const giveUp = new AbortController();
  setTimeout(() => giveUp.abort(), 2 * PING_MS);
  try {
    return (await fetch(address, { cache: "no-store", signal: giveUp.signal })).status;
  } catch {
    return 0;
  }
}
