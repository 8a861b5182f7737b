import { SERVO_POWER } from "@maestro-servo/core/internal";
import { firmwareBcd } from "@maestro-servo/core/protocol";
import { MODELS } from "@maestro-servo/web";
import { examineStatus, type Finding } from "@maestro-servo/web/doctor";
import type { JSX } from "preact";
import { useWorkspace } from "../parts/context.ts";
import { Button, FileButton } from "../parts/controls.tsx";
import { ProbeCard } from "../probe/card.tsx";
import { USB_ONLY } from "../state/board.ts";
import type { Advice } from "../state/checkup.ts";
import { upgrade } from "../state/firmware.ts";
import type { Workspace } from "../state/workspace.ts";
import { useSettled } from "../work/settled.ts";

const LEVELS = {
  problem: { tone: "bad", word: "Problem" },
  note: { tone: "warn", word: "Note" },
  ok: { tone: "good", word: "Fine" },
};

async function examine({ board, checkup }: Workspace): Promise<Advice[]> {
  const usb = board.usb();
  const isOld = firmwareBcd(usb.firmwareVersion) < MODELS[usb.model].latestFirmware;
  const findings: Finding[] = [
    ...(await checkup.examineApplied()),
    ...examineStatus(await usb.getStatus()),
    ...(isOld ? [{ level: "note", code: "firmware", message: "" } as const] : []),
    SERVO_POWER,
  ];
  // One cure is offered once.
  const unique = findings
    .filter(({ code, sameAs }) => !sameAs && code !== "no-pulses-until-baud")
    .map((finding) => checkup.adviceOf(finding));
  return Object.keys(LEVELS).flatMap((wanted) => unique.filter(({ level }) => level === wanted));
}

function Checkup(): JSX.Element {
  const workspace = useWorkspace();
  const { board, driving, live } = workspace;
  const { value = [], problem } = useSettled(
    () => examine(workspace),
    [board.link.value, board.applied.value, live.activeErrors.value, driving.isScriptRunning.value],
  );
  if (problem) return <p class="callout bad">{problem}</p>;
  return (
    <ul class="findings" aria-label="Findings">
      {value.map(({ level, text, cure }, index) => (
        <li key={index}>
          <b>
            <span class={`lamp ${LEVELS[level].tone}`} /> {LEVELS[level].word}
          </b>
          <span>{text}</span>
          {cure && (
            <Button whyNot={board.whyNoUsb.value} onClick={cure.run}>
              {cure.label}
            </Button>
          )}
        </li>
      ))}
    </ul>
  );
}

export function BoardTab(): JSX.Element {
  const workspace = useWorkspace();
  const { board } = workspace;
  const { model } = board.applied.value;
  const usb = board.link.value?.usb;
  const { name, boardCode } = MODELS[model];
  return (
    <div class="stack readable">
      <section class="card stack">
        <h2>Check-up</h2>
        {usb ? <Checkup /> : <p class="callout">{USB_ONLY}</p>}
      </section>
      <section class="card stack">
        <h2>
          Firmware <span class="badge">Experimental</span>
        </h2>
        <p>
          {usb && `This board runs firmware ${usb.firmwareVersion}. `}To upgrade it, get the file
          for the {name} from Pololu. Its name has “{boardCode}” in it, and ends in “.pgm”.
        </p>
        <p class="muted">
          This upgrade has never run on a real board. Where you can, use Pololu's own software.
        </p>
        <div class="row">
          <FileButton
            label="Firmware file"
            accept=".pgm"
            whyNot={board.whyNoUsb.value}
            onPick={(file) => upgrade(workspace, file, model)}
          >
            Upgrade from a file
          </FileButton>
        </div>
      </section>
      <ProbeCard />
    </div>
  );
}
