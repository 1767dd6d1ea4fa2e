// Undo and redo restore an earlier revision as a new one, so they work for every kind of edit and history loses nothing.
import { keep, recall } from "./storage.js";

/** @typedef {"undo" | "redo"} Direction */

/** @type {{head: number, undo: number[], redo: number[]}} the revisions to go to, while head is the newest */
let steps = recall("steps") ?? { head: 0, undo: [], redo: [] };

/**
 * @param {Direction} direction
 * @param {number} base the revision that the project is at
 * @returns {number | undefined} none once someone else has saved: a restore would take their edit back too
 */
export function target(direction, base) {
  return steps.head === base ? steps[direction].at(-1) : undefined;
}

/**
 * Notes a save of this tab.
 * @param {Direction | undefined} direction
 * @param {number} base
 * @param {number} revision
 */
export function record(direction, base, revision) {
  if (revision === base) return;
  if (steps.head !== base) steps = { head: base, undo: [], redo: [] };
  if (direction) steps[direction].pop();
  else steps.redo = [];
  steps[direction === "undo" ? "redo" : "undo"].push(base);
  steps.head = revision;
  keep("steps", steps);
}
