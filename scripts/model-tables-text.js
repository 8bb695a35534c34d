/** The reference tables of models and parameters, as Markdown, from what `TCL.MODELS` says. */

const line = (cells) => `| ${cells.map((cell) => String(cell).replaceAll("|", "\\|")).join(" | ")} |`;
const table = ([header, ...rows]) => [header, header.map(() => "---"), ...rows].map(line).join("\n");

/**
 * Models that are made of others would repeat their tables. So each model lists only the parameters that no
 * earlier one has declared in the same way, and a model with none of its own is only named.
 */
export function modelTables(MODELS) {
  const seen = new Set();
  const keyOf = ([name, meaning, range]) => [name.replace(/_\d$/, ""), meaning, range].join();
  const families = new Map();
  for (const [name, family, parameters, description, source] of MODELS().slice(1)) {
    if (!families.has(family)) families.set(family, { sections: [], composed: [] });
    const [header, ...rows] = MODELS(name);
    const own = rows.filter((row) => !seen.has(keyOf(row)));
    for (const row of rows) seen.add(keyOf(row));
    if (own.length === 0 && /clock|GARCH|Subordinated/.test(family)) {
      families.get(family).composed.push(`\`${name}\``);
    } else {
      const listed =
        own.length < rows.length
          ? `Parameters: ${parameters}.${own.length > 0 ? " Those not given above:" : ""}`
          : "";
      const parts = [
        `### ${name}`,
        `${description} Source: ${source}.`,
        listed,
        own.length > 0 ? table([header, ...own]) : "",
      ];
      families.get(family).sections.push(parts.filter(Boolean).join("\n\n"));
    }
  }
  const chapters = [...families].flatMap(([family, { sections, composed }]) => [
    `## ${family}`,
    ...sections,
    ...(composed.length > 0 ? ["### Made of the parts above", `${composed.join(", ")}.`] : []),
  ]);
  const preface =
    '`npm run docs` writes this page from the declarations. `=TCL.MODELS("name")` gives any one model in full, and [Models](models.md) explains the families.';
  return `${["# Model tables", preface, ...chapters].join("\n\n")}\n`;
}
