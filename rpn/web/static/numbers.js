/** The panels that are plain tables: the stack, the registers, the tape, and the listing's instructions. */

/** @import {Instructions, Level, Panel, Registers, TapeLine, Usage, View} from "./types.js" */
import { html, onResize, refill, scroller, whenChanged } from "./dom.js";

/**
 * Make a panel that scrolls, and that is drawn afresh whenever its part of the view changes.
 * @template Shown
 * @param {string} id
 * @param {string} label
 * @param {(view: View) => Shown} partOf
 * @param {(part: Shown) => import("./dom.js").Child[]} draw
 * @returns {Panel}
 */
function plainPanel(id, label, partOf, draw) {
  const element = scroller(label, "panel");
  const redraw = whenChanged((/** @type {Shown} */ part) => refill(element, ...draw(part)));
  element.id = id;
  return { element, show: (view) => redraw(partOf(view)) };
}

/** @param {string} value */
function figures(value) {
  return html("td", { class: "figures" }, value.startsWith("-") ? value : ` ${value}`);
}

export function createStack() {
  /** @param {Level} level */
  const row = ({ name, value, formula }) =>
    html("tr", {}, html("th", { scope: "row" }, name), figures(value), html("td", { class: "formula" }, formula));
  return plainPanel(
    "stack",
    "Stack",
    (view) => view.stack,
    (levels) => [html("table", {}, ...levels.map(row))],
  );
}

/** The stack on one line, for a phone that has no room for more above its keys. */
export function createGlance() {
  const element = html("div", { id: "glance", "aria-hidden": "true" });
  const draw = whenChanged((/** @type {Level[]} */ levels) =>
    refill(
      element,
      ...levels.slice(0, -1).map(({ name, value }) => html("span", {}, html("b", {}, name), brief(value))),
    ),
  );
  return { element, show: (/** @type {View} */ view) => draw(view.stack) };
}

/**
 * A number in few enough characters for four to share a line.
 * @param {string} value
 */
function brief(value) {
  const LONGEST = 8;
  return value.length <= LONGEST ? value : `≈${Number(value).toPrecision(4)}`;
}

export function createRegisters() {
  /** @param {Registers} registers */
  const draw = ({ rows, modes }) => {
    const lines = rows.map((row) =>
      html(
        "tr",
        { class: `${row.is_changed ? "changed" : ""} ${row.is_used ? "" : "unused"}` },
        html("th", { scope: "row" }, row.label),
        figures(row.value),
        html(
          "td",
          { class: "formula" },
          row.name,
          row.is_changed && html("span", { class: "star", role: "img", "aria-label": "changed" }, " *"),
        ),
      ),
    );
    return [html("table", {}, ...lines), html("p", { class: "footnote" }, modes.join(" · "))];
  };
  return plainPanel("registers", "Registers", (view) => view.registers, draw);
}

/** @returns {Panel} */
export function createTape() {
  /** @param {TapeLine} line */
  const row = ({ text, label }) => html("div", {}, html("span", {}, text || " "), html("span", {}, label));
  const { element, show } = plainPanel(
    "tape",
    "Tape",
    (view) => view.tape,
    (lines) => [html("div", { class: "paper" }, ...lines.map(row))],
  );
  const scrollToEnd = () => (element.scrollTop = element.scrollHeight);
  new MutationObserver(scrollToEnd).observe(element, { childList: true });
  onResize(element, scrollToEnd);
  return { element, show };
}

export function createInstructions() {
  /** @param {Usage} usage */
  const line = ({ keys, text }) =>
    keys ? html("p", { class: "usage" }, html("code", {}, keys), html("span", {}, text)) : text && html("p", {}, text);
  /** @param {Instructions} instructions */
  const draw = ({ captions, lines }) => {
    const caps = captions.map(({ keys, text }) => html("li", {}, html("kbd", {}, keys), ` ${text}`));
    return [
      html(
        "div",
        { class: "prose" },
        caps.length > 0 && html("ul", { class: "card-keys" }, ...caps),
        ...lines.map(line),
      ),
    ];
  };
  return plainPanel("instructions", "How to use it", (view) => view.instructions, draw);
}
