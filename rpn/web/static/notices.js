/** Things that the user is told and need not answer: passing notices, and a banner about the connection. */

/** @import {Notice} from "./types.js" */
import { button, html, refill } from "./dom.js";

const MOST_NOTICES = 3;
const LEAST_MS = 4000;
const MS_PER_CHARACTER = 60;

export const notices = html("div", { id: "notices", role: "log", "aria-label": "Notices" });
export const banner = html("div", { id: "banner", role: "status" });

/**
 * Show a notice for as long as it takes to read. A tap takes it away sooner.
 * @param {Notice} notice
 */
export function tell({ text, severity }) {
  const element = html("p", { class: `notice ${severity}` }, text);
  for (const older of [...notices.children].reverse().slice(MOST_NOTICES - 1)) older.remove();
  for (const same of [...notices.children].filter((each) => each.textContent === text)) same.remove();
  notices.append(element);
  element.addEventListener("click", () => element.remove());
  setTimeout(() => element.remove(), LEAST_MS + text.length * MS_PER_CHARACTER);
}

/**
 * Say how the connection stands, or with null take the banner away.
 * @param {{text: string, fraction?: number, isTrouble?: boolean, action?: {label: string, onClick: () => void}} | null} news
 */
export function showBanner(news) {
  banner.className = news?.isTrouble ? "trouble" : "";
  const action = news?.action;
  refill(
    banner,
    news && html("span", {}, news.text),
    news?.fraction !== undefined && html("progress", { value: news.fraction, "aria-label": "Loading" }),
    action && button({}, action.onClick, action.label),
  );
}
