/** The example's banner or a lesson's page, with its buttons; and a lesson as a handout for printing. */

/** @import {Act, ExampleView, HandoutPage, KeysRow, LessonView, Offer, PageEntry, Panel, Part, Span, View} from "./types.js" */
import { openDialog } from "./dialogs.js";
import { button, html, onResize, refill, scroller, scrollWithin, whenChanged } from "./dom.js";

/** @type {Record<string, string>} */
const MARKS = { right: "✓", wrong: "✗", given: "✎", done: "✓", next: "▸", open: "?" };

/**
 * @param {Act} act
 * @returns {Panel}
 */
export function createGuide(act) {
  const text = scroller("Text", "prose");
  const marking = html("div", { id: "marking", role: "status" });
  const controls = html("div", { class: "controls" });
  const element = html("section", { id: "guide", class: "box", "aria-label": "Guide" }, text, marking, controls);
  const readAll = button({ class: "link read-all" }, () => act("read_guide"), "Read all");
  let pageShown = "";

  /**
   * @param {Offer} offer
   * @param {string} className
   */
  function offerButton({ action, key, label }, className = "") {
    const cap = key && html("kbd", { class: "typed", "aria-hidden": "true" }, key);
    return button({ class: className, "data-action": action }, () => act(action), cap, html("span", {}, label));
  }

  /**
   * Bring the latest result or hint into view. A new page stays at its top, to be read from there. The style sheet pins
   * its next line of keys to the edge meanwhile.
   */
  function revealPresent() {
    element.classList.toggle("is-cut", text.scrollHeight > text.clientHeight + 1);
    const latest = [...text.querySelectorAll(".keys-row.done, .hint, .worked")].pop();
    const next = text.querySelector(".keys-row.next");
    scrollWithin(text, latest, next ? next.clientHeight + 4 : 6);
  }

  const showExample = whenChanged((/** @type {ExampleView | null} */ example) => {
    if (!example) return;
    const terms = example.legend.map((term) =>
      html(
        "li",
        {},
        html("var", {}, term.name),
        html("span", { class: "long" }, term.meaning),
        html("span", { class: "short" }, term.short),
      ),
    );
    const more = button({ class: "link", "data-action": "terms" }, () => act("terms"), "More terms");
    refill(
      text,
      example.welcome && html("h2", {}, example.welcome_heading, readAll),
      example.welcome && html("p", {}, example.welcome),
      html(
        "p",
        { class: `stage ${example.has_been_left ? "left" : ""}` },
        html("strong", {}, example.heading),
        unbroken(` ${example.text}`),
      ),
      html("ul", { class: "legend-of-terms" }, ...terms, html("li", {}, more)),
    );
    text.scrollTop = 0;
    refill(controls, ...example.offers.map((offer, at) => offerButton(offer, at ? "" : "primary")));
    controls.className = "controls offers";
    revealPresent();
  });

  const showPage = whenChanged(
    (
      /** @type {Pick<LessonView, "title" | "is_question" | "parts" | "hints" | "worked" | "typed_as"> | null} */ page,
    ) => {
      if (!page) return;
      const typedAs = page.typed_as.flatMap(({ name, typed }, at) => [
        at ? ", " : "On a keyboard, type ",
        html("kbd", { class: "typed" }, typed),
        ` for ${name}`,
      ]);
      refill(
        text,
        html("h2", {}, page.is_question && html("span", { class: "tag" }, "Question"), page.title, readAll),
        ...page.parts.map(partElement),
        ...page.hints.map((hint) => html("p", { class: "hint" }, html("strong", {}, "Hint. "), ...spanElements(hint))),
        page.worked.length > 0 && html("div", { class: "worked" }, ...page.worked.map(keysElement)),
        typedAs.length > 0 && html("p", { class: "typed-as" }, ...typedAs, "."),
      );
      if (page.title !== pageShown) text.scrollTop = 0;
      pageShown = page.title;
      revealPresent();
    },
  );

  const showControls = whenChanged(
    (/** @type {Pick<LessonView, "page_number" | "contents" | "back" | "help_offers" | "onward"> | null} */ lesson) => {
      if (!lesson) return;
      const { page_number: number, contents, back, onward } = lesson;
      const label = `Contents, at page ${number} / ${contents.length}`;
      const backButton = offerButton(back ?? { action: "previous", key: "N", text: "", label: "Back" }, "plain back");
      backButton.disabled = !back;
      refill(
        controls,
        backButton,
        button(
          { class: "plain place", "aria-label": label },
          () => showContents(contents, number),
          `${number} / ${contents.length}`,
        ),
        ...[...lesson.help_offers, ...onward.slice(1)].map((offer) => offerButton(offer)),
        offerButton(onward[0], "primary"),
      );
      controls.className = "controls";
    },
  );

  const showMarking = whenChanged((/** @type {LessonView["marking"]} */ shown) => {
    refill(
      marking,
      shown &&
        html("p", { class: shown.kind }, html("span", { "aria-hidden": "true" }, `${MARKS[shown.kind]} `), shown.text),
    );
  });

  /**
   * @param {PageEntry[]} contents
   * @param {number} current
   */
  function showContents(contents, current) {
    /** @type {Record<string, string>} */
    const standings = { open: "question", done: "✓ answered" };
    const items = contents.map(({ title, standing }, at) => {
      const isCurrent = at + 1 === current;
      const turn = () => {
        close();
        act("page", String(at + 1));
      };
      const words = [html("strong", {}, `${at + 1}. ${title}`), html("span", { class: standing }, standings[standing])];
      return html(
        "li",
        {},
        button({ class: "item one-line", "aria-current": isCurrent && "page", autofocus: isCurrent }, turn, ...words),
      );
    });
    const close = openDialog("Contents", [html("ul", { class: "items" }, ...items)]);
  }

  onResize(text, revealPresent);
  return {
    element,
    show({ example, lesson }) {
      showExample(example);
      showMarking(lesson?.marking ?? null);
      showPage(lesson && pick(lesson, "title", "is_question", "parts", "hints", "worked", "typed_as"));
      showControls(lesson && pick(lesson, "page_number", "contents", "back", "help_offers", "onward"));
    },
  };
}

/**
 * The whole lesson, which is drawn only for a printer. Each question has room for an answer.
 * @returns {Panel}
 */
export function createHandout() {
  const element = html("article", { id: "handout", class: "prose" });
  /** @type {View} */
  let view;

  function draw() {
    const questions = view.handout.filter((page) => page.is_question);
    const tag = (/** @type {HandoutPage} */ page) =>
      html("span", { class: "tag" }, `Question ${questions.indexOf(page) + 1}`);
    const sections = view.handout.map((page) =>
      html(
        "section",
        {},
        html("h2", {}, page.is_question && tag(page), page.title),
        ...page.parts.map(partElement),
        page.is_question && html("p", { class: "answer-space" }, "Answer"),
      ),
    );
    const byline = html("p", { class: "byline" }, `For the ${view.keyboard.model}`, html("span", {}, "Name:"));
    refill(element, html("h1", {}, view.status.title), byline, ...sections);
  }

  // Browsers differ in which of these two tells of printing.
  addEventListener("beforeprint", draw);
  matchMedia("print").addEventListener("change", draw);
  return {
    element,
    show(next) {
      view = next;
      document.body.classList.toggle("has-handout", view.handout.length > 0);
    },
  };
}

/** @param {Part} part */
function partElement(part) {
  return part.keys ? keysElement(part.keys) : html("p", {}, ...spanElements(part.paragraph));
}

/** @param {Span[]} spans */
function spanElements(spans) {
  return spans.map((span) => (span.is_key ? html("kbd", {}, span.text) : unbroken(span.text)));
}

/**
 * The text with no break of line possible at an equals sign.
 * @param {string} text
 */
function unbroken(text) {
  return text.replaceAll(" = ", "\u00a0=\u00a0");
}

/** @param {KeysRow} row */
function keysElement({ words, progress, result }) {
  const caps = words.map(({ text, is_number: isNumber, is_switch: isSwitch, shift }) => {
    if (isNumber) return html("span", { class: "number" }, text);
    if (isSwitch) return html("span", { class: "switch-word" }, `switch to ${text}`);
    const shiftKey = shift && html("kbd", { class: `shift-${shift}` }, shift);
    return html("span", {}, shiftKey, text !== shift && html("kbd", {}, text));
  });
  return html(
    "div",
    { class: `keys-row ${progress}`, "aria-current": progress === "next" && "step" },
    html("span", { class: "mark", "aria-hidden": "true" }, MARKS[progress]),
    html("span", { class: "caps" }, ...caps.flatMap((cap) => [cap, " "])),
    result && html("span", { class: "result" }, result),
  );
}

/**
 * Some of a record's fields.
 * @template {object} Whole
 * @template {keyof Whole} Name
 * @param {Whole} whole
 * @param {Name[]} names
 */
function pick(whole, ...names) {
  return /** @type {Pick<Whole, Name>} */ (Object.fromEntries(names.map((name) => [name, whole[name]])));
}
