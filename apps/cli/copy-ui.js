// Puts the built Control Center inside this package, for `maestroctl ui` to serve.
import { cpSync } from "node:fs";

cpSync(new URL("../control-center/dist", import.meta.url), new URL("dist/ui", import.meta.url), {
  recursive: true,
});
