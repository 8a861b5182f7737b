import { count, SCRIPT_SPEED } from "@maestro-servo/core/internal";
import type { Miss } from "@maestro-servo/show";
import type { JSX } from "preact";
import { useWorkspace } from "../../../parts/context.ts";
import { Button, NumberField } from "../../../parts/controls.tsx";
import { applyProject } from "../../../state/upload.ts";
import { type Lane, typeOf } from "../model/lanes.ts";
import { type ShowEditor, useShowEditor } from "../state/editor.ts";
import type { OnBoard } from "../state/fit-worker.ts";
import { Labelled } from "./labelled.tsx";

const numbers = (list: readonly Lane[]): string =>
  `${list.length > 1 ? "Channels" : "Channel"} ${list.map(({ channel }) => channel).join(", ")}`;

function goToMiss({ edits, player, view }: ShowEditor, misses: readonly Miss[]): void {
  const { channel, fromMs } =
    misses.find(({ fromMs }) => fromMs > view.playheadMs.value) ?? (misses[0] as Miss);
  edits.activate(channel);
  player.seek(fromMs);
}

function Verdict({ bytes, capacity, toleranceUs, misses, slowErrorUs }: OnBoard): JSX.Element {
  const editor = useShowEditor();
  if (bytes > capacity)
    return (
      <span class="show-wrong" title="Shorten it, use fewer lanes, or make the moves simpler">
        It is too large for the board, but plays from here.
      </span>
    );
  if (misses.length === 0)
    return (
      <span class="muted">
        The thin line is what it will do, within {toleranceUs} µs.
        {slowErrorUs !== undefined &&
          ` On a slow board, ${Math.ceil(slowErrorUs)} µs. The probe on the Board tab measures your script speed.`}
      </span>
    );
  return (
    <Button kind="quiet" title="Goes to the next one" onClick={() => goToMiss(editor, misses)}>
      <span class="show-wrong">It cannot keep up in {count(misses.length, "red place")}</span>
    </Button>
  );
}

/** The memory that the show takes when the board plays it alone, and how closely the board follows it. */
export function Memory(): JSX.Element {
  const { project } = useWorkspace();
  const { fitting } = useShowEditor();
  const { result, problem } = fitting.fit.value ?? {};
  return (
    <section
      class="row grow show-fit"
      aria-label="Memory for this show"
      aria-busy={fitting.isFitting.value}
    >
      {result && (
        <>
          <meter
            aria-label="Script memory"
            value={result.bytes}
            high={result.capacity - 1}
            max={result.capacity}
          />
          <span>
            Would take <b>{result.bytes}</b> of {result.capacity} bytes.
          </span>
          <Verdict {...result} />
        </>
      )}
      {result && (
        <Labelled name="Script speed" unit="instructions a second">
          <NumberField
            label="Script speed, in instructions a second"
            value={project.current.value.instructionsPerSecond}
            min={SCRIPT_SPEED.least}
            max={SCRIPT_SPEED.most}
            orZero
            placeholder="unknown"
            onCommit={(speed) =>
              project.edit("change the script speed", { instructionsPerSecond: speed || undefined })
            }
          />
        </Labelled>
      )}
      {problem && (
        <span class="show-wrong">What the board will do could not be worked out. {problem}</span>
      )}
      {fitting.isFitting.value && !fitting.fit.value && (
        <span class="muted">Working out what the board will do…</span>
      )}
    </section>
  );
}

/** Why a lane, or the whole show, will not move as it is drawn. */
export function PlaybackProblems(): JSX.Element {
  const workspace = useWorkspace();
  const editor = useShowEditor();
  const { board, driving, project } = workspace;
  const used = editor.document.lanes.value.filter(({ track }) => track);
  const missing = used.filter(({ channel }) => !project.settings.value.channels[channel]);
  const mismatched = used.filter((lane) => !lane.isPlayable && !missing.includes(lane));
  const unapplied = used.filter(
    ({ isPlayable, channel, type }) =>
      isPlayable && typeOf(board.inForce.value.channels[channel]) !== type,
  );
  const cut = used.filter(({ range, limits }) => range.min < limits.min || range.max > limits.max);
  return (
    <>
      {driving.isScriptRunning.value && editor.player.movesServos.value && (
        <p class="callout row">
          The board is running its script, so the servos do not follow the playhead.
          <Button whyNot={board.whyNoBoard.value} onClick={() => board.client().stopScript()}>
            Stop the script
          </Button>
        </p>
      )}
      {driving.driver.value && !editor.player.isPlaying.value && (
        <p class="callout">
          {driving.driver.value.label}, so the servos do not follow the playhead.
        </p>
      )}
      {missing.length > 0 && (
        <p class="callout bad">
          {numbers(missing)}: this board has no such channel. Copy the keys to another lane, and
          clear theirs.
        </p>
      )}
      {mismatched.map(({ channel, type }) => {
        const kind = type === "servo" ? "a servo" : "an output";
        return (
          <p key={channel} class="callout bad row">
            Channel {channel} is not set up as {kind}, so its lane does not play.
            <Button
              whyNot={board.whyNoUsb.value}
              onClick={() => project.setChannelMode(channel, type)}
            >
              Make channel {channel} {kind}
            </Button>
          </p>
        );
      })}
      {unapplied.length > 0 && (
        <p class="callout warn row">
          {numbers(unapplied)} will play once the board has the new settings.
          <Button whyNot={board.whyNoUsb.value} onClick={() => applyProject(workspace)}>
            Write them to the board
          </Button>
        </p>
      )}
      {cut.length > 0 && (
        <p class="callout warn row">
          {numbers(cut)}: the curve goes past the servo's limits, into the grey. The servo stops at
          the limit.
          <Button onClick={() => workspace.openTab("Channel Settings")}>See the limits</Button>
        </p>
      )}
    </>
  );
}
