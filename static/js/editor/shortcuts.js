// The keys and buttons that work in every view.
import { closest, isTyping } from "../lib/dom.js";
import { step } from "./saving.js";
import { root } from "./screen.js";

/** @type {Record<string, string>} what a letter reaches in the side panel, from anywhere in the view */
const panelKeys = { S: "#inspector", D: "#duplicate", C: "#compare-origin, #jobs:not(:has(#compare-origin)) #job-compare" };

root.addEventListener("click", (event) => {
  const pressed = closest(event, "#undo, #redo");
  if (pressed) void step(pressed.id === "undo" ? "undo" : "redo");
});

document.addEventListener("keydown", (event) => {
  if (event.defaultPrevented || document.querySelector("dialog[open]")) return;
  const field = event.target;
  // event.code, so that the keys work in a Russian layout too.
  const letter = /^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : event.code.replace("Key", "");
  if (event.ctrlKey || event.metaKey) {
    const hasOwnUndo = field instanceof HTMLTextAreaElement || (field instanceof HTMLInputElement && field.value !== field.defaultValue);
    if (hasOwnUndo || event.altKey || (letter !== "Z" && letter !== "Y")) return;
    event.preventDefault();
    void step(letter === "Z" && !event.shiftKey ? "undo" : "redo");
  } else if (event.altKey && /^Digit[1-9]$/.test(event.code)) {
    event.preventDefault();
    /** @type {HTMLElement | undefined} */ (root.querySelectorAll("#views a")[Number(event.code.slice(-1)) - 1])?.click();
  } else if (isTyping(event)) {
    if (event.key === "Escape" && field instanceof HTMLInputElement) field.value = field.defaultValue;
  } else if (event.key === "/" || event.key === "?") {
    event.preventDefault();
    const control = /** @type {HTMLElement | null} */ (root.querySelector(event.key === "/" ? "#search input" : "[data-dialog=keys]"));
    control?.focus();
    if (event.key === "?") control?.click();
  } else if (!event.altKey && !event.repeat && letter in panelKeys && closest(event, "#view")) {
    const control = /** @type {HTMLElement | null} */ (root.querySelector(panelKeys[letter]));
    if (!control?.checkVisibility()) return;
    event.preventDefault();
    control.focus();
    if (control.matches("a, button")) control.click();
  }
});

/** @type {Element | null} */
let focusedOnce = null;

// A panel that opens for typing takes the keyboard, once.
document.addEventListener("screen", () => {
  const wanted = root.querySelector("[data-focus]");
  if (wanted !== focusedOnce && wanted instanceof HTMLElement) wanted.focus();
  focusedOnce = wanted;
});
