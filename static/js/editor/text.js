// <rw-text> edits the whole project as text: line numbers, errors by line while typing, and unapplied text that survives until it is applied.
import { element, required } from "../lib/dom.js";
import { request } from "../lib/http.js";
import { t } from "../lib/i18n.js";
import { toastError } from "../lib/toast.js";
import { save } from "./saving.js";
import { projectURL, shownRevision } from "./screen.js";
import { keep, recall } from "./storage.js";

// Tabs that are open across an upgrade have their text under this key.
const unappliedKey = "draft";

/** @typedef {{line: number, column: number, message: string}} Mistake */

class TextEditor extends HTMLElement {
  static observedAttributes = ["data-revision", "data-last-good"];

  /** @type {{text: string, base: number} | null} */
  #unapplied = recall(unappliedKey);
  /** @type {object | null} the unapplied text that is being saved */
  #applying = null;
  /** @type {Mistake[]} */
  #mistakes = [];
  #checking = new AbortController();
  #timer = 0;

  get #area() {
    return /** @type {HTMLTextAreaElement} */ (required("textarea", this));
  }

  connectedCallback() {
    this.#area.addEventListener("input", () => this.#typed());
    this.#area.addEventListener("scroll", () => this.#drawGutter());
    this.#area.addEventListener("keydown", (event) => this.#key(event));
    required("[data-apply]", this).addEventListener("click", () => this.#apply());
    required("[data-revert]", this).addEventListener("click", () => this.#revert());
    new ResizeObserver(() => this.#drawGutter()).observe(this);
    if (this.#unapplied) {
      this.#area.value = this.#unapplied.text;
      this.#typed();
    } else void this.#load();
  }

  /** A model is kept even with mistakes, so leaving its text applies it: no other view should show an older model. */
  async disconnectedCallback() {
    const unapplied = this.#unapplied;
    if (!unapplied || unapplied === this.#applying || !this.hasAttribute("data-model")) return;
    this.#unapplied = null;
    keep(unappliedKey, null);
    const { error } = await save({ text: unapplied.text, base: unapplied.base });
    if (!error) return;
    keep(unappliedKey, unapplied);
    toastError(error);
  }

  /**
   * @param {string} _name
   * @param {string | null} old
   */
  attributeChangedCallback(_name, old) {
    if (old === null) return;
    if (this.#unapplied) this.#show(this.#mistakes);
    else void this.#load();
  }

  /** The revision that the text came from. */
  #base = shownRevision();

  async #load() {
    try {
      const { text, revision, mistakes } = await request(`${projectURL}/editor/text`);
      if (this.#unapplied || revision < this.#base) return;
      this.#base = revision;
      if (this.#area.value !== text) this.#replace(text);
      this.#show(mistakes);
    } catch (error) {
      toastError(error);
    }
  }

  /** @param {string} text to show, with the caret and the scrolling left where they are */
  #replace(text) {
    const area = this.#area;
    const { selectionStart, selectionEnd, scrollTop } = area;
    area.value = text;
    area.setSelectionRange(selectionStart, selectionEnd);
    area.scrollTop = scrollTop;
  }

  #typed() {
    this.#unapplied = { text: this.#area.value, base: this.#unapplied?.base ?? this.#base };
    keep(unappliedKey, this.#unapplied);
    this.#show(this.#mistakes);
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.#check().catch(toastError), 300);
  }

  async #check() {
    this.#checking.abort();
    const { signal } = (this.#checking = new AbortController());
    const { mistakes } = await request(`${projectURL}/editor/text/check`, { body: { text: this.#area.value }, signal });
    this.#show(mistakes);
  }

  async #apply() {
    const unapplied = this.#unapplied;
    if (!unapplied) return;
    this.#applying = unapplied;
    const { saved, error } = await save({ text: unapplied.text, base: unapplied.base });
    this.#applying = null;
    if (error) await this.#check().then(() => this.#mistakes.length > 0 ? this.#jump(this.#mistakes[0]) : toastError(error), toastError);
    if (!saved) return;
    if (this.#unapplied === unapplied) this.#revert();
    // Text that was typed on lacks whatever its save was joined with, so then it keeps its base.
    else if (this.#unapplied && shownRevision() === unapplied.base + 1) this.#unapplied.base = shownRevision();
    this.#show(this.#mistakes);
  }

  #revert() {
    this.#checking.abort();
    clearTimeout(this.#timer);
    this.#unapplied = null;
    keep(unappliedKey, null);
    void this.#load();
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    if ((event.ctrlKey || event.metaKey) && (event.code === "KeyS" || event.key === "Enter")) {
      event.preventDefault();
      void this.#apply();
    }
  }

  /** @param {Mistake[]} mistakes */
  #show(mistakes) {
    this.#mistakes = mistakes;
    for (const action of this.querySelectorAll("[data-apply], [data-revert]")) action.setAttribute("aria-disabled", String(!this.#unapplied));
    const stale = t("The project has changed since this text was opened. Applying it keeps those changes, or asks you if they conflict.");
    const state = this.#unapplied?.base === shownRevision() ? t("This text is not applied yet.") : stale;
    required("[data-state]", this).textContent = this.#unapplied ? state : "";
    required("[data-mistakes]", this).replaceChildren(...mistakes.map((mistake) => {
      const item = element("button", { type: "button", class: "notice error" }, mistake.message);
      item.addEventListener("click", () => this.#jump(mistake));
      return item;
    }));
    this.#drawGutter();
  }

  /** @param {Mistake} mistake */
  #jump({ line, column }) {
    const area = this.#area;
    const start = area.value.split("\n", Math.max(line - 1, 0)).reduce((sum, text) => sum + text.length + 1, 0) + Math.max(column - 1, 0);
    area.focus();
    area.setSelectionRange(start, start);
    area.scrollTop = (line - 1) * this.#lineHeight - area.clientHeight / 2;
  }

  get #lineHeight() {
    return parseFloat(getComputedStyle(this.#area).lineHeight);
  }

  /** Numbers the lines that are in sight. */
  #drawGutter() {
    if (!this.isConnected) return;
    const { scrollTop, clientHeight, value } = this.#area;
    const first = Math.floor(scrollTop / this.#lineHeight);
    const last = value.split("\n", first + Math.ceil(clientHeight / this.#lineHeight) + 1).length;
    const numbers = element("div");
    for (let line = first + 1; line <= last; line++) {
      numbers.append(element("div", this.#mistakes.some((mistake) => mistake.line === line) ? { class: "wrong" } : {}, String(line)));
    }
    numbers.style.translate = `0 ${first * this.#lineHeight - scrollTop}px`;
    required(".gutter", this).replaceChildren(numbers);
  }
}

customElements.define("rw-text", TextEditor);

window.addEventListener("beforeunload", (event) => {
  if (recall(unappliedKey)) event.preventDefault();
});
