// Undo and redo take back one of this tab's revisions in a new one, so they work for every kind of edit,
// leave other people's edits alone, and history loses nothing.
import { keep, recall } from "./storage.js";

/** @typedef {"undo" | "redo"} Direction */

/** @type {{undo: number[], redo: number[]}} for each step, the revision before the one that made it */
const steps = recall("steps") ?? { undo: [], redo: [] };

/**
 * @param {Direction} direction
 * @returns {number | undefined} the revision to take back
 */
export function target(direction) {
  const before = steps[direction].at(-1);
  return before === undefined ? undefined : before + 1;
}

/**
 * Notes a save of this tab.
 * @param {Direction | undefined} direction
 * @param {number} revision
 */
export function record(direction, revision) {
  if (direction) steps[direction].pop();
  else steps.redo = [];
  steps[direction === "undo" ? "redo" : "undo"].push(revision - 1);
  keep("steps", steps);
}

/**
 * Gives up a step that cannot be taken back, so that it does not bar the way to earlier ones.
 * @param {Direction} direction
 */
export function skip(direction) {
  steps[direction].pop();
  keep("steps", steps);
}
