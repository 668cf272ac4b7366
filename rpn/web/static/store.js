/**
 * The work that is saved in this browser.
 *
 * Each record is in localStorage as `rpn:LINE:KEY`. A line is one succession of versions. A tab writes to a line only
 * while that still holds the version which the tab last saw, and otherwise starts a new line. So two tabs never
 * overwrite each other. A tab also has its own copies in sessionStorage, so that a reload gives back its own work.
 */

/**
 * @typedef {object} Saved
 * @property {string} line
 * @property {string} version
 * @property {number} time
 * @property {string} text
 * @property {boolean} [isOvertaken] Another tab has gone on from just this version, and so has all the work in it.
 */
/** @typedef {Saved & {key: string}} Entry */

const PREFIX = "rpn:";
export const SET_ASIDE = "set aside:";

/** A random name. A class on plain HTTP has no `crypto.randomUUID`. */
export function randomName() {
  return [...crypto.getRandomValues(new Uint8Array(8))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

/**
 * Read JSON from one of the browser's stores. It is null if the store is missing, or the text is damaged.
 * @param {"localStorage" | "sessionStorage"} store
 * @param {string} name
 * @returns {any}
 */
export function readStored(store, name) {
  try {
    return JSON.parse(window[store].getItem(name) ?? "null");
  } catch {
    return null;
  }
}

/**
 * Write JSON to one of the browser's stores, or with null remove it. False if the store is missing or full.
 * @param {"localStorage" | "sessionStorage"} store
 * @param {string} name
 * @param {unknown} value
 */
export function writeStored(store, name, value) {
  try {
    if (value === null) window[store].removeItem(name);
    else window[store].setItem(name, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** Every record of rpn's in this browser, the latest first. */
export function savedEntries() {
  /** @type {Entry[]} */
  const entries = [];
  for (const name of storedNames()) {
    const [, line, key] = name.match(/^rpn:(\w+):(.*)$/s) ?? [];
    const saved = key && readStored("localStorage", name);
    if (typeof saved?.text === "string") entries.push({ ...saved, line, key });
  }
  return entries.sort((one, other) => other.time - one.time);
}

/** @param {{line: string, key: string}} entry */
export function removeEntry(entry) {
  writeStored("localStorage", nameOf(entry.line, entry.key), null);
}

function storedNames() {
  try {
    return Object.keys(localStorage).filter((name) => name.startsWith(PREFIX));
  } catch {
    return [];
  }
}

/**
 * @param {string} line
 * @param {string} key
 */
function nameOf(line, key) {
  return `${PREFIX}${line}:${key}`;
}

/** One tab's way to the records. */
export class Store {
  /**
   * @param {string} workKey The key of this page's own work.
   * @param {() => void} onFailure Called when a record cannot be stored.
   */
  constructor(workKey, onFailure) {
    this.workKey = workKey;
    this.onFailure = onFailure;
    this.ownName = `rpn records:${workKey}`;
    /** @type {Map<string, Saved>} The records that this tab has written. */
    this.own = new Map(readStored("sessionStorage", this.ownName) ?? []);
    /** @type {Map<string, Saved>} Those that it has only read. */
    this.seen = new Map();
    addEventListener("storage", () => this.keepOwnCopies());
  }

  /**
   * The records that a workspace may need, the likeliest first: this tab's own, or else the latest.
   * @returns {[string, string][]}
   */
  records() {
    this.seen = new Map();
    for (const entry of savedEntries()) {
      const isWanted =
        entry.key === this.workKey || !(entry.key.startsWith("work:") || entry.key.startsWith(SET_ASIDE));
      if (isWanted && !this.own.has(entry.key) && !this.seen.has(entry.key)) this.seen.set(entry.key, entry);
    }
    return [...this.own, ...this.seen].map(([key, saved]) => [key, saved.text]);
  }

  /**
   * Leave out a record that the workspace will not be given, so that it is not written over.
   * @param {string} key
   */
  disregard(key) {
    this.own.delete(key);
    this.seen.delete(key);
  }

  /**
   * Store a record, or with null remove it.
   * @param {string} key
   * @param {string | null} text
   */
  keep(key, text) {
    const before = this.own.get(key) ?? this.seen.get(key);
    const line = before && this.isCurrent(key, before) ? before.line : "";
    this.disregard(key);
    if (text === null) {
      if (line) removeEntry({ line, key });
    } else if (key.startsWith(SET_ASIDE)) {
      const isThere = savedEntries().some((entry) => entry.key === key && entry.text === text);
      if (!isThere) this.write(key, { line: randomName(), version: randomName(), time: Date.now(), text });
    } else if (before && line && before.text === text) {
      this.own.set(key, before);
    } else {
      this.own.set(key, this.write(key, { line: line || randomName(), version: randomName(), time: Date.now(), text }));
    }
    this.rememberOwn();
  }

  /**
   * Go on from another saved version, in place of this tab's own, which stays saved.
   * @param {Entry} entry
   */
  adopt(entry) {
    this.own.set(entry.key, entry);
    this.rememberOwn();
  }

  /** @param {Entry} entry */
  isOwn(entry) {
    return (this.own.get(entry.key) ?? this.seen.get(entry.key))?.line === entry.line;
  }

  /**
   * Whether another tab has saved work under this key that this tab's version lacks.
   * @param {string} key
   */
  hasOtherVersion(key) {
    return savedEntries().some((entry) => entry.key === key && !entry.isOvertaken && !this.isOwn(entry));
  }

  /** Remove all of rpn's work from this browser. */
  clear() {
    for (const name of storedNames()) writeStored("localStorage", name, null);
    this.own.clear();
    this.rememberOwn();
  }

  /** Give a new line to each of this tab's records that another tab has just gone on from. */
  keepOwnCopies() {
    for (const [key, saved] of this.own) {
      const now = readStored("localStorage", nameOf(saved.line, key));
      if (now && now.version !== saved.version)
        this.own.set(key, this.write(key, { ...saved, line: randomName(), isOvertaken: true }));
    }
    this.rememberOwn();
  }

  /**
   * @param {string} key
   * @param {Saved} saved
   */
  isCurrent(key, saved) {
    return readStored("localStorage", nameOf(saved.line, key))?.version === saved.version;
  }

  /**
   * @param {string} key
   * @param {Saved} saved
   */
  write(key, saved) {
    const { line, ...stored } = saved;
    if (!writeStored("localStorage", nameOf(line, key), stored)) this.onFailure();
    return saved;
  }

  rememberOwn() {
    writeStored("sessionStorage", this.ownName, [...this.own]);
  }
}
