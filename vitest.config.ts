import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defaultExclude, defineConfig } from "vitest/config";

// Tests import the packages by name. They get the source, through the paths in tsconfig.json, or with
// `--mode built` the built packages, which Node loads by itself and runs in about two thirds of the time.
const fromRoot = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const { paths } = JSON.parse(readFileSync(fromRoot("tsconfig.json"), "utf8")).compilerOptions;
const source = Object.entries<[string]>(paths).map(([name, [path]]) => ({
  find: new RegExp(`^${name.replace("*", "(.+)")}$`),
  replacement: fromRoot(path).replace("*", "$1"),
}));
const built = source.map(({ find, replacement }) => ({
  find,
  replacement: replacement.replace(/src.([\w$]+)(.index)?\.ts$/, (_, entry) => `dist/${entry}.js`),
}));
const helpers = [
  { find: "#fixtures", replacement: fromRoot("fixtures/index.ts") },
  { find: "#rigs", replacement: fromRoot("fixtures/rigs.ts") },
  { find: "#scratch", replacement: fromRoot("fixtures/scratch.ts") },
];

// These install from the registry, build the site or boot a kernel, so they run only on request and in CI.
const SLOW: Record<string, string> = {
  packages: "test/packaging/*.test.ts",
  site: "test/site/*.test.ts",
  kernel: "test/kernel/*.test.ts",
};

const NOT_QUICK = [
  // These start the built programs or a browser. All other tests need only the source.
  "test/browser/*.test.ts",
  "test/{ctrl-c,programs,several-programs}.test.ts",
  "packages/node/test/{serial-process,store}.test.ts",
  // These are the longest of the rest. Most of them try thousands of random cases.
  "test/{docs,soak}.test.ts",
  "packages/core/test/{compiler,ownership-model,sequences}.test.ts",
  "packages/testing/test/fast-forward.test.ts",
  "packages/show/test/{files,fit}.test.ts",
  "packages/sketch/test/{cases,diagnostics,differential*,size,timed-moves}.test.ts",
  "packages/project/test/{file,review,rules-random}.test.ts",
];
const ALL = ["{packages,apps}/*/test/**/*.test.ts", "test/*.test.ts", "test/browser/*.test.ts"];

// These mock parts of the source or measure the heap, so each has the source, and a process to itself.
// The other files share processes, which saves loading and warming up the SDK for each: they must undo
// what they change.
const ISOLATED = [
  "test/{docs,soak}.test.ts",
  "packages/node/test/{open,store}.test.ts",
  "apps/cli/test/probe.test.ts",
];

export default defineConfig(({ mode }) => {
  const resolve = { alias: [...source, ...helpers] };
  const hookTimeout = 900_000;
  if (SLOW[mode])
    return {
      resolve,
      test: { include: [SLOW[mode]], maxWorkers: 1, testTimeout: 900_000, hookTimeout },
    };

  const exclude = [...defaultExclude, ...(mode === "quick" ? NOT_QUICK : [])];
  const test = {
    exclude,
    setupFiles: ["fixtures/setup.ts"],
    // No test uses TLS, and with extra certificates Node takes three times as long to start.
    env: { NODE_EXTRA_CA_CERTS: "" },
    testTimeout: 120_000,
    hookTimeout,
  };
  const isolated = { name: "isolated", include: ISOLATED };
  const shared = {
    name: "shared",
    include: ALL,
    exclude: [...exclude, ...ISOLATED],
    isolate: false,
    server: { deps: { external: [/packages\/\w+\/dist\//] } },
  };
  const packages = mode === "built" ? built : source;
  return {
    test: {
      // The browser tests often wait, so one more worker than cores keeps the cores busy.
      maxWorkers: availableParallelism() + (mode === "quick" ? 0 : 1),
      projects: [
        { mode, resolve, test: { ...test, ...isolated } },
        { mode, resolve: { alias: [...packages, ...helpers] }, test: { ...test, ...shared } },
      ],
    },
  };
});
