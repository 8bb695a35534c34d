/** The stage at which columns whose names are unknown are inferred from what they hold. */
import type { Rows } from "../../../common/cells.js";
import { attempt, TclError } from "../../../common/errors.js";
import { warning } from "../../../common/notes.js";
import { columnsText } from "../../corrections.js";
import { needsColumns, UnreadTable } from "../../needs.js";
import { filledLines, hasSeveralNumbers, type Line, MOST_HEADING_LINES } from "../../text/lines.js";
import type { Chain, QuoteSettings } from "../chain.js";
import { readSymbol } from "../layout/symbols.js";
import { guessColumns } from "./guess-columns.js";
import { holdsOption, type Reader, readHeaderless } from "./headerless.js";
import type { Guess } from "./series.js";

/** Excel shows no more of an error's message than this. */
const LONGEST_MESSAGE = 255;

const lacksColumns = (result: Chain | TclError): result is UnreadTable =>
  result instanceof UnreadTable && result.needs === "columns";

/** The header is taken to be the last line before the numbers begin. */
function guessFor(lines: readonly Line[], given: QuoteSettings): Guess | undefined {
  const start = lines
    .slice(0, MOST_HEADING_LINES)
    .findIndex((line) => hasSeveralNumbers(line) || line.cells.some(readSymbol));
  if (start < 0) return undefined;
  const header = lines[start].cells.map((_, i) => lines[start - 1]?.cells[i] ?? null);
  return guessColumns(header, lines.slice(start), given);
}

/** The first sentence of the refusal, which says what is missing, and then the guess. */
function withGuess(refusal: TclError, text: string): TclError {
  const offer = `If this guess from the columns' contents is right, add the option ${text}`;
  const messages = [
    `${refusal.message.split(". ")[0]}. ${offer}`,
    `quotes: some columns are unknown. ${offer}`,
  ];
  const message = messages.find(({ length }) => length <= LONGEST_MESSAGE);
  return message ? needsColumns(message) : refusal;
}

/** Names come first: nothing is inferred for a table that can be read by them. */
export function withInferredColumns(rows: Rows, given: QuoteSettings, read: Reader): Chain {
  const asNamed = attempt(() => read(rows, given));
  if (!(asNamed instanceof TclError)) return asNamed;
  if (!lacksColumns(asNamed)) throw asNamed;

  // The first reading has checked the table's length.
  const lines = filledLines(rows);
  const isHeaderless = (settings: QuoteSettings): boolean =>
    lines.length > 0 && holdsOption(lines[0], settings);
  const readAs = (settings: QuoteSettings): Chain | TclError =>
    attempt(() => (isHeaderless(settings) ? readHeaderless(lines, settings, read) : read(rows, settings)));
  const asGiven = given.columns && isHeaderless(given) ? readAs(given) : asNamed;
  if (!(asGiven instanceof TclError)) return asGiven;
  const guess = lacksColumns(asGiven) ? guessFor(lines, given) : undefined;
  if (!guess) throw asGiven;

  const columns = {
    ...Object.fromEntries(guess.fields.map(([{ position }, field]) => [position, field])),
    ...given.columns,
  };
  const [chain, text] = [readAs({ ...given, columns }), columnsText(columns)];
  if (chain instanceof TclError) {
    // A guess is offered only if it reads, or lacks nothing but a fact such as the quote date.
    if (!(chain instanceof UnreadTable) || lacksColumns(chain)) throw asGiven;
    throw withGuess(asGiven, text);
  }
  if (!guess.isSound || chain.doubt) throw withGuess(asGiven, text);
  const note = warning(
    "inferred-columns",
    `some columns have no known name, so they were guessed from what they hold. Check the guess, and confirm or correct it with the option ${text}`,
  );
  return { ...chain, notes: [note, ...chain.notes] };
}
