// The Safety view. Its form puts the question in the query, and <rw-search> fetches the answer to the question that it is given.
import { closest, element, required } from "../lib/dom.js";
import { RequestError } from "../lib/http.js";
import { t } from "../lib/i18n.js";
import { changed, go, projectURL, root } from "../editor/screen.js";

/** @typedef {{progress?: string, seconds?: number, html?: string}} Line */

/**
 * Reads a response line by line, as it comes.
 * @param {string} url
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<Line>}
 */
async function* lines(url, signal) {
  const response = await fetch(url, { signal });
  if (!response.ok || !response.body) throw new RequestError(response.status, await response.json().catch(() => ({})));
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const whole = (rest + read.value).split("\n");
    rest = whole.pop() ?? "";
    for (const line of whole) yield JSON.parse(line);
  }
}

class Search extends HTMLElement {
  static observedAttributes = ["data-question", "data-revision"];

  #running = new AbortController();
  #asked = "";
  /** Whether asking the same question again could give more. */
  #unfinished = false;

  connectedCallback() {
    required("[data-cancel]", this).onclick = () => this.#cancel();
    this.attributeChangedCallback();
  }

  disconnectedCallback() {
    this.#running.abort();
    this.#asked = "";
  }

  attributeChangedCallback() {
    // Both attributes may change in one update of the page.
    queueMicrotask(() => {
      const asked = `${this.dataset.revision} ${this.dataset.question}`;
      if (!this.isConnected || asked === this.#asked) return;
      this.#asked = asked;
      void this.#search();
    });
  }

  retry() {
    if (this.#unfinished) void this.#search();
  }

  async #search() {
    this.#running.abort();
    const { signal } = (this.#running = new AbortController());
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
    this.#running.abort();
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
