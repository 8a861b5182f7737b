import { errorFlags } from "@maestro-servo/core";
import { count, hexBytes } from "@maestro-servo/core/internal";
import { formatDiagnostics } from "@maestro-servo/core/script";
import type { Settings } from "@maestro-servo/core/settings";
import { type RunDiagnosis, seconds } from "@maestro-servo/project/internal";
import type { FakeMaestro } from "@maestro-servo/testing";
import { errorLines, hexWord, table } from "../../../display.ts";
import { readingText } from "../../../readings.ts";
import type { BuiltScript } from "../../../scripts.ts";
import type { Session } from "../../../session.ts";
import type { RunBoard } from "./board.ts";

const SHOWN_BURSTS = 20;
const BURST_BYTES = 16;
/** Bytes that follow within this share a line. */
const BURST_GAP_MS = 2;

export interface Outcome {
  fake: FakeMaestro;
  script: BuiltScript;
  board: RunBoard;
  diagnosis: RunDiagnosis;
  timeMs: number;
  interrupted: boolean;
}

export function sentLines({ sent, sentCount }: Pick<RunDiagnosis, "sent" | "sentCount">): string[] {
  const bursts: RunDiagnosis["sent"][] = [];
  for (const [index, entry] of sent.entries()) {
    const burst = bursts.at(-1);
    const gapMs = entry.timeMs - (sent[index - 1]?.timeMs ?? 0);
    if (burst && burst.length < BURST_BYTES && gapMs <= BURST_GAP_MS) burst.push(entry);
    else if (bursts.length < SHOWN_BURSTS) bursts.push([entry]);
    else break;
  }
  const rows = bursts.map((burst) => [
    `  ${seconds(burst[0]?.timeMs ?? 0)}`,
    burst.map(({ byte }) => byte).join(" "),
    `(hex ${hexBytes(burst.map(({ byte }) => byte))})`,
  ]);
  const more = sentCount - bursts.flat().length;
  return sentCount
    ? [
        `Sent ${count(sentCount, "byte")} on TX:`,
        ...table(rows),
        ...(more ? [`  and ${more} more`] : []),
      ]
    : [];
}

export function channelLines({ positions }: FakeMaestro, settings: Settings): string[] {
  const active = settings.channels.flatMap(({ name, mode }, channel) => {
    const position = positions[channel] as number;
    return position ? [[` ${channel}`, name, readingText({ mode, position })]] : [];
  });
  if (active.length === 0) return ["Every channel is off."];
  const title =
    settings.serialMode === "uart-detect"
      ? "Channels that are set, though no pulses leave until a baud rate is detected:"
      : "Channels that are on:";
  return [title, ...table(active)];
}

function variableLines(variables: RunDiagnosis["variables"]): string[] {
  return variables.length
    ? [`Variables: ${variables.map(({ name, value }) => `${name} = ${value}`).join(", ")}`]
    : [];
}

export function report(session: Session, outcome: Outcome): void {
  const { fake, script, board, diagnosis, timeMs, interrupted } = outcome;
  const { errors, positions, pulses, redLed } = fake;
  const { running, stack, callStack, programCounter, lastInstructionMs } = fake.script;
  const { name, source } = script.file;
  const { found, causes, place, fault, variables } = diagnosis;
  if (found.length > 0) session.note(formatDiagnostics(found, source, name));

  const diagnostics = [...script.diagnostics, ...found];
  const warnings = [...script.setup, ...board.warnings];
  const total = diagnostics.length + warnings.length;
  const flags = errorFlags(errors);
  const where = place ? `line ${place.line}` : "its end";
  const excerpt = ({ line }: { line: number }): string =>
    `  ${line} | ${source.split(/\r\n?|\n/)[line - 1]?.slice(0, 200)}`;
  const blame = causes.length
    ? causes.flatMap((cause) => [
        `The likely cause is ${cause.code}, on line ${cause.line}:`,
        excerpt(cause),
      ])
    : (errors || fault) && place
      ? [excerpt(place)]
      : [];
  session.result(
    {
      running,
      errors,
      errorFlags: flags,
      stack,
      callStack,
      positions,
      pulses,
      timeMs,
      interrupted,
      stoppedAtMs: running ? undefined : lastInstructionMs,
      programCounter,
      line: place?.line,
      column: place?.column,
      causes,
      ...(script.sketch && { fault, variables }),
      redLed,
      sent: diagnosis.sent,
      sentCount: diagnosis.sentCount,
      diagnostics,
      warnings,
      complete: script.complete,
      incomplete: script.incomplete,
    },
    [
      ...(interrupted ? [`The run was interrupted after ${seconds(timeMs)}.`] : []),
      running
        ? `After ${seconds(timeMs)} the script is still running, at ${where}.`
        : `The script stopped after ${seconds(lastInstructionMs)}, at ${where}.`,
      ...(script.bytesUsed ? [] : ["It has no instructions."]),
      ...blame,
      ...(fault ? [`${fault} The red LED is on.`] : []),
      ...(errors
        ? [`Errors: ${hexWord(errors)}`, ...(causes.length ? flags : errorLines(flags))]
        : []),
      ...(total
        ? [
            `${errors || fault ? "Also" : "The board raised no error, but see"} ${count(total, "warning")} above.`,
          ]
        : []),
      ...(errors || fault || total ? [] : ["No errors."]),
      ...(script.sketch ? variableLines(variables) : [`Stack: [${stack.join(" ")}]`]),
      ...channelLines(fake, board.settings),
      ...sentLines(diagnosis),
    ],
  );
}
