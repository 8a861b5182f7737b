// npm start [-- ARGS]: installs, builds and runs maestroctl. With no arguments, the demo on a fake.
import { build, install } from "./workspace.js";

install();
build();
if (process.argv.length === 2) process.argv.push("--sim", "mini12", "demo");
// npm has moved to the repository's root, but a file's name is relative to where the user was.
process.chdir(process.env.INIT_CWD ?? ".");
await import("../apps/cli/bin/maestroctl.cjs");
