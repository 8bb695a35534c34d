import { attempt, TclError } from "./errors.js";

/**
 * Solves the items that share a key together. Each group gives `width` columns, with an answer for each of its members,
 * and these are merged in the items' order. A group's explained failure becomes all of its answers.
 */
export function columnsInGroups<Item, Key, Answer>(
  items: readonly Item[],
  width: number,
  keyOf: (item: Item) => Key,
  solve: (group: readonly Item[], key: Key) => (Answer | TclError)[][],
): (Answer | TclError)[][] {
  const solveGroup = (group: readonly Item[], key: Key): (Answer | TclError)[][] => {
    const columns = attempt(() => solve(group, key));
    return columns instanceof TclError
      ? Array.from({ length: width }, () => group.map(() => columns))
      : columns;
  };
  // Most calls have one group, and for those no positions are kept.
  const first = items.length > 0 ? keyOf(items[0]) : undefined;
  let groups: Map<Key, number[]> | undefined;
  for (let i = 1; i < items.length; i++) {
    const key = keyOf(items[i]);
    if (!groups && key === first) continue;
    groups ??= new Map([[first!, [...Array(i).keys()]]]);
    if (!groups.get(key)?.push(i)) groups.set(key, [i]);
  }
  if (!groups && items.length > 0) return solveGroup(items, first!);

  const merged = Array.from({ length: width }, () => new Array<Answer | TclError>(items.length));
  for (const [key, positions] of groups ?? []) {
    const columns = solveGroup(
      positions.map((i) => items[i]),
      key,
    );
    columns.forEach((column, j) => column.forEach((answer, i) => (merged[j][positions[i]] = answer)));
  }
  return merged;
}

/** The same, with one answer for each item. */
export function solveInGroups<Item, Key, Answer>(
  items: readonly Item[],
  keyOf: (item: Item) => Key,
  solve: (group: readonly Item[], key: Key) => (Answer | TclError)[],
): (Answer | TclError)[] {
  return columnsInGroups(items, 1, keyOf, (group, key) => [solve(group, key)])[0];
}

/** Solves the items that are not errors, all together. An error is its own answer in every column. */
export function columnsOfSound<Item, Answer>(
  items: readonly (Item | TclError)[],
  solve: (sound: readonly Item[]) => Answer[][],
): (Answer | TclError)[][] {
  return solve(items.filter((item): item is Item => !(item instanceof TclError))).map((column) => {
    const answers = column.values();
    return items.map((item) => (item instanceof TclError ? item : answers.next().value!));
  });
}

export function transposed<T>(columns: readonly (readonly T[])[]): T[][] {
  return columns[0]?.map((_, i) => columns.map((column) => column[i])) ?? [];
}

/** Splits a sorted list into runs of neighbours that belong together. */
export function runsOf<T>(items: readonly T[], together: (a: T, b: T) => boolean): T[][] {
  const runs: T[][] = [];
  for (const item of items) {
    const run = runs.at(-1);
    if (run && together(run[0], item)) run.push(item);
    else runs.push([item]);
  }
  return runs;
}

/** At most `count` of the items, evenly spread from the first to the last. */
export function evenlyChosen<T>(items: readonly T[], count: number): readonly T[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / (count - 1))]);
}

/** The items that share each key, in the order of first appearance. */
export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}
