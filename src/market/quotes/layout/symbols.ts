/** Contract symbols, which carry the root, expiry, type and strike. */
import type { Cell } from "../../../common/cells.js";
import type { OptionType } from "../chain.js";

export interface ContractSymbol {
  readonly root: string;
  /** As text that `readDate` knows. */
  readonly expiry: string;
  readonly type: OptionType;
  readonly strike: number;
}

const ROOT = String.raw`(?<root>[A-Z][A-Z._]*\d?)`;
const STRIKE = String.raw`(?<strike>\d+(?:\.\d+)?)`;
const TYPE = String.raw`(?<type>CALL|PUT|CE|PE|C|P)`;
const YYMMDD = String.raw`(?<year>\d\d)(?<month>[01]\d)(?<day>[0-3]\d)`;
const US_DATE = String.raw`(?<month>\d\d?)/(?<day>\d\d?)/(?:20)?(?<year>\d\d)`;
const DDMMMYY = String.raw`(?<day>\d\d?)[ -]?(?<month>[A-Z]{3})[ -]?(?<year>\d\d)`;
const MMMDDYY = String.raw`(?<month>[A-Z]{3}) ?(?<day>\d\d?)[ ',]+(?:20)?(?<year>\d\d)`;

const FORMATS = [
  // OCC, also as Polygon and OptionMetrics write it: SPXW230317C04000000
  String.raw`^(?:O:)?${ROOT} *${YYMMDD}${TYPE}(?<thousandths>\d{7,9})$`,
  // The same after a description, with the standard multiplier: SPX MAR2023 4000 C [SPXW 230317C04000000 100]
  String.raw`\[${ROOT} *${YYMMDD}${TYPE}(?<thousandths>\d{8}) 100\]$`,
  // thinkorswim: .SPXW230317C4000
  String.raw`^[.-]?${ROOT} *${YYMMDD}${TYPE}${STRIKE}$`,
  // Cboe until 2019: 11 Jan 1075.00 (SPXW1128A1075-E)
  String.raw`\(${ROOT}(?<year>\d\d)(?<day>\d\d)(?<letter>[A-X])${STRIKE}(?:-\w+)?\)$`,
  // The same alone: SPY1805A225. China's cu2509C70000 has a year and a month, so what could be either is not read.
  String.raw`^${ROOT}(?<year>\d\d)(?!(?:0\d|1[0-2])[CP])(?<day>[0-3]\d)(?<letter>[A-X])${STRIKE}(?:-[A-Z\d])?$`,
  // Bloomberg: SPX US 03/17/23 C4000 Index, SX5E 3/17/23 C4000
  String.raw`^(?<root>[A-Z\d][A-Z\d._/]*) (?:[A-Z]{2} )?${US_DATE} ${TYPE} ?${STRIKE}(?: [A-Z]+)?$`,
  // Schwab: SPX 03/17/2023 4000.00 C
  String.raw`^${ROOT} ${US_DATE} ${STRIKE} ?${TYPE}$`,
  // Deribit and Interactive Brokers: BTC-27JUN25-60000-C, SPX 17MAR23 4000 C, SPX Mar17'23 4000 CALL
  String.raw`^${ROOT}[ -]${DDMMMYY}[ -]${STRIKE}[ -]?${TYPE}(?:-USD[CT])?$`,
  // The same, and brokers' descriptions: XYZ Jun 19 '26 $105 Call, SPX JUN 18 2026 $5,800 PUT (AM)
  String.raw`^${ROOT} (?:\(\w+\) )?${MMMDDYY} (?:${STRIKE}|\$(?<dollars>\d+(?:,\d{3})*(?:\.\d+)?)) ${TYPE}(?: \([AP]M\))?$`,
  // Binance and OKX: BTC-250627-60000-C
  String.raw`^${ROOT}(?:-USD)?-${YYMMDD}-${STRIKE}-${TYPE}$`,
  // Barchart: SPX|20230317|4000.00C
  String.raw`^\$?${ROOT}\|20${YYMMDD}\|${STRIKE}W?${TYPE}$`,
  // Refinitiv: SPXc172340000.U, where a small month letter marks a strike of 1,000 or more
  String.raw`^/?(?<root>[A-Z]+)(?<letter>[A-X])(?<day>\d\d)(?<year>\d\d)(?<ric>\d{5})\.U(?:\^\w+)?$`,
].map((pattern) => new RegExp(pattern, "i"));

/** In characters. Longer text is no symbol, and is kept from the patterns above. */
const LONGEST_SYMBOL = 60;

function contractOf(parts: Record<string, string>): ContractSymbol {
  const {
    root,
    year,
    month,
    day,
    letter,
    type,
    dollars,
    strike = dollars?.replaceAll(",", ""),
    thousandths,
    ric,
  } = parts;
  // A to L are calls for January to December, and M to X puts.
  const code = letter ? letter.toUpperCase().charCodeAt(0) - "A".charCodeAt(0) : 0;
  const isCall = letter ? code < 12 : /^c/i.test(type);
  const ricScale = /[a-x]/.test(letter) ? 10 : 100;
  return {
    root: root.toUpperCase(),
    expiry: `20${year}-${letter ? (code % 12) + 1 : month}-${day}`,
    type: isCall ? "call" : "put",
    strike: thousandths ? Number(thousandths) / 1000 : ric ? Number(ric) / ricScale : Number(strike),
  };
}

export function readSymbol(cell: Cell | undefined): ContractSymbol | undefined {
  if (typeof cell !== "string" || cell.length > LONGEST_SYMBOL || !/\d/.test(cell)) return undefined;
  const text = cell.trim().replace(/\s+/g, " ");
  for (const format of FORMATS) {
    const parts = format.exec(text)?.groups;
    if (parts) return contractOf(parts);
  }
  return undefined;
}

/** Whether a symbol is a coin exchange's, with its dashes, or Bloomberg's for another country or for a future's option. */
export function isForeignSymbol(symbol: string): boolean {
  return /^\w+-|^\S+ (?!US)[A-Z]{2} \d| (COMDTY|CURNCY)$|^\w+[FGHJKMNQUVXZ]\d \d+\//i.test(symbol.trim());
}

/** Deribit's BTC-27JUN25, and OKX's BTC-USD-250627. */
const FUTURE_FORMATS = [`^${ROOT}-${DDMMMYY}$`, `^${ROOT}(?:-USD)?[-_]${YYMMDD}$`].map(
  (pattern) => new RegExp(pattern, "i"),
);

export function readFutureSymbol(cell: Cell): Pick<ContractSymbol, "root" | "expiry"> | undefined {
  if (typeof cell !== "string" || cell.length > LONGEST_SYMBOL) return undefined;
  const parts = FUTURE_FORMATS.map((format) => format.exec(cell)?.groups).find(Boolean);
  return parts && { root: parts.root.toUpperCase(), expiry: `20${parts.year}-${parts.month}-${parts.day}` };
}

/** Whether a cell calls its row a future: "Future", "F", or the Indian exchanges' FUTIDX, IDF, STF and NIFTY26APRFUT. */
export function marksFuture(cell: Cell): boolean {
  return (
    typeof cell === "string" && /^(f|fut(ures?|idx|stk|cur|com)?|idf|stf|\w+\d\d[a-z]{3}fut)$/i.test(cell)
  );
}
