// npm test: installs, builds and runs every check.
import { findChrome, onPath } from "./chrome.js";
import { install, run } from "./workspace.js";

install();
run("turbo run build typecheck --output-logs=errors-only");
run("tsc");
run("biome check --error-on-warnings");
run("tsx packages/codegen/src/main.ts --check");
run("tsx packages/codegen/src/api.ts --check");
run("vitest run");
if (process.env.CI) run("vitest run --mode packages");

const skipped = [
  !findChrome() &&
    "the browser tests: install Chrome or Chromium (apt-get install chromium), or set CHROME_PATH",
  !onPath(["umockdev-run"]) &&
    "the real Web Serial tests: they need Linux and umockdev (apt-get install umockdev)",
  !process.env.MAESTRO_CORPUS &&
    "the tests on other people's settings files: MAESTRO_CORPUS names no folder of them",
  !process.env.MAESTRO_PORT &&
    "the contract suite on a real board: set MAESTRO_PORT to its Command Port",
  !process.env.CI &&
    "the packaging tests, which install from the registry: run `npm run test:packages`",
];
for (const line of skipped) if (line) console.log(`Skipped ${line}.`);
