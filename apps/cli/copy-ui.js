// Puts the built Control Center inside this package, for `maestroctl ui` to serve.
import { cpSync, rmSync } from "node:fs";

const target = new URL("dist/ui", import.meta.url);
rmSync(target, { recursive: true, force: true });
cpSync(new URL("../control-center/dist", import.meta.url), target, { recursive: true });
