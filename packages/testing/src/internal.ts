// Shared with this project's other packages. Any release may change or remove these exports.

export { formatTraffic } from "./explain/events.ts";
export { FloodLimiter } from "./explain/flood.ts";
export { parseBytes } from "./explain/notation.ts";
export { giveBack, restoredNotice } from "./probe/borrow.ts";
export { changesSinceProbe } from "./probe/leftovers.ts";
export { type ProbeBackup, probeBoard } from "./probe/probe.ts";
export { probeReportLines } from "./probe/report.ts";
