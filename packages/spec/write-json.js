// Writes the built spec as JSON, for other languages.
import { writeFileSync } from "node:fs";
import { spec } from "./dist/index.js";

writeFileSync(new URL("dist/spec.json", import.meta.url), `${JSON.stringify(spec, null, 2)}\n`);
