import { t } from "./i18n.js";

/** A request that failed. Its status is 0 when the server did not answer. */
export class RequestError extends Error {
  /**
   * @param {number} status
   * @param {Record<string, any>} problem the body, as application/problem+json
   */
  constructor(status, problem) {
    super(problem.detail || problem.title || t("The server answered with error %d.", status));
    this.status = status;
    /** @type {string | undefined} */
    this.code = problem.code;
  }
}

/**
 * Asks the server for JSON: a GET, or a POST when there is a body.
 * @param {string} url
 * @param {{body?: unknown, method?: string, signal?: AbortSignal}} [options]
 * @returns {Promise<any>}
 * @throws {RequestError} or the signal's reason
 */
export async function request(url, { body, method, signal } = {}) {
  const asItIs = body === undefined || body instanceof FormData;
  let response, text;
  try {
    response = await fetch(url, {
      method: method ?? (body === undefined ? "GET" : "POST"),
      headers: { Accept: "application/json", ...(!asItIs && { "Content-Type": "application/json" }) },
      body: asItIs ? body : JSON.stringify(body),
      signal,
    });
    text = await response.text();
  } catch (error) {
    if (signal?.aborted) throw error;
    throw new RequestError(0, { detail: t("The server does not answer.") });
  }
  const answer = response.headers.get("Content-Type")?.includes("json") && text ? JSON.parse(text) : {};
  if (!response.ok) throw new RequestError(response.status, answer);
  return answer;
}
