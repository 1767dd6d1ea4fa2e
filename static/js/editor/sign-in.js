// Signs in without leaving the page, which holds the unsaved edits.
import { button, element } from "../lib/dom.js";
import { request } from "../lib/http.js";
import { t } from "../lib/i18n.js";

/** @returns {boolean} whether the page came from a server with accounts. Only there may a visitor not own a project. */
export const hasAccounts = () => document.querySelector("[data-share]:not([data-accounts])") === null;

/** @param {() => void} then what to do once signed in */
export function offerSignIn(then) {
  const name = element("input", { name: "name", autocomplete: "username", required: "" });
  const password = element("input", { name: "password", type: "password", autocomplete: "current-password", required: "" });
  const mistake = element("p", { class: "notice error", role: "alert", hidden: "" });
  const cancel = button(t("Cancel"), () => dialog.close());
  cancel.classList.remove("small");
  const form = element("form", { class: "stack loose", method: "dialog" },
    element("h2", { id: "sign-in-title" }, t("Sign in")),
    mistake,
    element("label", { class: "field" }, t("Account name"), name),
    element("label", { class: "field" }, t("Password"), password),
    element("div", { class: "row" }, element("button", { class: "button primary" }, t("Sign in")), cancel));
  const dialog = element("dialog", { id: "sign-in", "aria-labelledby": "sign-in-title" }, form);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    try {
      // The answer is a redirect, and no page is cheaper than this one.
      await request("/sign-in?next=/healthz", { body: new URLSearchParams({ name: name.value, password: password.value }) });
    } catch (error) {
      return Object.assign(mistake, { textContent: /** @type {Error} */ (error).message, hidden: false });
    }
    dialog.close();
    then();
  });
  dialog.addEventListener("close", () => dialog.remove());
  // The page's own shortcuts must not act on the project behind the dialog.
  dialog.addEventListener("keydown", (event) => event.stopPropagation());
  document.body.append(dialog);
  dialog.showModal();
}
