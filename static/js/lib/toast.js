import { button, closest, element } from "./dom.js";

const holder = element("div", { class: "toasts", role: "status" });
document.body.append(holder);
let timer = 0;

/** @typedef {{label: string, run: () => unknown}} Action */

/**
 * Shows a short message in place of the last one, for long enough to read it, and for as long as it has the focus.
 * @param {string} message
 * @param {{error?: boolean, action?: Action, actions?: Action[], question?: boolean, fleeting?: boolean}} [options] a fleeting one
 * goes at the next press elsewhere, and a question only then
 */
export function toast(message, { error = false, action, actions = action ? [action] : [], question = false, fleeting = question } = {}) {
  const shown = element("div", { class: error ? "toast error" : "toast" }, message.charAt(0).toUpperCase() + message.slice(1));
  shown.classList.toggle("fleeting", fleeting);
  for (const { label, run } of actions) {
    shown.append(button(label, () => {
      shown.remove();
      run();
    }));
  }
  holder.replaceChildren(shown);
  const expire = () => {
    if (shown.matches(":focus-within, :hover")) timer = window.setTimeout(expire, 4000);
    else shown.remove();
  };
  clearTimeout(timer);
  if (!question) timer = window.setTimeout(expire, 4000 + 60 * message.length);
}

window.addEventListener("pointerdown", (event) => {
  if (!closest(event, ".toast")) holder.querySelector(".fleeting")?.remove();
}, true);

/** Takes away a message that has been overtaken. */
export function dismissToast() {
  holder.replaceChildren();
}

/**
 * Shows why something failed, unless it was only cancelled.
 * @param {unknown} error
 */
export function toastError(error) {
  if (error instanceof DOMException && error.name === "AbortError") return;
  toast(error instanceof Error ? error.message : String(error), { error: true });
}
