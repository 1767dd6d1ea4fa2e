// <rw-grid> is a matrix of marks of any size. It holds the cells in sight and a margin around them.
import { button, element } from "../lib/dom.js";
import { t } from "../lib/i18n.js";
import { toastError } from "../lib/toast.js";
import { listen } from "./input.js";
import { Marks } from "./marks.js";
import { paint, replaceRows } from "./paint.js";
import { rowHeight, Sheet, windowQuery } from "./sheet.js";

/** @typedef {import("./sheet.js").Place} Place */
/** @typedef {import("./sheet.js").Area} Area */

/** Rows and columns fetched beyond those in sight. */
const margin = { rows: 40, columns: 30 };

/**
 * @param {Area} sight
 * @returns {Area}
 */
function withMargin({ top, left, bottom, right }) {
  return { top: Math.max(0, top - margin.rows), left: Math.max(0, left - margin.columns), bottom: bottom + margin.rows, right: right + margin.columns };
}

export class Grid extends HTMLElement {
  static observedAttributes = ["data-source", "data-revision", "data-last-good", "data-selected", "data-selected-group"];

  #body = element("div", { class: "body", role: "presentation" });
  #hint = element("span", { class: "hint" });
  scroller = element("div", { class: "scroller", role: "grid", tabindex: "0", "aria-multiselectable": "true" }, this.#body);
  marks = new Marks(this);
  #rangeTools = element("span", { class: "row", hidden: "" }, button(t("Set all"), () => this.#changeRange(true)), button(t("Clear all"), () => this.#changeRange(false)));
  /** @type {Sheet | null} */
  sheet = null;
  /** @type {Place} */
  anchor = { row: 0, column: 0 };
  /** @type {Place} */
  cursor = { row: 0, column: 0 };
  /** Whether the selection was made by row headers. */
  wholeRows = false;
  #loading = false;
  #outdated = true;
  #seeking = true;
  #changing = false;
  #painted = "";
  /** @type {string | undefined} the data-source of the sheet */
  #loaded;
  /** @type {{source?: string, sheet: Sheet} | null} cells that came with a saved change, for the screen that follows */
  #delivered = null;

  connectedCallback() {
    if (this.scroller.isConnected) return;
    this.scroller.setAttribute("aria-label", this.dataset.label ?? "");
    this.append(this.scroller, element("div", { class: "foot" }, this.#hint, this.#rangeTools));
    this.scroller.addEventListener("scroll", () => this.#scrolled());
    new ResizeObserver(() => this.#scrolled()).observe(this.scroller);
    listen(this);
  }

  /**
   * @param {string} name
   * @param {string | null} old
   */
  attributeChangedCallback(name, old) {
    if (old === null) return;
    if (name === "data-source") {
      this.marks.cleared.clear();
      this.scroller.scrollTo(0, 0);
      this.anchor = this.cursor = { row: 0, column: 0 };
    }
    if (name.startsWith("data-selected") && !this.contains(document.activeElement)) this.#seeking = true;
    this.#outdated ||= !name.startsWith("data-selected");
    if (this.#changing) return;
    // A screen changes several attributes at once.
    this.#changing = true;
    queueMicrotask(() => {
      this.#changing = false;
      this.#follow();
    });
  }

  /** Goes to what has been selected elsewhere, and asks the server only for a row or a column that is not at hand. */
  #follow() {
    const { selected = "", selectedGroup, source, revision } = this.dataset;
    const delivered = this.#delivered;
    this.#delivered = null;
    if (delivered && delivered.source === source && delivered.sheet.revision === Number(revision)) {
      this.#outdated = false;
      this.#take(delivered.sheet, source);
      this.marks.settle();
    }
    const held = this.sheet?.rows.indexOf(selected) ?? -1;
    if (this.#seeking && !this.#outdated && this.sheet && !selectedGroup && (held >= 0 || selected === "")) {
      this.#seeking = false;
      if (held >= 0) this.reveal((this.anchor = this.cursor = { row: this.sheet.area.top + held, column: this.cursor.column }));
    }
    this.#outdated ||= this.#seeking;
    this.draw();
  }

  /** @returns {{query: string, deliver: (cells?: Record<string, any>) => void} | undefined} what a change asks for on this grid's behalf */
  order() {
    if (!this.sheet || !this.#painted) return undefined;
    const { source } = this.dataset;
    return {
      // Measuring the sight again would make the request wait for a layout.
      query: windowQuery(this.source, withMargin(JSON.parse(this.#painted))),
      deliver: (cells) => (this.#delivered = cells ? { source, sheet: new Sheet(cells) } : null),
    };
  }

  /** @returns {string} the query that names this grid's rows and columns */
  get source() {
    return `${this.dataset.source}&${new URLSearchParams([...this.marks.cleared].map((column) => ["keep", column]))}`;
  }

  /** @returns {Area} */
  get range() {
    const { anchor: a, cursor: c } = this;
    return { top: Math.min(a.row, c.row), left: Math.min(a.column, c.column), bottom: Math.max(a.row, c.row) + 1, right: Math.max(a.column, c.column) + 1 };
  }

  /** @returns {Area} */
  get #sight() {
    const { scrollTop, scrollLeft, clientHeight, clientWidth } = this.scroller;
    const { sheet } = this;
    if (!sheet) return { top: 0, left: 0, bottom: Math.ceil(clientHeight / rowHeight), right: Math.ceil(clientWidth / 40) };
    return {
      top: Math.min(Math.max(0, Math.floor(scrollTop / rowHeight) - 2), sheet.rowCount),
      bottom: Math.min(Math.ceil((scrollTop + clientHeight) / rowHeight) + 1, sheet.rowCount),
      left: Math.max(0, sheet.columnAt(scrollLeft) - 1),
      right: Math.min(sheet.columnAt(scrollLeft + clientWidth - sheet.nameWidth) + 2, sheet.columnCount),
    };
  }

  #scrolled() {
    if (JSON.stringify(this.#sight) !== this.#painted) this.draw();
  }

  draw() {
    if (!this.isConnected) return;
    const { sheet, scroller } = this;
    if (sheet) {
      this.#body.style.width = `${sheet.nameWidth + sheet.offsetOf(sheet.columnCount)}px`;
      this.#body.style.height = `${sheet.headHeight + sheet.rowCount * rowHeight}px`;
    }
    const sight = this.#sight;
    if (this.#outdated || !sheet?.holds(sight)) void this.#load(sight);
    if (!sheet) return;
    this.#painted = JSON.stringify(sight);
    this.#body.style.setProperty("--name-width", `${sheet.nameWidth}px`);
    replaceRows(this.#body, paint(this, sheet, sight));
    scroller.setAttribute("aria-rowcount", String(sheet.rowCount + (sheet.grouped ? 2 : 1)));
    scroller.setAttribute("aria-colcount", String(sheet.columnCount + 1));
    const cursor = this.#body.querySelector("[id]");
    if (cursor) scroller.setAttribute("aria-activedescendant", cursor.id);
    else scroller.removeAttribute("aria-activedescendant");
    const { top, left, bottom, right } = this.range;
    this.#rangeTools.hidden = (bottom - top) * (right - left) === 1 || !this.hasAttribute("data-editable");
    this.describe(this.cursor);
  }

  /** @param {Area} sight */
  async #load(sight) {
    if (this.#loading) return;
    const seek = this.#seeking ? `&${new URLSearchParams({ seek: this.dataset.selected ?? "", "seek-group": this.dataset.selectedGroup ?? "" })}` : "";
    const { source } = this.dataset;
    const held = this.sheet;
    this.#loading = true;
    this.#outdated = this.#seeking = false;
    this.scroller.setAttribute("aria-busy", "true");
    const sheet = await Sheet.load(this.source + seek, withMargin(sight)).catch((error) => void (this.#hint.textContent = error.message));
    this.#loading = false;
    this.scroller.removeAttribute("aria-busy");
    if (!sheet) return;
    if (this.sheet && this.sheet !== held && sheet.revision < this.sheet.revision) {
      // The cells of a later change came first.
      this.#seeking ||= seek !== "";
      this.#outdated ||= source !== this.#loaded;
      return this.#follow();
    }
    this.#take(sheet, source);
    const { row, column } = sheet.found;
    if (row >= 0 || column >= 0) this.anchor = this.cursor = { row: row < 0 ? this.cursor.row : row, column: column < 0 ? this.cursor.column : column };
    this.draw();
    // The columns after a found one are its object's other rights.
    if (column >= 0) this.reveal(this.within({ row: this.cursor.row, column: column + 2 }));
    if (row >= 0 || column >= 0) this.reveal(this.cursor);
  }

  /**
   * @param {Sheet} sheet
   * @param {string | undefined} source
   */
  #take(sheet, source) {
    // Someone else may have added or removed a row, and the next key must still mean the same cell.
    if (this.sheet && source === this.#loaded) [this.anchor, this.cursor] = [sheet.follow(this.sheet, this.anchor), sheet.follow(this.sheet, this.cursor)];
    this.#loaded = source;
    this.sheet = sheet;
    this.marks.forgetSaved(sheet);
    [this.anchor, this.cursor] = [this.within(this.anchor), this.within(this.cursor)];
  }

  /**
   * @param {Area} area
   * @returns {Promise<Sheet | void>} a sheet that holds all of it, or nothing once the failure is shown
   */
  async sheetOf(area) {
    return this.sheet?.holds(area) ? this.sheet : Sheet.load(this.source, area).catch(toastError);
  }

  /** @param {boolean} on */
  #changeRange(on) {
    this.scroller.focus();
    void this.marks.change(on);
  }

  /**
   * @param {Place} anchor
   * @param {Place} cursor
   * @param {boolean} [wholeRows]
   */
  select(anchor, cursor, wholeRows = false) {
    [this.anchor, this.cursor, this.wholeRows] = [this.within(anchor), this.within(cursor), wholeRows];
    this.scroller.focus({ preventScroll: true });
    this.draw();
  }

  /**
   * @param {Place} place
   * @returns {Place} the nearest one that exists
   */
  within({ row, column }) {
    const { rowCount = 0, columnCount = 0 } = this.sheet ?? {};
    return { row: Math.max(0, Math.min(row, rowCount - 1)), column: Math.max(0, Math.min(column, columnCount - 1)) };
  }

  /**
   * @param {PointerEvent} event
   * @returns {Place}
   */
  placeAt({ clientX, clientY }) {
    const { left, top } = this.#body.getBoundingClientRect();
    const { sheet } = this;
    if (!sheet) return this.cursor;
    return this.within({ row: Math.floor((clientY - top - sheet.headHeight) / rowHeight), column: sheet.columnAt(clientX - left - sheet.nameWidth) });
  }

  /** @param {Place} place to scroll into sight */
  reveal({ row, column }) {
    const { sheet, scroller } = this;
    if (!sheet || sheet.columnCount === 0) return;
    const [height, width] = [scroller.clientHeight - sheet.headHeight, scroller.clientWidth - sheet.nameWidth];
    scroller.scrollTop = Math.min(Math.max(scroller.scrollTop, (row + 1) * rowHeight - height), row * rowHeight);
    scroller.scrollLeft = Math.min(Math.max(scroller.scrollLeft, sheet.offsetOf(column + 1) - width), sheet.offsetOf(column));
  }

  /** @param {Place} place to explain under the grid */
  describe(place) {
    const { row, column, cell } = this.sheet?.at(place) ?? {};
    const where = [row, column?.group, column?.name].filter(Boolean).join(" · ");
    const unsaved = document.body.dataset.save === "failed" ? t("Not saved") : t("Saving…");
    const note = this.sheet && this.marks.stateAt(this.sheet, place) !== (cell?.state ?? "") ? unsaved : this.sheet?.noteAt(place);
    const text = row && column ? `${where}: ${note}` : this.sheet?.rowCount && this.sheet.columnCount ? "" : t("Nothing matches the filter.");
    this.#hint.classList.toggle("long", text.length > 60);
    if (this.#hint.textContent !== text) this.#hint.textContent = text;
  }
}

customElements.define("rw-grid", Grid);
