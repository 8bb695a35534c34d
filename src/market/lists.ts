/** What the readers do with any list. */

/** Each value once, in the order of first appearance. */
export const distinct = <T>(values: Iterable<T> = []): T[] => [...new Set(values)];

/** The items that share each key, in the order of first appearance. */
export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** "a, b, c and 4 more", where only the first `count` names fit in a message. */
export function firstFew(names: readonly string[], count: number): string {
  return names.slice(0, count).join(", ") + (names.length > count ? ` and ${names.length - count} more` : "");
}
