/** The form in which names are compared, so that the vocabulary can be written as each language writes it. */
import { distinct } from "../lists.js";
import { wordsOf } from "../text/stated-units.js";

/** Letters that Unicode does not split into a plain letter and an accent, as files in ASCII spell them. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = { ł: "l", ı: "i", ø: "o", æ: "ae", ß: "ss" };

/** A name without its case, accents, spaces or punctuation. */
export function plainSpelling(name: string): string {
  return wordsOf(name)
    .join("")
    .replace(/[łıøæß]/g, (letter) => PLAIN_LETTERS[letter]);
}

/** The plain spellings of names that are separated by commas. German may also write ü as ue. */
export function spellingsIn(names: string): string[] {
  const variants = names.split(",").flatMap((name) => [name, name.replace(/[äöü]/g, "$&e")]);
  return distinct(variants.map(plainSpelling)).filter(Boolean);
}
