/**
 * The keys of the query that say what the inspector shows. A new selection replaces them all.
 * @type {import("./screen.js").Changes}
 */
export const nothingSelected = { role: null, class: null, command: null, user: null, group: null, object: null, permission: null, right: null, link: null, near: null, find: null, more: null, skip: null, row: null, search: null };
