// Keeps a tab's unsaved work and undo steps across a reload.
import { projectURL } from "./screen.js";

/**
 * @param {string} name
 * @returns {any} what was kept, or null
 */
export function recall(name) {
  try {
    return JSON.parse(sessionStorage.getItem(`${projectURL} ${name}`) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {string} name
 * @param {unknown} value
 */
export function keep(name, value) {
  try {
    sessionStorage.setItem(`${projectURL} ${name}`, JSON.stringify(value));
  } catch {
    // Storage is full or switched off. The page still warns before it is left with unsaved work.
  }
}
