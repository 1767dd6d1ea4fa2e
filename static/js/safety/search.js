// The Safety view. Its form puts the question in the query, and <rw-search> fetches the answer to the question that it is given.
import { closest, element, required } from "../lib/dom.js";
import { lines, RequestError } from "../lib/http.js";
import { t } from "../lib/i18n.js";
import { LongSearch } from "../editor/long-search.js";
import { changed, go, projectURL, root } from "../editor/screen.js";

/** @typedef {{progress?: string, seconds?: number, html?: string}} Line */

class Search extends LongSearch {
  /** Whether asking the same question again could give more. */
  #unfinished = false;

  constructor() {
    super((signal) => this.#search(signal));
  }

  connectedCallback() {
    required("[data-cancel]", this).onclick = () => this.#cancel();
    super.connectedCallback();
  }

  retry() {
    if (this.#unfinished) this.start();
  }

  /** @param {AbortSignal} signal */
  async #search(signal) {
    this.#unfinished = false;
    required("[data-answer]", this).replaceChildren();
    required("[data-running]", this).hidden = false;
    this.#report({});
    try {
      for await (const line of lines(`${projectURL}/editor/safety?${this.dataset.question}`, signal)) {
        if (signal.aborted) return;
        if (line.html) return this.#finish(document.createRange().createContextualFragment(line.html));
        this.#report(line);
      }
      throw new Error("the response ended before its answer");
    } catch (error) {
      if (signal.aborted) return;
      const why = error instanceof RequestError ? error.message : t("The server does not answer.");
      this.#finish(element("p", { class: "notice error sentence" }, why));
      this.#unfinished = true;
    }
  }

  /** @param {Line} line */
  #report({ progress = "", seconds }) {
    required("[data-progress]", this).textContent = progress;
    if (seconds === undefined) required("progress", this).removeAttribute("value");
    else required("progress", this).setAttribute("value", String(seconds));
  }

  #cancel() {
    this.abort();
    const soFar = required("[data-progress]", this).textContent ?? "";
    this.#finish(element("div", { class: "notice warning", "data-verdict": "unknown" },
      element("p", { class: "answer-title" }, `? ${t("Unknown")}`),
      element("p", {}, `${t("The search was cancelled.")} ${soFar}`)));
    this.#unfinished = true;
  }

  /** @param {Node} answer */
  #finish(answer) {
    const running = required("[data-running]", this);
    if (running.contains(document.activeElement)) this.focus();
    running.hidden = true;
    required("[data-answer]", this).replaceChildren(answer);
  }
}

customElements.define("rw-search", Search);

/** @param {Event} event */
function ask(event) {
  const form = closest(event, "#safety-question");
  if (!(form instanceof HTMLFormElement)) return;
  event.preventDefault();
  const fields = Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, String(value)]));
  const without = [...form.querySelectorAll("[type=checkbox]:not(:checked)")].map((box) => box.getAttribute("value") ?? "");
  const search = root.querySelector("rw-search");
  if (event.type === "submit" && search instanceof Search) search.retry();
  void go(changed({ ...fields, without }));
}

root.addEventListener("change", ask);
root.addEventListener("submit", ask);
