/** What vendors call their columns. */
import { cachedByValue } from "../../../common/cache.js";
import type { Cell } from "../../../common/cells.js";
import type { Field, OptionType } from "../chain.js";
import { DAYS, fractionUnitIn, isTimeUnit, timeUnitIn, wordsOf } from "../../text/stated-units.js";
import type { Meaning } from "../../vocabulary/language.js";
import { SIDE_NAMES, TYPE_ONLY_NAMES } from "../../vocabulary/option-sides.js";
import { plainSpelling, spellingsIn } from "../../vocabulary/spelling.js";
import { translationOf } from "../../vocabulary/translations.js";

export interface ColumnName {
  readonly field: Field;
  readonly side?: OptionType;
  /** Of several columns for one field, the lowest rank is read. Our own names have rank 0. */
  readonly rank: number;
}

/** Each field's names, best first, without case, spaces, punctuation or filler words. */
const SYNONYMS: Readonly<Record<Field, string>> = {
  maturity: `maturity t tau ttm texp tte yte years yearfrac yearfraction maturityyears tyears timetomaturity
    timetoexpiry timetoexpiration yearstoexpiry yearstomaturity yearstoexpiration tenor term`,
  days: `days dte dtm daystoexpiry daystoexpiration daystomaturity daystoexp daysleft maturitydays tdays
    calendardays`,
  expiry: `expiry expirydate expiration expirationdate exdate expdate expirdate expiredate expirydt xprydt exp
    expires expire expiredt expirationdt expdt maturitydt maturitydate expirdt lasttradedateorcontractmonth lasttradingday expirationtimestamp
    contractmonth`,
  date: `date quotedate tradedate datadate asof asofdate valuationdate pricingdate pricedate businessdate
    tradingdate snapshotdate traddt tdate quotedatetime quotetime quotereadtime datetime timestamp
    creationtimestamp actdate effectivedate reportdate rptdt`,
  lastTrade: "lasttrade lasttradedate lastdate lasttradetime lasttradedatetime lasttraded time",
  strike:
    "strike strikeprice k strikes strikepr strkpric strikeprc strk exerciseprice implstrike impliedstrike",
  type: `type cpflag callput putcall cp pc right typ optntp contracttype callorput putorcall putcallind
    putcallindicator putcallflag callputflag iscall kind side flag class segment sgmtnm`,
  price: "price premium",
  last: `mid midprice midpoint mark markprice marketprice settle settlement settlementprice settleprice settlepr
    sttlmpric dailysettlementprice settlprice oqpclose close closeprice closingprice clspric dayclose last
    lastprice lastpric lastsale ltp lasttradeprice lasttradedprice latest trdprc implpremium impliedpremium`,
  bid: "bid bidprice lastquotebid closingbid closebid",
  ask: "ask offer askprice offerprice lastquoteask closingask closeask",
  iv: `iv impliedvolatility impliedvol implvolatility implvol impvol impvolatility impvolt ivol midiv ivmid ivm
    midvol volmid ivolmid midimpliedvol markiv blackvol marketvol marketiv volatility sigma smoothsmvvol smvvol
    vol`,
  bidIv:
    "bidiv ivbid ivb bidvol volbid ivolbid bidimpliedvol bidimpliedvolatility impliedvolbid bidvolatility",
  askIv:
    "askiv ivask iva askvol volask ivolask askimpliedvol askimpliedvolatility impliedvolask askvolatility",
  forward:
    "forward fwd f forwardprice fwdprice impfwd implfwd implforward ifwd impliedforward impliedfwd futuresprice futureprice",
  discount: "discount discountfactor df",
  rate: "rate r riskfreerate riskfree interestrate irate rf zerorate",
  dividend: "dividend q dividendyield divyield divyld implyld impliedyield impldiv implieddividend idiv",
  spot: `spot s s0 spotprice underlyingprice underlyinglast underlyinglastprice underlyingclose underlyingvalue
    underlyingmid activeunderlyingprice underlyingassetprice undrlygpric undprice undl stockprice stk
    stockpriceforiv adjustedclose stockclose indexlevel indexprice priceofunderlying priceoftheunderlying underlyingspot underlyingspotprice`,
  weight: "weight weights",
  symbol: `contractsymbol contract contractname occsymbol osisymbol localsymbol instrumentname calls puts ric
    instrument security code description`,
  underlying: `underlying underlyingsymbol underlyingticker underlyingassetticker undsymbol actsymbol tckrsymb
    ticker secid symbol`,
  root: "root rootsymbol tradingclass",
  style: "style exercisestyle exercisetype exercise",
  amSettled: "amsettled amsettlement amsetflag",
  volume: `volume totalvolume tradedvolume tradingvolume tradevolume dayvolume dailyvolume volm vlm ttltradgvol
    contracts contractstraded noofcontracts tradedqty`,
  openInterest:
    "openinterest openint oi opnintrst oint opint opnint totaloi openpositions prioroi prevoi priordayoi",
  delta: "delta",
};

const NAMES: ReadonlyMap<string, ColumnName> = new Map(
  Object.entries(SYNONYMS).flatMap(([field, names]) =>
    names.split(/\s+/).map((name, rank) => [name, { field: field as Field, rank }] as const),
  ),
);

/** Words that add nothing to a name. Cboe's 15:45 snapshot is firmer than its close, so `eod` ranks last. */
const FILLER = /^(option|opt|best|px|cf|details|usd|eur|gbp|inr|pct|percent|bps?|in|1545|eod|\d)$/;
const sidesSpelt = (names: Readonly<Record<OptionType, string>>): [string, OptionType][] =>
  (["call", "put"] as const).flatMap((side) =>
    spellingsIn(names[side]).map((name): [string, OptionType] => [name, side]),
  );
const SIDES: ReadonlyMap<string, OptionType> = new Map(sidesSpelt(SIDE_NAMES));
const TYPES: ReadonlyMap<string, OptionType> = new Map([...SIDES, ...sidesSpelt(TYPE_ONLY_NAMES)]);
/** The names of a side that may be joined to another word, as they are in scripts without spaces. */
const JOINABLE = ["call", "put", ...[...SIDES.keys()].filter((name) => !/^[a-z]/.test(name))]
  .sort((a, b) => b.length - a.length)
  .join("|");
const JOINED_SIDE = new RegExp(`^(${JOINABLE})s?(.+)$|^(.+?)(${JOINABLE})s?$`);
/** In characters. Longer text is prose, and not the name of a column. */
const LONGEST_HEADER = 60;
const LEVEL = "(s0?|f|spot|fwd|forward)";
const MONEYNESS = new RegExp(
  `^(log|ln)?(${LEVEL}?(log)?moneyness|relativestrike|(k|strike)/${LEVEL}1?|${LEVEL}/(k|strike))(${LEVEL}|(log|ln)?(k|strike)/${LEVEL}|log|ln)?$`,
);
const RELATIVE_STRIKE = new RegExp(`^(k|strikes?|strikeprice)(${LEVEL}|atm[fs]?|moneyness)$`);
/** The rank of a moneyness, which comes after any column of true strikes. */
const MONEYNESS_RANK = 100;
/** A name in another language comes after every English one. */
const FOREIGN_RANK = 40;
/** A name such as "Months to expiry" comes after every name of a time in the lists above. */
const TIME_SPAN_RANK = 20;
/** Added to the rank of a name with filler words or a unit. Being under 1, they keep the order of the lists. */
const [INEXACT_PENALTY, END_OF_DAY_PENALTY] = [0.5, 0.75];

/** Call or put, in any of the languages, whatever the case and accents. */
export function sideNamed(word: string): OptionType | undefined {
  return TYPES.get(word) ?? TYPES.get(plainSpelling(word));
}

/** The ranks of the meanings that are all read as `last`, in the order of its English names. */
const LAST_RANKS = { settle: 0, close: 10, last: 20 } as const;

const isReadAsLast = (meaning: Meaning): meaning is keyof typeof LAST_RANKS => meaning in LAST_RANKS;

function translated(spelling: string): ColumnName | undefined {
  const { meaning, rank = 0 } = translationOf(spelling) ?? {};
  if (!meaning || meaning === "adjustedClose" || meaning === "return") return undefined;
  return isReadAsLast(meaning)
    ? { field: "last", rank: FOREIGN_RANK + LAST_RANKS[meaning] + rank }
    : { field: meaning, rank: FOREIGN_RANK + rank };
}

const nameSpelt = (spelling: string): ColumnName | undefined => NAMES.get(spelling) ?? translated(spelling);

function lookUp(words: readonly string[]): ColumnName | undefined {
  const exact = nameSpelt(words.join(""));
  if (exact) return exact;
  const core = words.filter((word) => !FILLER.test(word)).join("");
  const name = nameSpelt(core) ?? NAMES.get(core.replace(/^option/, ""));
  // The option's symbol is not the underlying's.
  if (name?.field === "underlying" && /^opt/.test(words[0])) return { field: "symbol", rank: name.rank };
  return (
    name && { ...name, rank: name.rank + (words.includes("eod") ? END_OF_DAY_PENALTY : INEXACT_PENALTY) }
  );
}

const isSideWord = (word: string): boolean => SIDES.has(plainSpelling(word));

/** A name that also says call or put: "Call Bid", "P_ASK", or "Call" alone for its premium. */
function withSide(words: readonly string[]): ColumnName | undefined {
  const sideWords = words.filter(isSideWord);
  const joined = JOINED_SIDE.exec(words.join(""));
  const rest = words.filter((word) => !isSideWord(word));
  const [side, core] =
    sideWords.length === 1
      ? [sideWords[0], rest.length === 0 ? ["premium"] : rest]
      : [joined?.[1] ?? joined?.[4] ?? "", [joined?.[2] ?? joined?.[3] ?? ""]];
  const name = lookUp(core);
  return name && { ...name, side: sideNamed(side) };
}

const folded = (header: string): string =>
  wordsOf(header.replaceAll("/", " over "))
    .filter((word) => !/^(of|as|in|pct|percent|bps?)$/.test(word))
    .map((word) => (word === "over" ? "/" : word))
    .join("");

/** "Moneyness", "K/F" or "ln(K/S)", which do not call themselves strikes. */
export const namesMoneyness = (header: string): boolean => MONEYNESS.test(folded(header));

/** Whether a column of strikes gives them relative to the underlying. */
export function statesMoneyness(header: string): boolean {
  return (
    namesMoneyness(header) ||
    fractionUnitIn(header) !== undefined ||
    RELATIVE_STRIKE.test(folded(header)) ||
    /moneyness|\bk\s*\/\s*[fs]\b/i.test(header)
  );
}

/** A span of time with its unit: "Tenor (M)", "Months to expiry", "Business days". */
function spanName(header: string): ColumnName | undefined {
  const unit = timeUnitIn(header);
  const words = wordsOf(header);
  const rest = words.filter((word) => !isTimeUnit(word) && !/^(to|in|until|left|of)$/.test(word));
  const isBare = rest.length === 0 && /days|weeks|months|years|dte|^(bd|mths|wks|yrs)$/i.test(header);
  const isSpan = /^(time)?(t|tau|ttm|tte|texp|tenor|term|maturity|exp|expiry|expiration)$|^time$/.test(
    rest.join(""),
  );
  return unit && (isBare || isSpan)
    ? { field: unit === DAYS ? "days" : "maturity", rank: TIME_SPAN_RANK }
    : undefined;
}

/** The search for a header asks about each text in a table's top lines, several times over. */
const TEXTS_REMEMBERED = 2_000;
const cachedNameOf = cachedByValue(TEXTS_REMEMBERED, nameOf);

/** A name is matched whole, so that "Bid Size", "underlying_bid" and "Ask Qty" are no bid or ask. */
export function columnName(cell: Cell | undefined): ColumnName | undefined {
  return typeof cell === "string" && cell.length <= LONGEST_HEADER ? cachedNameOf(cell) : undefined;
}

function nameOf(cell: string): ColumnName | undefined {
  if (/^(calls|puts)$/i.test(cell)) return { field: "symbol", side: sideNamed(cell.toLowerCase()), rank: 0 };
  const name =
    namesMoneyness(cell) || RELATIVE_STRIKE.test(folded(cell)) ? NAMES.get("strike") : plainName(cell);
  return name?.field === "strike" && statesMoneyness(cell) ? { ...name, rank: MONEYNESS_RANK } : name;
}

function plainName(cell: string): ColumnName | undefined {
  const words = wordsOf(cell);
  const name = lookUp(words) ?? spanName(cell) ?? withSide(words);
  if (name) return name;

  const [, bare, unit] = /^(.+?)\s*[([](.*)[)\]]$/.exec(cell) ?? [];
  const plain = bare && !/size|qty|ch(an)?ge?/i.test(unit) ? columnName(bare) : undefined;
  if (!plain) return undefined;
  const span = timeUnitIn(`(${unit})`);
  const isTime = ["maturity", "expiry"].includes(plain.field);
  // "IV (3 months)" is not this option's vol.
  if (!isTime && plain.field !== "days" && /months?|weeks?/i.test(unit)) return undefined;
  const field = isTime && span ? (span === DAYS ? "days" : "maturity") : plain.field;
  return { ...plain, field, rank: plain.rank + INEXACT_PENALTY };
}
