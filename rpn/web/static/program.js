/** The program with its comments, its current step and its breakpoints, under the debugger's buttons. */

/** @import {Act, Marks, Panel, ProgramRow} from "./types.js" */
import { button, html, icon, onResize, refill, scroller, scrollWithin, whenChanged } from "./dom.js";

const CONTEXT_PIXELS = 56; // of the listing that stay in view above and below the cursor

/**
 * @param {Act} act
 * @returns {Panel}
 */
export function createProgram(act) {
  const list = scroller("Steps", "listing");
  const memoryNote = html("p", { class: "footnote" });
  const toolbar = createToolbar(act);
  /** @type {HTMLElement[]} */
  let stepElements = [];
  let cursor = 1;

  const revealCursor = () => scrollWithin(list, stepElements[cursor - 1], CONTEXT_PIXELS);

  /** @param {ProgramRow} row */
  function stepElement(row) {
    const step = String(row.step);
    // Like the keys, these are no stops for Tab: the arrows and `b` do the same.
    const number = button(
      { class: "step-number", tabindex: -1, "aria-label": `Breakpoint at step ${row.number}` },
      () => act("breakpoint", step),
      row.number,
    );
    const made = html(
      "div",
      { class: `step ${row.is_empty ? "empty" : ""}` },
      number,
      html("span", { class: "keycodes" }, row.keycodes),
      html("span", { class: "instruction" }, row.text),
      html("span", { class: "comment" }, row.comment),
    );
    made.addEventListener("click", (event) => event.target !== number && act("cursor", step));
    return made;
  }

  const showRows = whenChanged((/** @type {ProgramRow[]} */ rows) => {
    const notes = (/** @type {ProgramRow} */ row) =>
      row.notes.filter(Boolean).map((note) => html("p", { class: "note" }, note));
    stepElements = rows.map(stepElement);
    list.style.setProperty("--instruction", `${Math.max(...rows.map((row) => row.text.length)) + 1}ch`);
    refill(list, ...rows.flatMap((row, at) => [...notes(row), stepElements[at]]));
  });

  const showMarks = whenChanged((/** @type {Marks} */ marks, /** @type {ProgramRow[]} */ rows) => {
    for (const { step } of rows) {
      const made = stepElements[step - 1];
      made.setAttribute("aria-current", step === marks.current ? "step" : "false");
      made.classList.toggle("cursor", step === marks.cursor);
      made.firstElementChild?.setAttribute("aria-pressed", String(marks.breakpoints.includes(step)));
    }
    cursor = marks.cursor;
    revealCursor();
  });

  onResize(list, revealCursor);
  return {
    element: html("div", { id: "listing", class: "panel" }, toolbar.element, list, memoryNote),
    show(view) {
      toolbar.show(view);
      showRows(view.program);
      showMarks(view.marks, view.program);
      memoryNote.textContent = view.status.memory_note && `${view.status.memory_note}.`;
    },
  };
}

/**
 * @param {Act} act
 * @returns {Panel}
 */
function createToolbar(act) {
  /**
   * @param {string} action
   * @param {string} label
   * @param {string} path
   */
  const tool = (action, label, path) =>
    button({ class: "tool", "data-action": action }, () => act(action), icon(path), label);
  const run = tool("run", "Run", "M4 2.5v11l9-5.5z");
  const stop = tool("stop", "Stop", "M3.5 3.5h9v9h-9z");
  const speeds = ["full", "original", "slow"].map((name) =>
    html("option", { value: name }, `${name[0].toUpperCase()}${name.slice(1)} speed`),
  );
  const speed = html("select", { "aria-label": "Speed" }, ...speeds);
  speed.addEventListener("change", () => act("speed", speed.value));
  return {
    element: html(
      "div",
      { class: "toolbar" },
      tool("back", "Back", "M13 8H3m4-4L3 8l4 4"),
      tool("step", "Step", "M3 8h10M9 4l4 4-4 4"),
      tool("step_over", "Over", "M2 10a6 6 0 0 1 11.5-2m.5-4v4.5H9.5M8 12.5v.1"),
      tool("run_to_cursor", "To cursor", "M2 8h8M7 5l3 3-3 3m6.5-8v10"),
      run,
      stop,
      speed,
    ),
    show({ status }) {
      const [shown, other] = status.tone === "busy" ? [stop, run] : [run, stop];
      const hadFocus = document.activeElement === other;
      shown.hidden = false;
      other.hidden = true;
      if (hadFocus) shown.focus();
      speed.value = status.speed;
    },
  };
}
