// Settings that are too long for a link, such as a dropped file. The tab keeps them over a reload,
// and the address holds only a checksum.

/** Mail and chat programs pass on a link with this much in it. */
const LONGEST_IN_LINK = 2000;

/** What the tab has been given to keep. @type {Map<string, string>} */
const stored = new Map();

/** @param {string} text */
function checksum(text) {
  let sum = 0;
  for (let at = 0; at < text.length; at++) sum = (Math.imul(sum, 31) + text.charCodeAt(at)) >>> 0;
  return sum.toString(36);
}

/**
 * The parameter that stands for a setting in the address.
 * @param {[string, string]} setting
 */
export function toParameter([name, value]) {
  if (value.length <= LONGEST_IN_LINK) return [name, value];
  try {
    if (stored.get(name) !== value) sessionStorage.setItem(`hfray ${name}`, value);
  } catch {
    // It is past the browser's quota. It still works, and a reload asks for it again.
  }
  stored.set(name, value);
  return [`${name}_kept`, checksum(value)];
}

/**
 * A setting's value: blank if it was kept by another tab, and null if the address has none.
 * @param {URLSearchParams} parameters
 * @param {string} name
 */
export function fromParameters(parameters, name) {
  const sum = parameters.get(`${name}_kept`);
  if (sum === null) return parameters.get(name);
  const kept = sessionStorage.getItem(`hfray ${name}`) ?? "";
  return checksum(kept) === sum ? kept : "";
}
