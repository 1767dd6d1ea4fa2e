/** @type {Record<string, string>} */
const messages = JSON.parse(document.getElementById("messages")?.textContent || "{}");

/**
 * Translates a sentence and fills in its %s and %d, or %[2]s by number.
 * The sentence must be a string literal, so that the server finds it.
 * @param {string} sentence
 * @param {...(string | number)} values
 * @returns {string}
 */
export function t(sentence, ...values) {
  let next = 0;
  return (messages[sentence] ?? sentence).replace(/%(?:\[(\d+)\])?[sd]/g, (_, number) => {
    if (number) next = Number(number) - 1;
    return String(values[next++]);
  });
}
