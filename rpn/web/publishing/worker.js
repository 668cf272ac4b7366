/**
 * The worker of a published page. It loads Pyodide, and then passes messages between the page and `worker.py`.
 *
 * Its first message is a `WorkerConnection`, and each later one is the text of a message for the workspace.
 *
 * @typedef {import("../static/worker-link.js").WorkerConnection} WorkerConnection
 * @typedef {import("../static/worker-link.js").WorkerNews} WorkerNews
 */

const RUNTIME_BYTES = 13_500_000; // near enough for a progress bar. A host that compresses does not say how many.
const PROGRAM = "pyodide.asm.wasm";
const DOWNLOADED = 0.6; // how far along the progress bar the download ends
const PYTHON_STARTED = 0.85;
/** @type {Record<string, string>} */
const CONTENT_TYPES = { mjs: "text/javascript", wasm: "application/wasm" };

/** An error whose message is for the reader. */
class PlainError extends Error {}

/** @param {WorkerNews} news */
function tell(news) {
  self.postMessage(news);
}

/** @param {unknown} error */
function fail(error) {
  console.error(error);
  const lastLine = String(error).trim().split("\n").at(-1)?.slice(0, 300);
  const advice = "Try reloading the page, or a newer browser.";
  const text = error instanceof PlainError ? error.message : `Python failed in this browser (${lastLine}). ${advice}`;
  tell({ kind: "failed", text });
}

/**
 * The content of one of the runtime's files.
 *
 * @param {string} address
 * @param {(bytes: number) => void} arrived
 */
async function download(address, arrived) {
  const failure = `The calculator needs Python, which could not be fetched from ${address}`;
  const unreachable = () => {
    throw new PlainError(`${failure}. Check that you are online and that this site is not blocked, and then reload.`);
  };
  const response = await fetch(address).catch(unreachable);
  if (!response.ok || !response.body) {
    throw new PlainError(`${failure}: the site answered ${response.status}. Please tell whoever gave you this page.`);
  }
  if (response.headers.get("Content-Type")?.startsWith("text/html")) {
    throw new PlainError(`${failure}: the site sent a web page instead. You may need to sign in, and then reload.`);
  }
  const counter = new TransformStream({
    transform(chunk, controller) {
      arrived(chunk.length);
      controller.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(counter)).arrayBuffer().catch(unreachable);
}

/**
 * Throw if the browser refuses this program. Pyodide itself would only wait for ever.
 *
 * @param {ArrayBuffer} program
 */
async function checkWebAssembly(program) {
  await WebAssembly.compile(program).catch(() => {
    throw new PlainError(`This browser cannot run ${PROGRAM}. The browser is too old, or that file is damaged.`);
  });
}

/** @param {WorkerConnection} connection */
async function startPython({ runtime, runtime_files: names }) {
  if (typeof WebAssembly === "undefined") {
    throw new PlainError("The calculator needs WebAssembly, which is switched off in this browser.");
  }
  let received = 0;
  let percent = 0;
  /** @param {number} bytes */
  const arrived = (bytes) => {
    received += bytes;
    const now = Math.min(Math.floor((100 * received) / RUNTIME_BYTES), 100);
    if (now > percent) {
      percent = now;
      tell({ kind: "progress", text: "Fetching Python…", fraction: (DOWNLOADED * percent) / 100 });
    }
  };
  const files = new Map(names.map((name) => [name, download(runtime + name, arrived)]));
  const checks = Promise.all(files.values()).then((contents) => {
    tell({ kind: "progress", text: "Starting Python…", fraction: DOWNLOADED });
    return checkWebAssembly(contents[names.indexOf(PROGRAM)]);
  });
  const [pyodide] = await Promise.all([loadFrom(files, runtime), checks]);
  files.clear();
  return pyodide;
}

/**
 * Start Pyodide on files that may still be arriving.
 *
 * It cannot be handed its WebAssembly, so it is given a `fetch` that has these files and no others. Each gets its type
 * from its name, since many hosts send a type that browsers refuse.
 *
 * @param {Map<string, Promise<ArrayBuffer>>} files
 * @param {string} runtime
 */
async function loadFrom(files, runtime) {
  self.fetch = async (address) => {
    const name = String(address).split("/").at(-1) ?? "";
    const type = CONTENT_TYPES[name.split(".").at(-1) ?? ""] ?? "application/octet-stream";
    const content = await files.get(name);
    return content ? new Response(content, { headers: { "Content-Type": type } }) : Response.error();
  };
  /** @param {string} name */
  const moduleOf = async (name) => import(URL.createObjectURL(await (await fetch(name)).blob()));
  const [{ loadPyodide }, glue] = await Promise.all([moduleOf("pyodide.mjs"), moduleOf("pyodide.asm.mjs")]);
  return loadPyodide({ indexURL: runtime, createPyodideModule: glue.default });
}

/** @param {string} base64 */
function bytesOf(base64) {
  const characters = atob(base64);
  return new Uint8Array(characters.length).map((_zero, at) => characters.charCodeAt(at));
}

/** @param {WorkerConnection} connection */
async function start(connection) {
  const pyodide = await startPython(connection);
  tell({ kind: "progress", text: "Switching the calculator on…", fraction: PYTHON_STARTED });
  const collector = pyodide.pyimport("gc");
  collector.disable(); // Importing makes many objects and little garbage, so looking for it would only cost time.
  pyodide.unpackArchive(bytesOf(connection.archive), "zip");
  /** @param {string} text */
  const post = (text) => tell({ kind: "received", text });
  const receive = pyodide.pyimport(connection.module).start(connection.offering, post);
  collector.freeze();
  collector.enable();
  self.onmessage = ({ data }) => {
    try {
      receive(data);
    } catch (error) {
      fail(error);
    }
  };
  tell({ kind: "opened" });
}

self.onmessage = ({ data }) => {
  self.onmessage = null; // The page says hello when it hears that Python is ready, so nothing is lost meanwhile.
  start(data).catch(fail);
};
