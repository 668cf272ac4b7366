/** Dialogs: the frame that they all share, the workspace's questions, and the page's own two. */

/** @import {Act, Item, Question} from "./types.js" */
/** @import {Child} from "./dom.js" */
import { button, html, icon, releaseFocus } from "./dom.js";

let dialogCount = 0;

/**
 * Open a dialog. Esc, its close button and a tap outside it all call `onDismiss`.
 * @param {string} heading
 * @param {Child[]} content
 * @param {{className?: string, onDismiss?: () => void}} options
 * @returns {() => void} A function that closes it without calling `onDismiss`.
 */
export function openDialog(heading, content, { className = "", onDismiss = () => {} } = {}) {
  const id = `dialog-heading-${++dialogCount}`;
  const close = () => {
    dialog.close();
    dialog.remove();
  };
  const dismiss = () => {
    if (!dialog.isConnected) return;
    close();
    onDismiss();
  };
  const body = html("div", { class: "dialog-body", tabindex: 0, role: "group", "aria-labelledby": id }, ...content);
  const closeButton = button({ class: "plain", "aria-label": "Close" }, dismiss, icon("M3 3l10 10M13 3 3 13"));
  const top = html("div", { class: "dialog-top" }, html("h2", { id }, heading), closeButton);
  const dialog = html("dialog", { class: className, "aria-labelledby": id }, top, body);
  dialog.addEventListener("close", dismiss);
  // This is not `click`, which also comes when a selection of text is dragged out of the dialog.
  dialog.addEventListener("mousedown", (event) => event.target === dialog && dismiss());
  document.body.append(dialog);
  dialog.showModal();
  /** @type {HTMLElement} */ (dialog.querySelector("[autofocus]") ?? body).focus();
  return close;
}

export function isDialogOpen() {
  return document.querySelector("dialog") !== null;
}

/**
 * Make the function that shows the workspace's question, or with null takes it away.
 * @param {Act} act
 * @param {(command: string) => void} pickFile
 */
export function questionDialog(act, pickFile) {
  let close = () => {};
  /** @param {string} text */
  const answer = (text) => {
    close();
    act("answer", text);
  };

  /** @param {Question} question */
  function controls(question) {
    if (question.kind === "choice") return [choices(question.answers, answer)];
    if (question.kind === "text") return [textForm(question.heading, question.suggestion, "OK", answer)];
    const fromDevice = () => {
      close();
      act("cancel");
      releaseFocus();
      pickFile(question.upload);
    };
    const open = (/** @type {string} */ source) => {
      answer(source);
      releaseFocus();
    };
    return [picker(question.items, open, button({}, fromDevice, "A file from this device…"))];
  }

  return (/** @type {Question | null} */ question) => {
    close();
    if (!question) return;
    const message = question.message && html("p", { class: "message" }, question.message);
    close = openDialog(question.heading, [message, ...controls(question)], { onDismiss: () => act("cancel") });
  };
}

/**
 * A list to pick from. The arrows move through it, and typing narrows it.
 * @param {Item[]} items
 * @param {(source: string) => void} onPick
 * @param {HTMLElement} otherWay A button that stands above the list.
 */
function picker(items, onPick, otherWay) {
  const buttons = items.map((item, at) => {
    const heading = `${item.model} ${item.title}`.trim();
    const text = [html("strong", {}, heading), " ", html("span", {}, item.summary || item.name)];
    return button({ class: "item", autofocus: at === 0 }, () => onPick(item.source), ...text);
  });
  const search = html("input", { ...VERBATIM, "aria-label": "Search", placeholder: "Search" });
  const element = html(
    "div",
    {},
    html("div", { class: "choices" }, search, otherWay),
    html("div", { class: "items" }, ...buttons),
  );
  search.addEventListener("input", () => {
    for (const each of buttons)
      each.hidden = !each.textContent?.toLowerCase().includes(search.value.trim().toLowerCase());
  });
  element.addEventListener("keydown", (event) => {
    const shown = buttons.filter((each) => !each.hidden);
    const at = shown.findIndex((each) => each === event.target);
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      (event.key === "ArrowDown" ? shown[at + 1] : (shown[at - 1] ?? search))?.focus();
    } else if (event.key === "Enter" && event.target === search) {
      event.preventDefault();
      shown[0]?.click();
    } else if (/^\w$/.test(event.key)) {
      search.focus();
    }
  });
  return element;
}

/**
 * Ask before something is removed for good.
 * @param {string} heading
 * @param {string} message
 * @param {string} consent The label of the button that goes ahead.
 * @param {() => void} onConsent
 */
export function confirmFirst(heading, message, consent, onConsent) {
  const close = openDialog(heading, [
    html("p", { class: "message" }, message),
    choices(["Cancel", consent], (answer) => {
      close();
      if (answer === consent) onConsent();
    }),
  ]);
}

/**
 * Ask for the class's key. A whole address will do too. It is empty if the user backs out.
 * @param {string} message
 * @returns {Promise<string>}
 */
export function askForKey(message) {
  return new Promise((resolve) => {
    const form = textForm("The key", "", "Join", (typed) => {
      close();
      resolve(
        (
          typed
            .replace(/[\s/]+$/, "")
            .split("/")
            .pop() ?? ""
        ).replace(/[^a-z0-9-]/gi, "") || "-",
      );
    });
    const explanation = `${message} Type the last part of the address that your teacher gives, and your work will come back.`;
    const close = openDialog("What is the new key?", [html("p", { class: "message" }, explanation), form], {
      onDismiss: () => resolve(""),
    });
  });
}

/**
 * A row of buttons, of which the first is harmless and has the focus.
 * @param {string[]} answers
 * @param {(answer: string) => void} onAnswer
 */
function choices(answers, onAnswer) {
  const buttons = answers.map((text, at) => button({ autofocus: at === 0 }, () => onAnswer(text), text));
  return html("div", { class: "choices" }, ...buttons);
}

/**
 * @param {string} label
 * @param {string} suggestion
 * @param {string} submitLabel
 * @param {(text: string) => void} onSubmit
 */
function textForm(label, suggestion, submitLabel, onSubmit) {
  const input = html("input", { ...VERBATIM, "aria-label": label, value: suggestion, autofocus: true });
  const form = html("form", { class: "choices" }, input, html("button", { class: "primary" }, submitLabel));
  input.addEventListener("focus", () => input.select(), { once: true });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    onSubmit(input.value);
  });
  return form;
}

/** The attributes that keep a phone from correcting what is typed. */
export const VERBATIM = { autocomplete: "off", autocapitalize: "off", autocorrect: "off", spellcheck: "false" };
