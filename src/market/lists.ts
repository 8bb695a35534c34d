/** What the readers do with any list. */

/** Each value once, in the order of first appearance. */
export const distinct = <T>(values: Iterable<T> = []): T[] => [...new Set(values)];

/** "a, b, c and 4 more", where only the first `count` names fit in a message. */
export function firstFew(names: readonly string[], count: number): string {
  return names.slice(0, count).join(", ") + (names.length > count ? ` and ${names.length - count} more` : "");
}
