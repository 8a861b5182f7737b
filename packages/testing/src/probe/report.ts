import { MODELS, type Model } from "@maestro-servo/core";
import { count } from "@maestro-servo/core/internal";

export interface Finding {
  id: string;
  case: string;
  /** The script, where `assumed` and `found` are just what it leaves. */
  script: string | undefined;
  assumed: string;
  found: string;
  agrees: boolean;
}

/** It has no serial number, as it is meant to be made public. */
export interface ProbeReport {
  /** Of this format. */
  version: 1;
  /** Of the program that ran the probe. */
  toolVersion: string;
  model: Model;
  firmwareVersion: string;
  simulated: boolean;
  /** False if the probe was cut short. */
  complete: boolean;
  /** The script speed to plan shows and sketches for. Undefined if it could not be measured. */
  instructionsPerSecond: number | undefined;
  findings: Finding[];
  untried: { id: string; case: string; reason: string }[];
}

const cell = (text: string): string => text.replace(/\s+/g, " ").replaceAll("|", "\\|");

function rowOf({ case: what, script, assumed, found, agrees }: Finding): string {
  const cells = [
    script ? `${what}: \`${script}\`` : what,
    assumed,
    found,
    agrees ? "yes" : "**no**",
  ];
  return `| ${cells.map(cell).join(" | ")} |`;
}

function speedLines({ instructionsPerSecond: speed }: ProbeReport): string[] {
  if (speed === undefined) return [];
  return [
    "",
    `To plan shows and sketches for this board, use \`--instructions-per-second ${speed}\`, or \`instructionsPerSecond: ${speed}\` in a program. This was measured with every servo off, so leave some room.`,
  ];
}

/** In Markdown, to paste into an issue. `tool` names the program that ran the probe. */
export function probeReportLines(report: ProbeReport, tool: string): string[] {
  const { model, firmwareVersion, toolVersion, simulated, complete, findings, untried } = report;
  const differing = findings.filter(({ agrees }) => !agrees).length;
  return [
    `### Probe of a ${simulated ? "simulated " : ""}${MODELS[model].name}, firmware ${firmwareVersion}`,
    "",
    `${tool} ${toolVersion} tried ${count(findings.length, "assumption")}, and left ${untried.length} alone. Different: ${differing || "none"}.${complete ? "" : " The probe was cut short."}`,
    "",
    "| Case | Assumed | Found | Same |",
    "| --- | --- | --- | --- |",
    ...findings.map(rowOf),
    ...speedLines(report),
  ];
}
