/** A plain editor for the listing. The workspace reads the text as it is typed, and says what is wrong at each line. */

/** @import {Act, Remark, View} from "./types.js" */
import { VERBATIM } from "./dialogs.js";
import { button, html, icon, onResize, refill, scroller, whenChanged } from "./dom.js";

const PAUSE_MS = 450; // in the typing, after which the text is sent

/** @type {Record<string, string>} */
const SIGNS = { error: "✗", failed: "✗", warning: "!", passed: "✓" };

/** @param {Act} act */
export function createEditor(act) {
  const field = html("textarea", { ...VERBATIM, wrap: "off", readonly: true, "aria-label": "The listing's text" });
  const lines = html("div", { class: "lines", "aria-hidden": "true" });
  const remarks = scroller("Mistakes and results", "remarks");
  const tools = html(
    "div",
    { class: "toolbar" },
    button(
      { class: "tool", "data-action": "run_tests" },
      () => act("run_tests"),
      icon("M2.5 8.5l3.5 3.5 7.5-8"),
      "Run tests",
    ),
    button(
      { class: "tool", "data-action": "save_as" },
      () => act("save_as"),
      icon("M8 2v8m-3.5-3L8 10.5 11.5 7M3 13.5h10"),
      "Download",
    ),
  );
  const element = html(
    "div",
    { id: "editor", class: "panel" },
    tools,
    html("div", { class: "sheet" }, lines, field),
    remarks,
  );
  /** @type {string[]} The texts that have been sent and have not yet come back in a view. */
  let onTheirWay = [];
  /** @type {View["editor"]} */
  let editor = null;
  let timer = 0;
  let hasAskedForText = false;

  /** Send what has been typed, if it has not been sent yet. This must come before any other command. */
  function flush() {
    if (!timer) return;
    clearTimeout(timer);
    timer = 0;
    const text = editor?.text.includes("\r\n") ? field.value.replaceAll("\n", "\r\n") : field.value;
    onTheirWay.push(text);
    act("edit", text);
  }

  function askForText() {
    if (editor || hasAskedForText || !element.clientHeight) return;
    hasAskedForText = true;
    act("open_editor");
  }

  /** Draw the line numbers, and the tint of each line that has a remark, behind the text. */
  const showLines = whenChanged((/** @type {number} */ count, /** @type {Remark[]} */ shown) => {
    const kinds = new Map([...shown].reverse().map((remark) => [remark.line, remark.kind]));
    const row = (/** @type {number} */ number) =>
      html("div", { class: kinds.get(number) }, html("span", {}, String(number)));
    lines.replaceChildren();
    for (let number = 1; number <= count; number++) lines.append(row(number));
  });
  const followText = () => {
    showLines(field.value.split("\n").length, editor?.remarks ?? []);
    lines.style.transform = `translateY(${-field.scrollTop}px)`;
  };

  const showRemarks = whenChanged((/** @type {Remark[]} */ shown) => {
    const item = (/** @type {Remark} */ { line, text, kind }) =>
      button(
        { class: `remark ${kind}` },
        () => goToLine(line),
        html("b", {}, `${SIGNS[kind]} Line ${line}`),
        html("span", {}, text),
      );
    remarks.hidden = !shown.length;
    refill(remarks, ...shown.map(item));
    keepCaretInView();
  });

  /** Scroll the line that is being typed back into view, if the remarks have just taken its room. */
  function keepCaretInView() {
    if (document.activeElement !== field) return;
    const line = field.value.slice(0, field.selectionEnd).split("\n").length;
    const bottom = (line + 1) * parseFloat(getComputedStyle(field).lineHeight);
    field.scrollTop = Math.max(field.scrollTop, bottom - field.clientHeight);
  }

  /** @param {number} line */
  function goToLine(line) {
    const all = field.value.split("\n");
    const start = all.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, 0);
    field.focus();
    field.setSelectionRange(start, start);
    field.scrollTop = (line - 1) * parseFloat(getComputedStyle(field).lineHeight) - field.clientHeight / 3;
  }

  /** @param {View} view */
  function show(view) {
    const before = editor;
    editor = view.editor;
    if (editor && editor.text !== before?.text) {
      // A text that was typed here comes back late, and must not undo what has been typed since.
      const echo = onTheirWay.indexOf(editor.text);
      onTheirWay = echo < 0 ? [] : onTheirWay.slice(echo + 1);
      if (echo < 0 && !timer) field.value = editor.text;
    }
    if (editor) hasAskedForText = false;
    field.readOnly = !editor;
    askForText();
    showRemarks(editor?.remarks ?? []);
    followText();
  }

  field.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(flush, PAUSE_MS);
    followText();
  });
  field.addEventListener("scroll", followText);
  field.addEventListener("blur", flush);
  addEventListener("pagehide", flush);
  remarks.setAttribute("aria-live", "polite");
  onResize(element, askForText);
  return { element, show, flush };
}
