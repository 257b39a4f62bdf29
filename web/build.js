// Bundles the page into the folder that Go embeds. With --check it only compares.
import { build } from "esbuild";
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

const dist = "../server/internal/dashboard/dist";

const { outputFiles, metafile } = await build({
  entryPoints: [
    { in: "src/main.ts", out: "app" },
    { in: "src/styles/main.css", out: "app" },
  ],
  outdir: dist,
  bundle: true,
  minify: true,
  lineLimit: 500,
  format: "esm",
  target: ["es2022", "chrome123", "firefox124", "safari17.5"],
  banner: { js: "// Built from the folder web; do not edit. The bundled libraries' notices are in licenses.txt." },
  preserveSymlinks: true, // so that a linked node_modules gives the same bundle and notices
  metafile: true,
  write: false,
});

/** Returns the licence of a package, or else the notices that head its bundled files. */
function notice(name, sources) {
  const folder = join("node_modules", name);
  const { version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  const heading = (source) => /^(?:"use strict";\n)?(\/\/ Copyright.*\n(?:\/\/.*\n)*)/.exec(readFileSync(source, "utf8"))?.[1];
  const texts = file
    ? [readFileSync(join(folder, file), "utf8")]
    : new Set(sources.map((source) => heading(source)?.replace(/^\/\/ ?/gm, "")).filter(Boolean));
  return [`${name} ${version}, ${license}\n`, ...texts].join("\n");
}

const sources = Object.keys(metafile.inputs).sort();
const packageOf = (source) => /^node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(source)?.[1];
const notices = [...new Set(sources.map(packageOf).filter(Boolean))].map((name) =>
  notice(
    name,
    sources.filter((source) => packageOf(source) === name),
  ),
);

const files = new Map([
  ...outputFiles.map((file) => [basename(file.path), file.text]),
  ...readdirSync("static").map((name) => [name, readFileSync(join("static", name), "utf8")]),
  ["licenses.txt", [...notices, readFileSync("../LICENSE", "utf8")].join(`\n${"-".repeat(80)}\n\n`)],
]);

if (process.argv.includes("--check")) {
  const fresh = (name) => existsSync(join(dist, name)) && readFileSync(join(dist, name), "utf8") === files.get(name);
  const stale = [...new Set([...files.keys(), ...readdirSync(dist)])].filter((name) => !fresh(name));
  if (stale.length > 0) {
    console.error(`The bundle is stale (${stale.join(", ")}): run "npm --prefix web run build".`);
    process.exit(1);
  }
} else {
  rmSync(dist, { recursive: true, force: true });
  mkdirSync(dist);
  for (const [name, text] of files) writeFileSync(join(dist, name), text);
}
