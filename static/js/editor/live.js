// Shows other people's changes as they are saved, once that disturbs nothing here.
import { isDenied, request } from "../lib/http.js";
import { isSaving, isShutOut, meetRefusal } from "./saving.js";
import { projectURL, root, screenQuery, show, shownRevision } from "./screen.js";

/** @typedef {HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement} Field */

/** The newest revision that the server has told of. */
let newest = 0;
let pointerIsDown = false;
let catchingUp = false;
/** @type {EventSource | null} */
let events = null;
let retryTimer = 0;

/** @returns {string} a name that this browser's tabs share, by which the server keeps their streams few */
function browserName() {
  try {
    localStorage.browser ??= crypto.getRandomValues(new Uint32Array(2)).join("-");
    return localStorage.browser;
  } catch {
    return "";
  }
}

/** A hidden tab holds no connection. It catches up when it is shown. */
function listen() {
  stopListening();
  if (document.hidden || isShutOut()) return;
  const source = (events = new EventSource(`${projectURL}/editor/events?browser=${browserName()}`));
  source.addEventListener("message", ({ data }) => {
    newest = Number(data);
    void catchUp();
  });
  // The browser reconnects by itself, but not after an error status: that of a proxy, or a refusal.
  source.addEventListener("error", async () => {
    if (source.readyState !== EventSource.CLOSED) return;
    const error = await request(`${projectURL}/editor/events`).then(() => null, (failure) => failure);
    if (source !== events) return;
    if (isDenied(error)) meetRefusal(error);
    else retryTimer = window.setTimeout(listen, 2000);
  });
}

function stopListening() {
  clearTimeout(retryTimer);
  events?.close();
  events = null;
}

const isBusy = () => pointerIsDown || isSaving() || document.body.classList.contains("loading") || root.querySelector("dialog[open], .name-field") !== null;

async function catchUp() {
  if (catchingUp) return;
  catchingUp = true;
  let fetched = { address: "", screen: { revision: 0, html: "", title: "" } };
  while (newest > shownRevision() && !document.hidden && !isShutOut()) {
    const address = `${projectURL}/editor/screen?${screenQuery()}`;
    if (isBusy()) await pause(150);
    else if (fetched.address !== address || fetched.screen.revision <= shownRevision()) {
      try {
        fetched = { address, screen: await request(address) };
      } catch (error) {
        if (isDenied(error)) meetRefusal(error);
        // Such as a project that is damaged whole. The next event tries again.
        else if (/** @type {{status?: number}} */ (error).status === 409) break;
        else await pause(2000);
      }
    } else if (disturbsTyping(fetched.screen.html)) await pause(150);
    else show(fetched.screen);
  }
  catchingUp = false;
}

/**
 * Waiting for a person is no work under way, so this is no timeout: tests wait for those.
 * @param {number} milliseconds
 * @returns {Promise<void>}
 */
function pause(milliseconds) {
  return new Promise((resolve) => {
    const timer = setInterval(() => resolve(clearInterval(timer)), milliseconds);
  });
}

/**
 * A screen that changes the very field being filled in must wait. What is typed is then saved against
 * the revision that it was typed in, and so meets the other change as a conflict.
 * @param {string} html
 * @returns {boolean}
 */
function disturbsTyping(html) {
  const form = document.activeElement?.closest("form");
  if (!form || !root.contains(form)) return false;
  const filled = /** @type {Field[]} */ ([...form.querySelectorAll("input, textarea, select")]).filter(isFilledIn);
  if (filled.length === 0) return false;
  // Morphing keeps typed text, but not a tick or a choice.
  if (filled.some((field) => ["checkbox", "radio", "select-one"].includes(field.type))) return true;
  const next = document.createElement("template");
  next.innerHTML = html;
  const twins = [...next.content.querySelectorAll("form")].filter((other) => other.dataset.edit === form.dataset.edit);
  return !twins.some((twin) => filled.every((field) => {
    const same = /** @type {HTMLInputElement[]} */ ([...twin.querySelectorAll("input, textarea")]);
    return same.some(({ name, defaultValue }) => name === field.name && defaultValue === /** @type {HTMLInputElement} */ (field).defaultValue);
  }));
}

/** @param {Field} field */
function isFilledIn(field) {
  if (field instanceof HTMLSelectElement) return [...field.options].some((option) => option.defaultSelected && !option.selected);
  if (field instanceof HTMLInputElement && ["checkbox", "radio"].includes(field.type)) return field.checked !== field.defaultChecked;
  return field.value !== field.defaultValue;
}

for (const type of ["pointerdown", "pointermove", "pointerup", "pointercancel"]) {
  window.addEventListener(type, (event) => (pointerIsDown = /** @type {PointerEvent} */ (event).buttons === 1 && type !== "pointercancel"), true);
}
document.addEventListener("visibilitychange", listen);
document.addEventListener("access", listen);
window.addEventListener("pagehide", stopListening);
window.addEventListener("pageshow", listen);
