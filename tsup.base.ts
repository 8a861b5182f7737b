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
      compilerOptions: { ignoreDeprecations: "6.0", stripInternal: true },
      // Without this, a consumer on lib ES2022 fails on Symbol.asyncDispose.
      banner: '/// <reference lib="esnext.disposable" />',
    },
  };
}
