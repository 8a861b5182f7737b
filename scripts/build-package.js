// Builds the package in the current folder. TypeScript checks it and writes a declaration file for
// each source file, and tsup bundles the code and those declarations into dist/.
import { execSync } from "node:child_process";

const run = (command) => execSync(command, { stdio: "inherit" });

run(
  "tsc --noEmit false --declaration --emitDeclarationOnly --stripInternal --rootDir src --outDir .turbo/types",
);
run("tsup");
await import("./mark-deprecated.js");
