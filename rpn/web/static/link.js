/** The page's end of the messages in rpn/web/bridge.py. It sees to it that each command is carried out exactly once. */

/** @import {Message, Setup} from "./types.js" */
/** @import {Store} from "./store.js" */
import { showBanner } from "./notices.js";
import { connectSocket } from "./socket-link.js";
import { randomName, readStored, writeStored } from "./store.js";
import { connectWorker } from "./worker-link.js";

/** @typedef {{n: number, do: string[]}} Command */
/** @typedef {{seat: string, run: string, kept: number, latest: number, commands: Command[]}} Outbox */

const MOST_WAITING = 1000; // commands

export class Link {
  /**
   * @param {Setup} setup
   * @param {Store} store
   * @param {(message: Message) => void} onMessage
   */
  constructor(setup, store, onMessage) {
    const { connection } = setup;
    this.store = store;
    this.onMessage = onMessage;
    this.longestMessage = connection.kind === "socket" ? connection.longest_message : Infinity;
    this.outboxName = `rpn outbox:${setup.work_key}`;
    /** @type {Outbox} The commands whose effect is not yet in the store. They outlast a reload. */
    this.outbox = readStored("sessionStorage", this.outboxName) ?? emptyOutbox(randomName());
    this.isOpen = false;
    this.isWelcomed = false;
    const listener = {
      opened: () => this.sayHello(),
      received: (/** @type {string} */ text) => this.receive(JSON.parse(text)),
      closed: () => (this.isOpen = this.isWelcomed = false),
      displaced: () => (this.outbox.seat = randomName()),
      progress: (/** @type {string} */ text, /** @type {number} */ fraction) => showBanner({ text, fraction }),
      failed: (/** @type {string} */ text) => showBanner({ text, isTrouble: true }),
    };
    /** @type {{send: (text: string) => void, reconnect?: () => void, wake?: () => void}} */
    this.transport =
      connection.kind === "socket"
        ? connectSocket(connection, listener)
        : connectWorker(/** @type {any} */ (connection), listener);
  }

  /**
   * Send a command now, or as soon as there is a connection. Returns the reason if it cannot be sent.
   * @param {string[]} words Its name and its arguments.
   */
  send(words) {
    const command = { n: this.outbox.latest + 1, do: words };
    const text = JSON.stringify(command);
    if (byteLength(text) > this.longestMessage) return "That is too large to send to your teacher's computer.";
    if (this.outbox.commands.length >= MOST_WAITING && !this.isWelcomed) return "Too many keys are waiting already.";
    this.outbox.latest = command.n;
    this.outbox.commands.push(command);
    this.rememberOutbox();
    if (this.isWelcomed) this.transport.send(text);
    else this.transport.wake?.();
    return "";
  }

  /** Have a new workspace made from the records as they now stand. */
  startAgain() {
    this.outbox = emptyOutbox(this.outbox.seat);
    this.rememberOutbox();
    this.isWelcomed = false;
    if (this.transport.reconnect) this.transport.reconnect();
    else if (this.isOpen) this.sayHello();
  }

  sayHello() {
    const { seat, run, kept } = this.outbox;
    const hello = { seat, run, after: kept, records: this.store.records() };
    while (byteLength(JSON.stringify({ hello })) > this.longestMessage) {
      const [oldest] = /** @type {[string, string]} */ (hello.records.pop());
      this.store.disregard(oldest);
    }
    this.isOpen = true;
    this.rememberOutbox();
    this.transport.send(JSON.stringify({ hello }));
  }

  /** @param {Message} message */
  receive(message) {
    if (!(this.isWelcomed || message.welcome)) return; // It is from the workspace that has just been given up.
    const { outbox } = this;
    for (const [key, text] of Object.entries(message.keep ?? {})) this.store.keep(key, text);
    if (message.kept !== undefined) {
      outbox.kept = message.kept;
      outbox.commands = outbox.commands.filter((command) => command.n > outbox.kept);
      this.rememberOutbox();
    }
    if (message.welcome) {
      const taken = message.taken ?? 0;
      this.isWelcomed = true;
      outbox.latest = Math.max(outbox.latest, taken);
      showBanner(null);
      for (const command of outbox.commands) if (command.n > taken) this.transport.send(JSON.stringify(command));
    }
    this.onMessage(message);
  }

  rememberOutbox() {
    // An outbox that is out of date would repeat keys after a reload, so one that cannot be written is removed.
    if (!writeStored("sessionStorage", this.outboxName, this.outbox))
      writeStored("sessionStorage", this.outboxName, null);
  }
}

/**
 * @param {string} seat
 * @returns {Outbox}
 */
function emptyOutbox(seat) {
  return { seat, run: randomName(), kept: 0, latest: 0, commands: [] };
}

/** @param {string} text */
function byteLength(text) {
  return new TextEncoder().encode(text).length;
}
