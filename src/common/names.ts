const GREEK: Readonly<Record<string, string>> = {
  α: "alpha",
  β: "beta",
  γ: "gamma",
  δ: "delta",
  η: "eta",
  θ: "theta",
  ϑ: "theta",
  κ: "kappa",
  λ: "lambda",
  μ: "mu",
  ν: "nu",
  ξ: "xi",
  ρ: "rho",
  σ: "sigma",
  ς: "sigma",
  τ: "tau",
};

/** The form in which names are compared: letter case, spaces, subscripts and Greek letters make no difference. */
export function foldName(name: string): string {
  if (/^\w*$/.test(name)) return name.toLowerCase();
  return name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\u0304/g, "bar")
    .replace(/[\s\u200b\p{M}]/gu, "")
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replace(/[α-ω]/g, (letter) => GREEK[letter] ?? letter);
}

/** Edits between two words, a swap of neighbours counting as one. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        rows[i - 1][j] + 1,
        row[j - 1] + 1,
        rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? rows[i - 2][j - 2] + 1 : Infinity,
      );
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

const LONGEST_NAME = 40;

/** The candidate that is spelt most like `name`. */
export function nearestName(name: string, candidates: readonly string[]): string {
  const folded = foldName(name).slice(0, LONGEST_NAME);
  const distances = candidates.map((candidate) => editDistance(folded, foldName(candidate)));
  return candidates[distances.indexOf(Math.min(...distances))];
}

/** A user's text as a message quotes it, cut short where it is long. */
export function quoted(text: string): string {
  return `"${text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME)}…` : text}"`;
}
