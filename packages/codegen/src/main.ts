// Writes the generated files. With --check, it writes nothing and fails if one is out of date.
import { spec } from "@maestro-servo/spec";
import { CODE_FOLDER, DOCS_FOLDER, generate, ROOT } from "./generate.ts";
import { syncFiles } from "./sync.ts";

process.chdir(ROOT);
syncFiles(generate(spec), [CODE_FOLDER, DOCS_FOLDER], "pnpm generate");
