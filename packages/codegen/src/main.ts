// Writes the generated files. With --check, writes nothing and fails if one is out of date.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { spec } from "@maestro-servo/spec";
import { CODE_FOLDER, DOCS_FOLDER, generate, ROOT } from "./generate.ts";

process.chdir(ROOT);
const files = generate(spec);
const changed = [...files].filter(
  ([path, text]) => !existsSync(path) || readFileSync(path, "utf8") !== text,
);
const leftOver = [CODE_FOLDER, DOCS_FOLDER]
  .filter((folder) => existsSync(folder))
  .flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`))
  .filter((path) => !files.has(path));

if (process.argv.includes("--check")) {
  for (const path of [...changed.map(([path]) => path), ...leftOver]) {
    console.error(`${path} is out of date. Run \`pnpm generate\`.`);
    process.exitCode = 1;
  }
} else {
  for (const path of leftOver) rmSync(path);
  for (const [path, text] of changed) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    console.log(`wrote ${path}`);
  }
}
