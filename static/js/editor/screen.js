// The screen is a function of the project's revision and the URL's query. The server renders it; this module shows it.
import { required } from "../lib/dom.js";
import { request, RequestError } from "../lib/http.js";
import { morph } from "../lib/morph.js";
import { dismissToast, toastError } from "../lib/toast.js";

/** @typedef {{revision: number, html: string, title: string}} Screen */
/** @typedef {Record<string, string | string[] | null>} Changes a value for each key of the query; null removes it */

export const root = required("#editor");

/** The address of the project's page. */
export const projectURL = `/projects/${root.dataset.project}`;

/** @returns {number} the revision that is on the screen */
export const shownRevision = () => Number(root.dataset.revision);

/** @returns {boolean} */
export const canEdit = () => root.hasAttribute("data-editable");

/** @returns {URLSearchParams} */
export const query = () => new URLSearchParams(location.search);

/**
 * @param {Changes} changes
 * @returns {URLSearchParams} the present query with the changes
 */
export function changed(changes) {
  const next = query();
  for (const [key, value] of Object.entries(changes)) {
    next.delete(key);
    for (const item of [value ?? []].flat()) if (item !== "") next.append(key, item);
  }
  return next;
}

/**
 * Puts a query in the address bar. Only another view or question is a step for the Back button.
 * @param {URLSearchParams} next
 */
export function remember(next) {
  const moved = (next.get("view") ?? root.dataset.view) !== root.dataset.view;
  const answered = query().has("may") && query().has("on") && ["ask", "who", "may", "on"].some((key) => next.get(key) !== query().get(key));
  if (moved) dismissToast();
  const step = moved || answered ? "pushState" : "replaceState";
  history[step](null, "", next.size > 0 ? `?${next}` : location.pathname);
}

/**
 * Shows the screen of a query.
 * @param {URLSearchParams} next
 * @returns {Promise<void>}
 */
export function go(next) {
  remember(next);
  return refresh().catch(toastError);
}

let askedDialog = "";

/**
 * @param {Changes} changes
 * @returns {URLSearchParams} what to ask the server for a screen with
 */
export const screenQuery = (changes = {}) => changed({ ...changes, dialog: askedDialog });

/** @param {string} id a dialog. One that takes work is on the screen only while it is asked for. */
export async function openDialog(id) {
  askedDialog = id;
  if (!document.getElementById(id)) await refresh().catch(toastError);
  const dialog = /** @type {HTMLDialogElement | null} */ (document.getElementById(id));
  dialog?.addEventListener("close", () => (askedDialog = ""), { once: true });
  dialog?.showModal();
}

let loading = new AbortController();

/**
 * Shows the newest revision.
 * @returns {Promise<void>}
 */
export async function refresh() {
  loading.abort();
  const mine = (loading = new AbortController());
  document.body.classList.add("loading");
  try {
    const screen = await request(`${projectURL}/editor/screen?${screenQuery()}`, { signal: mine.signal });
    show(screen);
  } finally {
    if (mine === loading) document.body.classList.remove("loading");
  }
}

/**
 * Shows a screen, unless a newer one is there already.
 * @param {Screen} screen
 */
export function show(screen) {
  if (screen.revision < shownRevision()) return;
  const focused = document.activeElement;
  const pane = focused?.closest("svg.diagram, [data-pane]");
  morph(root, screen.html);
  document.title = screen.title;
  if (focused && pane && document.activeElement === document.body) {
    // A control that is gone hands the keyboard to its pane, not to the top of the page.
    /** @type {HTMLElement} */ (focused.isConnected ? focused : pane).focus({ preventScroll: true });
  }
  rendered();
}

/** Tells the scripts of the views, through the event "screen" on the document, that the page has changed. */
export function rendered() {
  document.dispatchEvent(new Event("screen"));
  for (const part of root.querySelectorAll("[data-later]")) void completeLater(part);
}

let completing = new AbortController();

/**
 * Fills in a part that takes long on a large policy, once the edits have paused.
 * @param {Element} part
 * @param {number} pause in milliseconds
 */
async function completeLater(part, pause = 400) {
  completing.abort();
  const { signal } = (completing = new AbortController());
  await new Promise((resolve) => setTimeout(resolve, pause));
  if (signal.aborted || !part.hasAttribute("data-later")) return;
  try {
    const done = await request(`${projectURL}/editor/${part.getAttribute("data-later")}${location.search}`, { signal });
    if (part.hasAttribute("data-later") && done.revision === shownRevision()) morph(part, done.html);
  } catch (error) {
    if (error instanceof RequestError && error.code === "busy") void completeLater(part, 5000);
    else if (!(error instanceof RequestError && error.status === 0)) toastError(error);
  }
}

window.addEventListener("popstate", () => refresh().catch(toastError));
