// npm test: installs, builds and runs every check.
import { findChrome, onPath } from "./chrome.js";
import { install, run } from "./workspace.js";

install();
// Turbo runs the checks of the source while the packages build. A package's build checks its types.
run(
  "turbo run build typecheck lint check:types check:generated check:api check:released --output-logs=errors-only",
);
run("vitest run --mode built");
if (process.env.CI) run("node scripts/test-node.js");
// They start npm and the installed programs as Unix does. What they check is the same everywhere.
const testsPackages = process.env.CI && process.platform !== "win32";
if (testsPackages) run("vitest run --mode packages");

const skipped = [
  !findChrome() &&
    "the browser tests: install Chrome or Chromium (apt-get install chromium), or set CHROME_PATH",
  !onPath(["umockdev-run"]) &&
    "the real Web Serial tests: they need Linux and umockdev (apt-get install umockdev)",
  !process.env.MAESTRO_CORPUS &&
    "the tests on other people's settings files: MAESTRO_CORPUS names no folder of them",
  !process.env.MAESTRO_PORT &&
    "the contract suite on a real board: set MAESTRO_PORT to its Command Port",
  !testsPackages &&
    "the packaging tests, which install from the registry: on Linux or macOS, run `npm run test:packages`",
  !process.env.CI &&
    "the transport tests on Node 22, 24 and 26, which come from the registry: run `npm run test:node`",
  process.platform === "win32" && "the tests that need a pty, links or signals: Windows has none",
  "the site's tests, which install its tools: run `npm run test:site`",
  "the tests on a real kernel, which need Debian and QEMU: run `npm run test:kernel`",
];
for (const line of skipped) if (line) console.log(`Skipped ${line}.`);
