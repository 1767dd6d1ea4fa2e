import { button, element } from "./dom.js";

const holder = element("div", { class: "toasts", role: "status" });
document.body.append(holder);
let timer = 0;

/**
 * Shows a short message in place of the last one, for long enough to read it.
 * @param {string} message
 * @param {{error?: boolean, action?: {label: string, run: () => void}}} [options]
 */
export function toast(message, { error = false, action } = {}) {
  const shown = element("div", { class: error ? "toast error" : "toast" }, message.charAt(0).toUpperCase() + message.slice(1));
  if (action) {
    shown.append(button(action.label, () => {
      shown.remove();
      action.run();
    }));
  }
  holder.replaceChildren(shown);
  clearTimeout(timer);
  timer = window.setTimeout(() => shown.remove(), 4000 + 60 * message.length);
}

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
