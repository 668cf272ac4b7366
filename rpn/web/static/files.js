/** Moving text in and out of the page: downloads, uploads and the clipboard. */

/** @import {Act} from "./types.js" */
import { html } from "./dom.js";
import { tell } from "./notices.js";

const MOST_FILES = 2; // the two sides of a card
const DOWNLOAD_MS = 60_000;

/**
 * Save a file on the user's device.
 * @param {string} name
 * @param {BlobPart} content
 */
export function download(name, content) {
  const address = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  html("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), DOWNLOAD_MS);
}

/** @param {string} base64 */
export function bytesOf(base64) {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

/**
 * Send files to the workspace, with this command.
 * @param {Act} act
 * @param {string} command
 * @param {File[]} files
 * @param {number} mostBytes
 */
export async function upload(act, command, files, mostBytes) {
  const tooLarge = files.find((file) => file.size > mostBytes);
  if (tooLarge) {
    tell({
      text: `${tooLarge.name} is larger than the limit of ${mostBytes.toLocaleString("en")} bytes.`,
      severity: "error",
    });
  } else if (files.length > MOST_FILES) {
    tell({ text: "Open one file, or the two sides of one card.", severity: "error" });
  } else if (files.length) {
    try {
      const parts = await Promise.all(files.map(async (file) => [file.name, await base64Of(file)]));
      act(command, ...parts.flat());
    } catch {
      tell({ text: `${files[0].name} cannot be read.`, severity: "error" });
    }
  }
}

/** @param {File} file */
async function base64Of(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

/**
 * Let the user choose files on their device. Any file is offered, since phones grey out suffixes that they do not know.
 * @param {(files: File[]) => void} onChosen
 */
export function chooseFiles(onChosen) {
  document.getElementById("file-chooser")?.remove();
  const input = html("input", { id: "file-chooser", type: "file", multiple: true, hidden: true });
  input.addEventListener("change", () => onChosen([...(input.files ?? [])]));
  document.body.append(input);
  input.click();
}

/**
 * Put text on the clipboard. A class on plain HTTP has no `navigator.clipboard`, so this uses the older way.
 * @param {string} text
 */
export function copyText(text) {
  const field = html("textarea", { class: "unseen", readonly: true, "aria-label": "Copied text" }, text);
  document.body.append(field);
  field.select();
  const isCopied = document.execCommand("copy");
  field.remove();
  tell(isCopied ? { text: `Copied ${text}`, severity: "information" } : { text: `X is ${text}`, severity: "warning" });
}
