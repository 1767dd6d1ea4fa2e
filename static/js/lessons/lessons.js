// The keys of a lesson, and what an exercise does between two answers of the server.
import { closest, isTyping } from "../lib/dom.js";

/** @type {Record<string, string>} A presenter's clicker sends the page keys. */
const links = { ArrowLeft: "lesson-back", PageUp: "lesson-back", ArrowRight: "lesson-next", PageDown: "lesson-next" };

document.addEventListener("keydown", (event) => {
  const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
  if (!(event.key in links) || modified || event.defaultPrevented || isTyping(event) || closest(event, "select, dialog, .menu")) return;
  const link = document.getElementById(links[event.key]);
  if (!link) return;
  event.preventDefault();
  link.click();
});

// A verdict is about the answer that was checked, not the one that is being made.
document.addEventListener("change", (event) => {
  if (closest(event, ".exercise")) document.getElementById("verdict")?.replaceChildren();
});

document.addEventListener("screen", () => document.querySelector("#verdict > *")?.scrollIntoView({ block: "nearest" }));
