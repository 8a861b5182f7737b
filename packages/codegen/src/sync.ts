import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/**
 * Makes the disk hold `files`, and nothing else in `folders`. With --check on the command line, it
 * changes nothing, and fails the process if it would have to.
 */
export function syncFiles(
  files: ReadonlyMap<string, string>,
  folders: readonly string[],
  command: string,
): void {
  const changed = [...files].filter(
    ([path, text]) => !existsSync(path) || readFileSync(path, "utf8") !== text,
  );
  const leftOver = folders
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`))
    .filter((path) => !files.has(path));
  if (process.argv.includes("--check")) {
    for (const path of [...changed.map(([path]) => path), ...leftOver]) {
      console.error(`${path} is out of date. Run \`${command}\`.`);
      process.exitCode = 1;
    }
    return;
  }
  for (const path of leftOver) rmSync(path);
  for (const [path, text] of changed) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    console.log(`wrote ${path}`);
  }
}
