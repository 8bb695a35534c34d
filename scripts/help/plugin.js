import { readFileSync } from "node:fs";
import webpack from "webpack";
import { anchorOf, helpFiles } from "./pages.js";

const { Compilation, sources } = webpack;
const METADATA = "functions.json";

/** Gives each function its help address, beside wherever the manifest says that the metadata is served. */
export function withHelpUrls(metadataJson, manifestXml) {
  const metadataUrl = /id="Metadata\.Url" DefaultValue="([^"]+)"/
    .exec(manifestXml)[1]
    .replaceAll("&amp;", "&");
  const metadata = JSON.parse(metadataJson);
  for (const entry of metadata.functions) {
    entry.helpUrl = new URL(`help/functions.html#${anchorOf(entry.name)}`, metadataUrl).href;
  }
  return JSON.stringify(metadata, null, 2);
}

/** Builds the folder `docs` into help/, and points the functions' metadata at it. */
export function helpPlugin({ docs, manifest }) {
  return (compiler) =>
    compiler.hooks.thisCompilation.tap("help", (compilation) => {
      compilation.contextDependencies.add(docs);
      compilation.fileDependencies.add(manifest);
      compilation.hooks.processAssets.tap(
        { name: "help", stage: Compilation.PROCESS_ASSETS_STAGE_SUMMARIZE },
        () => {
          for (const [name, content] of helpFiles(docs))
            compilation.emitAsset(`help/${name}`, new sources.RawSource(content));
          // Where the declarations have an error there is no metadata, and that error is the one to report.
          const metadata = compilation.getAsset(METADATA)?.source.source();
          if (metadata)
            compilation.updateAsset(
              METADATA,
              new sources.RawSource(withHelpUrls(metadata, readFileSync(manifest, "utf8"))),
            );
        },
      );
    });
}
