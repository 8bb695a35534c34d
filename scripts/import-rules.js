/** The linter's own rules. They judge an import by where it leads, and not by how it is spelt. */
import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import ts from "typescript";

const ROOT = resolve(import.meta.dirname, "..");

const fromRoot = (path) => relative(ROOT, path).replaceAll(sep, "/");

/** A rule that gives `faultOf` the path that each relative import leads to, and reports what it returns. */
function importRule(schema, faultOf) {
  return {
    meta: { schema },
    create(context) {
      function check({ source }) {
        if (!source?.value?.startsWith(".")) return;
        const message = faultOf(resolve(dirname(context.filename), source.value), context);
        if (message) context.report({ node: source, message });
      }
      return { "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration": check };
    },
  };
}

/** An import names the compiled file. */
const sourceOf = (path) => [".ts", ".tsx"].map((ending) => path.replace(/\.js$/, ending)).find(existsSync);

const imports = new Map();

function importsOf(file) {
  if (!imports.has(file)) {
    const names = ts.preProcessFile(readFileSync(file, "utf8")).importedFiles.map(({ fileName }) => fileName);
    imports.set(
      file,
      names.flatMap((name) => (name.startsWith(".") && sourceOf(resolve(dirname(file), name))) || []),
    );
  }
  return imports.get(file);
}

/** The shortest chain of imports from one file to another, if there is one. Imports of types count too. */
function chainBetween(first, last) {
  const chains = new Map([[first, [first]]]);
  for (const [file, chain] of chains) {
    if (file === last) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

export const IMPORT_RULES = {
  "no-imports-from": importRule(
    [{ type: "array", items: { type: "string" } }, { type: "string" }],
    (target, { options: [folders, message] }) =>
      folders.some((folder) => fromRoot(target).startsWith(`${folder}/`)) && message,
  ),
  "no-circles": importRule([], (target, { filename }) => {
    const chain = sourceOf(target) && chainBetween(sourceOf(target), filename);
    return (
      chain && `These files import each other in a circle: ${[filename, ...chain].map(fromRoot).join(" → ")}.`
    );
  }),
};
