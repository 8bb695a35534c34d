/** What a column's name can mean. Rates are left out, since their unit could not be read from a foreign header. */
export type Meaning =
  | "date"
  | "expiry"
  | "days"
  | "strike"
  | "type"
  | "bid"
  | "ask"
  | "settle"
  | "close"
  | "adjustedClose"
  | "last"
  | "iv"
  | "spot"
  | "underlying"
  | "style"
  | "volume"
  | "openInterest"
  | "return";

/** One language's names for each meaning, best first, with commas between them. */
export type Language = Readonly<Partial<Record<Meaning, string>>>;
