import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

// Tests import the packages by name and get their source, through the paths in tsconfig.json.
const fromRoot = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const { paths } = JSON.parse(readFileSync(fromRoot("tsconfig.json"), "utf8")).compilerOptions;
const alias = Object.entries<[string]>(paths).map(([name, [path]]) => ({
  find: new RegExp(`^${name.replace("*", "(.+)")}$`),
  replacement: fromRoot(path).replace("*", "$1"),
}));

export default defineConfig({
  resolve: {
    alias: [
      ...alias,
      { find: "#fixtures", replacement: fromRoot("fixtures/index.ts") },
      { find: "#rigs", replacement: fromRoot("fixtures/rigs.ts") },
      { find: "#scratch", replacement: fromRoot("fixtures/scratch.ts") },
    ],
  },
  test: {
    include: ["{packages,apps}/*/test/**/*.test.ts", "test/**/*.test.ts"],
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
