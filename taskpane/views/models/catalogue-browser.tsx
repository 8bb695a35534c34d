import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { CATALOGUE } from "../../../src/models/catalogue.js";
import type { ModelType } from "../../../src/models/model.js";
import { canTake, formOf, nameIn, plainName } from "../../../src/reports/model-forms.js";
import { counted } from "../../ui/format.js";

const canPrice = ({ isPhysical }: ModelType): boolean => !isPhysical;
const FAMILIES = [...new Set(CATALOGUE.filter(canPrice).map(({ family }) => family))];

const plain = (text: string): string => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** The models that mention every word, those whose names begin with the search first. */
function modelsMatching(search: string, wantedFamily: string): ModelType[] {
  const words = plain(search).trim().split(/\s+/);
  const isNamed = ({ name }: ModelType): number => Number(plain(name).startsWith(words[0]));
  return CATALOGUE.filter(({ name, aliases = [], family, summary, source }) => {
    const text = plain([name, ...aliases, family, summary, source].join(" "));
    return [family, ""].includes(wantedFamily) && words.every((word) => text.includes(word));
  }).sort((a, b) => isNamed(b) - isNamed(a));
}

/** It counts the models that are not listed too, so that the total is the catalogue's. */
function countText(found: readonly ModelType[]): string {
  if (found.length === 0) return "No model matches. Try fewer words, or all families.";
  const unlisted = found.filter((type) => !canPrice(type)).map(({ name }) => name);
  const count = counted(found.length, "model");
  return unlisted.length > 0
    ? `${count}. For ${unlisted.join(", ")}, which cannot price options, see History.`
    : count;
}

export function CatalogueBrowser({ onChoose }: { onChoose(name: string): void }): VNode {
  const [search, setSearch] = useState("");
  const [family, setFamily] = useState("");
  // The catalogue lists plain models, so a search for JH-SMILE finds JH and offers it in that form.
  const form = formOf(search.trim());
  const found = modelsMatching(plainName(search.trim()), family).filter(({ name }) => canTake(name, form));
  return (
    <>
      <h2>Or browse the catalogue</h2>
      <div class="fields">
        <label class="field">
          Search
          <input
            type="search"
            placeholder="Name, author, idea"
            value={search}
            onInput={({ currentTarget }) => setSearch(currentTarget.value)}
          />
        </label>
        <label class="field">
          Family
          <select value={family} onChange={({ currentTarget }) => setFamily(currentTarget.value)}>
            <option value="">All</option>
            {FAMILIES.map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </label>
      </div>
      <p class="muted" aria-live="polite">
        {countText(found)}
      </p>
      <ul class="catalogue">
        {found.filter(canPrice).map((type) => (
          <li key={type.name}>
            <button onClick={() => onChoose(nameIn(type.name, form))}>
              <b>{nameIn(type.name, form)}</b> <span class="muted">{type.family}</span>
              <span>{type.summary}</span>
            </button>
          </li>
        ))}
      </ul>
    </>
  );
}
