import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** A path in this package. Both `src` and `dist` are one folder below its root. */
export const assetPath = (path: string): string =>
  fileURLToPath(new URL(`../${path}`, import.meta.url));
export const readAsset = (path: string): string => readFileSync(assetPath(path), "utf8");
