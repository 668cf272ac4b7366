/** A published page's link to its workspace, which runs on Pyodide in a worker. */

/**
 * @typedef {object} WorkerConnection
 * @property {"worker"} kind
 * @property {string} script The worker's own JavaScript.
 * @property {string} runtime The address of Pyodide's folder, which may be relative to the page.
 * @property {string[]} runtime_files
 * @property {string} archive A zip file of the Python, in base64.
 * @property {string} module The Python module to start.
 * @property {string} offering The listings and lessons, for that module.
 */

/**
 * @typedef {{kind: "progress", text: string, fraction: number}
 *   | {kind: "opened"}
 *   | {kind: "received" | "failed", text: string}} WorkerNews
 */

/**
 * @typedef {object} WorkerListener
 * @property {(text: string, fraction: number) => void} progress
 * @property {() => void} opened Python is ready for a hello.
 * @property {(text: string) => void} received
 * @property {(text: string) => void} failed Nothing more will come. The text says why.
 */

const NEEDS_HOST =
  "This page was published with Python in a folder beside it, and a browser will not read that from a file. " +
  "Put the page and its folder “pyodide” on a web site, or publish it again without --runtime.";
const NO_WORKER =
  "The calculator could not be started. This site may not allow it, or this browser may be too old. " +
  "Try saving the page and opening the file, or use a newer browser.";

/**
 * Start the worker. The listener hears nothing until this has returned.
 *
 * @param {WorkerConnection} connection
 * @param {WorkerListener} listener
 * @returns {{send: (text: string) => void}}
 */
export function connectWorker(connection, listener) {
  /** @type {Worker | null} */
  let worker = null;

  /** @param {string} text */
  function fail(text) {
    worker?.terminate();
    worker = null;
    listener.failed(text);
  }

  /** @param {MessageEvent<WorkerNews>} event */
  function hear({ data: news }) {
    if (!worker) return;
    if (news.kind === "progress") listener.progress(news.text, news.fraction);
    else if (news.kind === "opened") listener.opened();
    else if (news.kind === "received") listener.received(news.text);
    else fail(news.text);
  }

  queueMicrotask(() => {
    listener.progress("Fetching Python…", 0);
    try {
      const runtime = new URL(connection.runtime, /^https?:/.test(location.href) ? location.href : "file:///");
      if (runtime.protocol === "file:") return fail(NEEDS_HOST);
      worker = new Worker(scriptAddress(connection.script), { type: "module" });
      worker.onmessage = hear;
      worker.onerror = () => fail(NO_WORKER);
      worker.postMessage({ ...connection, runtime: runtime.href });
    } catch {
      fail(NO_WORKER);
    }
  });
  return { send: (text) => worker?.postMessage(text) };
}

/**
 * An address for the worker's script.
 *
 * A worker from a blob belongs to the page's site, and so may fetch a runtime from it. But a page that belongs to no
 * site, such as a file, cannot start one.
 *
 * @param {string} script
 */
function scriptAddress(script) {
  if (/^https?:/.test(self.origin)) return URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  return `data:text/javascript;charset=utf-8,${encodeURIComponent(script)}`;
}
