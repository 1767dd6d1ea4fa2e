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
 * @param {unknown} error
 * @returns {error is RequestError} whether the visitor may not do this, or the thing is gone
 */
export const isDenied = (error) => error instanceof RequestError && [401, 403, 404].includes(error.status);

/**
 * Asks the server for JSON: a GET, or a POST when there is a body.
 * @param {string} url
 * @param {{body?: unknown, method?: string, signal?: AbortSignal}} [options]
 * @returns {Promise<any>}
 * @throws {RequestError} or the signal's reason
 */
export async function request(url, { body, method, signal } = {}) {
  const asItIs = body === undefined || body instanceof FormData || body instanceof URLSearchParams;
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

/**
 * Reads a response of JSON line by line, as it comes.
 * @param {string} url
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<any>}
 */
export async function* lines(url, signal) {
  const response = await fetch(url, { signal });
  if (!response.ok || !response.body) throw new RequestError(response.status, await response.json().catch(() => ({})));
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const whole = (rest + read.value).split("\n");
    rest = whole.pop() ?? "";
    for (const line of whole.map((text) => JSON.parse(text))) {
      if (line.problem) throw new RequestError(line.problem.status, line.problem);
      yield line;
    }
  }
}
