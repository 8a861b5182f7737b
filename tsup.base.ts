import type { Options } from "tsup";

/** Build options for a published library: ESM, CommonJS and types for each entry. */
export function library(entry: Record<string, string>): Options {
  return {
    entry,
    format: ["esm", "cjs"],
    target: "es2022",
    clean: true,
    // tsup would otherwise rewrite "node:fs" to "fs".
    removeNodeProtocol: false,
    dts: {
      // scripts/build-package.js writes these first. From the source, tsup takes several times as long.
      entry: Object.fromEntries(
        Object.entries(entry).map(([name, file]) => [
          name,
          file.replace(/^src(.*)ts$/, ".turbo/types$1d.ts"),
        ]),
      ),
      // Without this, a consumer on lib ES2022 fails on Symbol.asyncDispose.
      banner: '/// <reference lib="esnext.disposable" />',
    },
  };
}

/** The same, for a package that loads native packages when it first needs them. */
export function nativeLibrary(entry: Record<string, string>): Options {
  return {
    ...library(entry),
    // tsup would bundle an optional dependency.
    external: ["koffi"],
    esbuildOptions(options, { format }) {
      // Jest's defaults have no `import()`, so CommonJS gets a `require` that is just as lazy.
      if (format === "cjs") options.supported = { ...options.supported, "dynamic-import": false };
    },
  };
}
