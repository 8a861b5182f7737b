export { KEYWORDS, OPCODES, type OpcodeInfo, type OpcodeName } from "../generated/opcodes.ts";
export {
  type CheckOptions,
  type CheckResult,
  checkScript,
  type SubroutineReport,
} from "./check/check.ts";
export { compileScript } from "./compile.ts";
export { formatDiagnostics } from "./diagnostics.ts";
export { disassemble } from "./disassemble.ts";
export { formatListing, sourceAt } from "./listing.ts";
export type * from "./types.ts";
