/** The dialogs that only the page has: the menu, the keys, the terms, a box to paste into, and the saved work. */

/** @import {Act, Action, KeyView, Setup, View} from "./types.js" */
/** @import {Entry, Store} from "./store.js" */
import { confirmFirst, openDialog, VERBATIM } from "./dialogs.js";
import { button, html, releaseFocus } from "./dom.js";
import { download } from "./files.js";
import { hasKeyInBrowser } from "./keyboard.js";
import { removeEntry, savedEntries, SET_ASIDE } from "./store.js";

// These have no use in a menu: they are for keys alone, or the page has its own way.
const NOT_IN_MENU = [
  "cursor_up",
  "cursor_down",
  "next_panel",
  "previous_panel",
  "page_up",
  "page_down",
  "quit",
  "save",
];

/** @type {Record<string, string>} What a browser's user would call them. */
const LABELS = { save_as: "Download", open_listing: "Programs" };

// These come first, since a phone has no other way to them.
const FIRST = ["open_lesson", "open_listing", "help", "terms"];

/**
 * Show every action that applies now, and the page's own.
 * @param {Setup} setup
 * @param {View} view
 * @param {Act} act
 */
export function showMenu(setup, view, act) {
  /** @param {Pick<Action, "name" | "label" | "help"> & {key?: string}} action */
  const item = ({ name, label, help, key }) => {
    const choose = () => {
      close();
      releaseFocus();
      act(name);
    };
    const words = [
      html("strong", {}, LABELS[name] ?? label),
      html("span", {}, help),
      key && html("kbd", { class: "typed" }, key),
    ];
    return html("li", {}, button({ class: "item", "data-action": name }, choose, ...words));
  };
  const own = [
    view.lesson?.is_homework && {
      name: "hand_in",
      label: "Hand in",
      help: "Download your answers, to send to your teacher",
    },
    view.lesson && { name: "print", label: "Print the lesson", help: "Make a handout, without the answers" },
    { name: "show_paste", label: "Paste", help: "Paste a listing from a forum or a message" },
    { name: "saved_work", label: "Saved work", help: "See what this browser keeps for you" },
    { name: "start_again", label: "Start again", help: "Clear all saved work, as on a shared computer" },
  ].flatMap((each) => (each ? [item(each)] : []));
  const itemOf = (/** @type {Action} */ action) =>
    item({ ...action, key: hasKeyInBrowser(action) ? action.key_name : "" });
  const allActions = setup.groups.flatMap((each) => each.actions);
  const first = FIRST.flatMap((name) => allActions.filter((action) => action.name === name));
  const leftOut = [...NOT_IN_MENU, ...FIRST, ...view.idle_actions];
  const filesFirst = [...setup.groups].sort(
    (one, other) => Number(other.heading === "Files") - Number(one.heading === "Files"),
  );
  const groups = filesFirst.map(({ heading, actions }) => {
    const shown = actions.filter((action) => !leftOut.includes(action.name));
    return shown.length > 0 && group(heading, shown.map(itemOf));
  });
  const content = [group("Start here", first.map(itemOf)), group("Your work", own), ...groups];
  const close = openDialog("Menu", content, { className: "broad" });
}

/**
 * @param {string} heading
 * @param {HTMLElement[]} items
 */
function group(heading, items) {
  return html("section", {}, html("h3", {}, heading), html("ul", { class: "items" }, ...items));
}

/**
 * What a key does, alone and after each shift key.
 * @param {KeyView} key
 */
export function keyExplanation(key) {
  return key.legends
    .filter((legend) => legend.summary)
    .map(({ shift, name, summary }) =>
      html(
        "span",
        { class: "meaning" },
        shift && html("kbd", { class: `shift-${shift}` }, shift),
        html("kbd", {}, name),
        ` ${summary}`,
      ),
    );
}

/**
 * @param {string} heading
 * @param {[Node | string, (Node | string)[]][]} pairs
 */
function definitions(heading, pairs) {
  const entries = pairs.flatMap(([term, meaning]) => [html("dt", {}, term), html("dd", {}, ...meaning)]);
  return html("section", {}, html("h3", {}, heading), html("dl", {}, ...entries));
}

/**
 * Explain the calculator's keys, and list the computer's.
 * @param {Setup} setup
 * @param {View} view
 */
export function showHelp(setup, { keyboard }) {
  const typed = (/** @type {string} */ key) => html("kbd", { class: "typed" }, key);
  const keys = keyboard.rows.flat().filter((key) => key.legends.some((legend) => legend.summary));
  const introduction =
    "There is no equals key: give the numbers first, and then what to do with them. 2 ENTER 3 + gives 5. " +
    "For a function that is printed in colour, first press the shift key of that colour.";
  const actions = setup.groups.map(({ heading, actions: all }) =>
    definitions(
      heading,
      all.filter(hasKeyInBrowser).map((action) => [typed(action.key_name), [action.help]]),
    ),
  );
  const calculator = definitions(
    `The ${keyboard.model}, and what to type for each key`,
    keys.map((key) => [typed(key.typed), keyExplanation(key)]),
  );
  openDialog(
    "Keys",
    [html("p", { class: "message" }, introduction), html("div", {}, calculator, html("div", {}, ...actions))],
    {
      className: "broad help",
    },
  );
}

/** @param {View} view */
export function showTerms(view) {
  const groups = view.terms.map(({ heading, terms }) =>
    definitions(
      heading,
      terms.map((term) => [term.name, [term.meaning]]),
    ),
  );
  openDialog("Terms", groups, { className: "terms" });
}

/**
 * Offer a box to paste into, since a phone can paste nowhere else.
 * @param {Act} act
 */
export function showPasteBox(act) {
  const field = html("textarea", {
    ...VERBATIM,
    rows: 8,
    autofocus: true,
    "aria-label": "A listing",
    placeholder: "Paste a listing here",
  });
  const load = () => {
    close();
    act("paste", field.value);
  };
  const close = openDialog("Paste a listing", [
    field,
    html("div", { class: "choices" }, button({ class: "primary" }, load, "Load")),
  ]);
}

/**
 * List the records in this browser. Another tab's version can be taken up, and one that cannot be used downloaded.
 * @param {Store} store
 * @param {() => void} startAgain
 */
export function showSavedWork(store, startAgain) {
  /** @param {Entry} entry */
  function item(entry) {
    const isAside = entry.key.startsWith(SET_ASIDE);
    const isOwn = store.isOwn(entry);
    const name = nameOf(entry.key);
    const standing = isAside ? "cannot be opened" : isOwn ? "in use here" : "another version";
    const takeUp = () => {
      close();
      store.adopt(entry);
      startAgain();
    };
    const remove = () =>
      confirmFirst("Remove this work?", `${name} cannot be brought back.`, "Remove", () => {
        removeEntry(entry);
        element.remove();
      });
    const element = html(
      "li",
      { class: "saved" },
      html(
        "div",
        {},
        html("strong", {}, name),
        html("span", {}, `${new Date(entry.time).toLocaleString()}, ${standing}`),
      ),
      isAside && button({}, () => download("saved-work.json", entry.text), "Download"),
      !(isAside || isOwn) && button({}, takeUp, "Use this"),
      !isOwn && button({}, remove, "Remove"),
    );
    return element;
  }

  const entries = savedEntries().filter(({ key }) => key === store.workKey || !key.startsWith("work:"));
  const explanation =
    "Your work is saved in this browser as you go. If two tabs go different ways, both versions are kept.";
  const close = openDialog("Saved work", [
    html("p", { class: "message" }, explanation),
    html("ul", { class: "items" }, ...entries.map(item)),
  ]);
}

/** @param {string} key */
function nameOf(key) {
  const [kind, ...title] = key.replace(SET_ASIDE, "").split(":");
  /** @type {Record<string, string>} */
  const names = { work: "This page's calculator", memory: "The HP-29C's memory" };
  return names[kind] ?? `The ${kind} “${title.join(":")}”`;
}
