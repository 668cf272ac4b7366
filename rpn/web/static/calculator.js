/** The calculator: its case, display, mode switch, card and keys. */

/** @import {Act, CalculatorView, Card, Keyboard, KeyView, Legend, View} from "./types.js" */
import { button, html, onResize, refill, releaseFocus, whenChanged } from "./dom.js";
import { createLeds } from "./leds.js";

const FLASH_MS = 140;
const BUZZ_MS = 6;
const NUMBER_ROWS = 4;

/** @type {Record<string, string>} What a screen reader calls a key, where its face alone would not do. */
const SPOKEN = {
  "+": "plus",
  "-": "minus",
  "*": "times",
  "/": "divide",
  ".": "decimal point",
  "X<>Y": "exchange x and y",
  RDN: "roll down",
  "S+": "sigma plus",
  CHS: "CHS, change sign",
  EEX: "EEX, enter exponent",
  CLX: "CLx, clear x",
  "R/S": "R/S, run or stop",
  STO: "STO, store",
  RCL: "RCL, recall",
  GTO: "GTO, go to",
  GSB: "GSB, go to subroutine",
  SST: "SST, single step",
  BST: "BST, back step",
  DSP: "DSP, display places",
  "(i)": "indirect",
  f: "f, gold shift",
  g: "g, blue shift",
  h: "h, black shift",
};

/**
 * @param {Act} act
 * @param {(key: KeyView | null) => void} explain Called with the key that the mouse is over.
 */
export function createCalculator(act, explain) {
  const display = html("output", { id: "display", "aria-label": "Display" });
  const glass = html("div", { class: "glass" });
  const modeSwitch = button(
    { class: "mode-switch", role: "switch", "aria-label": "PRGM mode" },
    () => act("mode"),
    html("span", {}, "PRGM"),
    html("span", { class: "slide" }),
    html("span", {}, "RUN"),
  );
  const nameplate = html("span", { class: "nameplate" });
  const card = html("div", { class: "card" });
  const functionKeys = html("div", { class: "keys function-keys" });
  const numberKeys = html("div", { class: "keys number-keys" });
  const face = html(
    "div",
    { class: "face" },
    glass,
    html("div", { class: "switches" }, nameplate, modeSwitch),
    card,
    functionKeys,
    numberKeys,
  );
  const element = html("section", { id: "calculator", "aria-label": "Calculator" }, face);
  /** @type {Map<string, {key: KeyView, element: HTMLElement}>} */
  let keys = new Map();
  /** @type {(text: string) => void} */
  let light = () => {};

  const build = whenChanged((/** @type {Keyboard} */ keyboard) => {
    const leds = createLeds(keyboard);
    const hasLegendsBelow = keyboard.shifts.length > 2;
    keys = new Map(keyboard.rows.flat().map((key) => [key.face, { key, element: keyButton(key, hasLegendsBelow) }]));
    const rows = keyboard.rows.map((row) => {
      const bracket =
        row.some((key) => key.clears) && html("span", { class: "bracket", "aria-hidden": "true" }, "CLEAR");
      const kind = `${bracket ? "clears" : ""} ${row[0].is_label ? "labels" : ""}`;
      return html("div", { class: `row ${kind}` }, bracket, ...row.map((key) => keys.get(key.face)?.element));
    });
    light = whenChanged(leds.light);
    element.dataset.model = keyboard.model;
    element.classList.toggle("legends-below", hasLegendsBelow);
    nameplate.textContent = keyboard.model;
    glass.replaceChildren(leds.element, display);
    functionKeys.replaceChildren(...rows.slice(0, -NUMBER_ROWS));
    numberKeys.replaceChildren(...rows.slice(-NUMBER_ROWS));
    fit();
  });

  /**
   * @param {KeyView} key
   * @param {boolean} hasLegendsBelow
   */
  function keyButton(key, hasLegendsBelow) {
    const [plain, ...shifted] = key.legends;
    const front = shifted[shifted.length - 1];
    const top = html("span", { class: "top" }, ...withSuperscripts(plain.text));
    const cap = html(
      "span",
      { class: "cap", "aria-hidden": "true" },
      top,
      html("span", { class: "front" }, legendText(front, front.text)),
    );
    const onCase = html("span", { class: "on-case", "aria-hidden": "true" }, ...legendsOnCase(shifted.slice(0, -1)));
    const made = html(
      "button",
      // The keys are no stops for Tab, since each has a key of its own on the computer's keyboard.
      { type: "button", class: `key ${key.colour}`, "data-face": key.face, tabindex: -1 },
      html("span", { class: "unseen spoken" }),
      ...(hasLegendsBelow ? [cap, onCase] : [onCase, cap]),
    );
    // A key acts as it goes down, so that quick thumbs lose nothing. A screen reader sends only the click.
    let wasPressedByPointer = false;
    made.addEventListener("pointerdown", (event) => {
      if (event.button) return;
      wasPressedByPointer = true;
      if (event.pointerType === "touch" && navigator.userActivation?.hasBeenActive) navigator.vibrate?.(BUZZ_MS);
      releaseFocus();
      flash(key.face);
      act("key", key.face);
    });
    made.addEventListener("click", (event) => {
      if (!(wasPressedByPointer && event.detail)) act("key", key.face);
      wasPressedByPointer = false;
    });
    made.addEventListener("mousedown", (event) => event.preventDefault()); // It must not take the focus.
    made.addEventListener("contextmenu", (event) => event.preventDefault());
    made.addEventListener("pointerenter", (event) => event.pointerType === "mouse" && explain(key));
    made.addEventListener("pointerleave", () => explain(null));
    return made;
  }

  /** Size the lettering by a row of keys, whose own size the layout has settled. */
  function fit() {
    const row = numberKeys.firstElementChild;
    if (!row?.clientHeight) return;
    const widest = Math.max(row.clientWidth, functionKeys.clientWidth);
    const lettersAcross = widest > row.clientWidth ? 18 : 21; // Side by side, the two groups have less margin to spare.
    const size = Math.min(widest / lettersAcross, row.clientHeight / 3.5);
    face.style.setProperty("--letter", `${size.toFixed(2)}px`);
  }

  const showCard = whenChanged((/** @type {Card | null} */ shown) => {
    const cells = (/** @type {string[]} */ captions, /** @type {string} */ kind) =>
      html("div", { class: `captions ${kind}` }, ...captions.map((text) => html("span", {}, text)));
    card.hidden = !shown;
    if (!shown) return;
    const hasShifted = shown.shifted_captions.some(Boolean);
    const title = html("div", { class: "card-title" }, shown.title);
    refill(card, hasShifted ? cells(shown.shifted_captions, "shifted") : title, cells(shown.captions, ""));
  });

  /** @param {CalculatorView} state */
  function showKeys(state) {
    element.dataset.shift = state.shift;
    element.classList.toggle("pending", state.is_pending);
    for (const { key, element: made } of keys.values()) {
      const shifted = state.shift && key.legends.find((legend) => legend.shift === state.shift)?.name;
      const spoken = made.querySelector(".spoken");
      if (spoken) spoken.textContent = shifted || (SPOKEN[key.face] ?? key.face);
      made.classList.toggle("wanted", state.wanted.includes(key.face));
      made.classList.toggle("held", state.shift === key.face);
      made.classList.toggle("suggested", state.suggested === key.face);
    }
  }

  /** @param {View} view */
  function show(view) {
    const state = view.calculator;
    build(view.keyboard);
    light(state.lit);
    // A screen reader should say the result, and not each number on the way to it.
    display.setAttribute("aria-live", view.status.doing === "running" ? "off" : "polite");
    if (display.textContent !== state.display) display.textContent = state.display;
    glass.classList.toggle("flickering", state.is_flickering);
    modeSwitch.setAttribute("aria-checked", String(state.is_editing));
    modeSwitch.classList.toggle("suggested", state.suggested === "[PRGM]" || state.suggested === "[RUN]");
    showCard(state.card);
    showKeys(state);
  }

  /**
   * Let a key sink for a moment.
   * @param {string} pressedFace
   */
  function flash(pressedFace) {
    const made = keys.get(pressedFace)?.element;
    made?.classList.add("down");
    setTimeout(() => made?.classList.remove("down"), FLASH_MS);
  }

  onResize(numberKeys, fit);
  return { element, show, flash };
}

/**
 * The legends that are printed on the case. Where the blue one only adds to the gold one, as in sin⁻¹, just the
 * difference is printed, as it was on the real calculator.
 * @param {Legend[]} legends
 */
function legendsOnCase([gold, blue]) {
  if (!blue) return [legendText(gold, gold.text)];
  const addsOn = gold.text && blue.text.startsWith(gold.text);
  return [legendText(gold, gold.text), legendText(blue, addsOn ? blue.text.slice(gold.text.length) : ` ${blue.text}`)];
}

/**
 * @param {Legend} legend
 * @param {string} text
 */
function legendText(legend, text) {
  return html("span", { class: `legend shift-${legend.shift}` }, ...withSuperscripts(text));
}

/**
 * A legend with real superscripts, and with a bar drawn over its x, since many phones' fonts lack those characters.
 * @param {string} text
 */
function withSuperscripts(text) {
  /** @type {Record<string, string>} */
  const raised = { ˣ: "x", "⁻¹": "-1", "²": "2" };
  return text.split(/(ˣ|⁻¹|²|x̄)/).map((piece) => {
    if (piece === "x̄") return html("span", { class: "barred" }, "x");
    return piece in raised ? html("sup", {}, raised[piece]) : piece.replaceAll("↔", "↔\uFE0E");
  });
}
