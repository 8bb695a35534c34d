/** Looks a header up in every language but English. */
import { onFirstUse } from "../../common/cache.js";
import { ASIAN } from "./asian.js";
import { EUROPEAN } from "./european.js";
import type { Meaning } from "./language.js";
import { plainSpelling, spellingsIn } from "./spelling.js";

export interface Translation {
  readonly meaning: Meaning;
  /** The name's place in its list, counting from 0. */
  readonly rank: number;
}

const translations = onFirstUse(
  () =>
    new Map(
      [...EUROPEAN, ...ASIAN].flatMap((language) =>
        Object.entries(language).flatMap(([meaning, names]) =>
          spellingsIn(names).map((name, rank) => [name, { meaning: meaning as Meaning, rank }] as const),
        ),
      ),
    ),
);

export function translationOf(name: string): Translation | undefined {
  return translations().get(plainSpelling(name));
}
