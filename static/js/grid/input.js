// A grid's gestures and keys, as in a spreadsheet.
import { changed, go } from "../editor/screen.js";
import { nothingSelected } from "../editor/selection.js";
import { closest, isTyping } from "../lib/dom.js";
import { copy, paste } from "./clipboard.js";
import { rowHeight } from "./sheet.js";

/** @typedef {import("./grid.js").Grid} Grid */

/** @param {Grid} grid */
export function listen(grid) {
  const { scroller } = grid;
  scroller.addEventListener("pointerdown", (event) => press(grid, event));
  scroller.addEventListener("pointermove", (event) => grid.describe(closest(event, "[role=gridcell]") ? grid.placeAt(event) : grid.cursor));
  scroller.addEventListener("pointerleave", () => grid.describe(grid.cursor));
  scroller.addEventListener("keydown", (event) => {
    const action = event.altKey ? undefined : actionOf(grid, event);
    if (!action) return;
    event.preventDefault();
    action();
  });
}

/**
 * @param {string | undefined} key of the query
 * @param {string | undefined} name
 */
function inspect(key, name) {
  if (key && name) void go(changed({ ...nothingSelected, ask: null, [key]: name }));
}

/**
 * @param {Grid} grid
 * @param {PointerEvent} down
 */
function press(grid, down) {
  const { sheet } = grid;
  const pressed = closest(down, "[role=gridcell], [role=rowheader], [role=columnheader]");
  if (!sheet || !pressed) return;
  const place = grid.placeAt(down);
  const last = { row: sheet.rowCount - 1, column: sheet.columnCount - 1 };
  const anchor = down.shiftKey ? grid.anchor : place;
  if (pressed.role === "rowheader") {
    grid.select({ row: anchor.row, column: last.column }, { row: place.row, column: 0 }, true);
    return inspect(grid.dataset.rowKey, sheet.at(place).row);
  }
  if (pressed.role === "columnheader") {
    if (pressed.ariaColIndex === "1") return grid.select(last, { row: 0, column: 0 }, true);
    const { group, name } = sheet.at(place).column ?? {};
    if (pressed.ariaColSpan) return inspect("object", group);
    grid.select({ row: last.row, column: anchor.column }, { row: 0, column: place.column });
    return inspect(grid.dataset.columnKey, name);
  }
  const following = new AbortController();
  const { signal } = following;
  let toggles = down.button === 0 && !down.shiftKey && !down.ctrlKey && !down.metaKey;
  grid.select(anchor, place);
  window.addEventListener("pointermove", (event) => {
    const now = grid.placeAt(event);
    if (event.buttons !== 1 || (now.row === grid.cursor.row && now.column === grid.cursor.column)) return;
    toggles = false;
    grid.select(anchor, now);
    grid.reveal(now);
  }, { signal });
  window.addEventListener("pointerup", () => {
    following.abort();
    // The press drew its row again, and the browser gives a press on what is gone to the page.
    grid.scroller.focus({ preventScroll: true });
    if (toggles) void grid.marks.change();
  }, { signal });
  window.addEventListener("pointercancel", () => following.abort(), { signal });
}

/**
 * @param {Grid} grid
 * @param {KeyboardEvent} event
 * @returns {(() => unknown) | undefined}
 */
function actionOf(grid, event) {
  const { sheet, cursor } = grid;
  if (!sheet || sheet.rowCount === 0 || sheet.columnCount === 0) return undefined;
  const command = event.ctrlKey || event.metaKey;
  const far = command ? Infinity : 1;
  const page = Math.max(1, Math.floor((grid.scroller.clientHeight - sheet.headHeight) / rowHeight));
  /** @type {Record<string, [number, number]>} */
  const moves = {
    ArrowUp: [-far, 0], ArrowDown: [far, 0], ArrowLeft: [0, -far], ArrowRight: [0, far], PageUp: [-page, 0], PageDown: [page, 0],
    Home: [command ? -Infinity : 0, -Infinity], End: [command ? Infinity : 0, Infinity],
  };
  const move = moves[event.key];
  if (move) {
    return () => {
      const next = grid.within({ row: cursor.row + move[0], column: cursor.column + move[1] });
      grid.select(event.shiftKey ? grid.anchor : next, next);
      grid.reveal(next);
    };
  }
  if (command) {
    return event.code === "KeyA" ? () => grid.select({ row: sheet.rowCount - 1, column: sheet.columnCount - 1 }, { row: 0, column: 0 }, true) : undefined;
  }
  const { row, column } = sheet.at(cursor);
  /** @type {Record<string, () => unknown>} */
  const actions = {
    Space: () => grid.marks.change(),
    Delete: () => grid.marks.change(false),
    Backspace: () => grid.marks.change(false),
    Escape: () => grid.select(cursor, cursor),
    Enter: () => (event.shiftKey ? inspect(column?.group ? "object" : grid.dataset.columnKey, column?.group ?? column?.name) : inspect(grid.dataset.rowKey, row)),
  };
  return actions[event.code];
}

// With no text selected, a browser sends these to the body, not to the focused grid.
for (const [type, handle] of /** @type {const} */ ([["copy", copy], ["paste", paste]])) {
  document.addEventListener(type, (event) => {
    const grid = /** @type {Grid | null | undefined} */ (document.activeElement?.closest("rw-grid"));
    if (grid) void handle(grid, event);
  });
}

// What stands in for an empty grid takes a table too.
document.addEventListener("paste", (event) => {
  const source = document.activeElement?.getAttribute("data-paste");
  if (source) return void paste({ source, range: { top: 0, left: 0 } }, event);
  // A table that is pasted beside the only grid is meant for it.
  const [grid, other] = /** @type {NodeListOf<Grid>} */ (document.querySelectorAll("rw-grid"));
  const isTable = /\t.*\n./.test(event.clipboardData?.getData("text/plain").replaceAll("\r", "") ?? "");
  if (grid && !other && isTable && !event.defaultPrevented && !isTyping(event) && !document.querySelector("dialog[open]")) void paste(grid, event);
});
