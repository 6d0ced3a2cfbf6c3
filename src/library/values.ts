/** Looks at values that a JavaScript caller passed, whose types no compiler has checked. */

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** The name of a built-in kind of object, such as "ArrayBuffer". */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/** For an error message: "the number 5", "an array". Strings are not quoted, since one may be a whole file. */
export function describeValue(value: unknown): string {
  if (value === undefined || value === null || typeof value === "boolean") return String(value);
  if (typeof value === "number") return `the number ${value}`;
  const kind = isObject(value) ? tagOf(value).replace(/^(Array|Object)$/, (tag) => tag.toLowerCase()) : typeof value;
  return `${/^[aeio]/i.test(kind) ? "an" : "a"} ${kind}`;
}
