import { count } from "@maestro-servo/core/internal";
import { computed, effect } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useWorkspace } from "../../../parts/context.ts";
import { isSame } from "../../../storage/merge.ts";
import { colorOf } from "../../status/colors.ts";
import { keysOf, NO_PICKS } from "../model/keys.ts";
import type { Lane } from "../model/lanes.ts";
import { type ShowEditor, useShowEditor } from "../state/editor.ts";
import { drawLane, lanePx } from "./draw.ts";
import { addKeyAtPointer, hoverLane, pressLane, touchLane } from "./gestures.ts";

/** What the board does with a lane, if that has been worked out for its present keys. */
function onBoard({ fitting }: ShowEditor, { channel, track }: Lane) {
  const fittedTrack = fitting.fit.value?.show.tracks.find((each) => each.channel === channel);
  const result = isSame(fittedTrack, track) ? fitting.fit.value?.result : undefined;
  return {
    bytes: result?.tracks.find((each) => each.channel === channel)?.bytes,
    pulses: result?.pulses.find((each) => each.channel === channel),
    misses: result?.misses.filter((each) => each.channel === channel) ?? [],
  };
}

/** Repaints a lane when something in it changes, and not for a change in another. */
function keepPainted(editor: ShowEditor, canvas: HTMLCanvasElement, lane: Lane): () => void {
  const { recorder, view } = editor;
  const { channel } = lane;
  const track = computed(
    () =>
      editor.document.preview.value?.show.tracks.find((each) => each.channel === channel) ??
      lane.track,
  );
  const picked = computed(() =>
    (editor.document.preview.value?.selection ?? editor.document.selection.value).get(channel),
  );
  const recording = computed(() =>
    recorder.take.value?.channel === channel ? recorder.take.value : undefined,
  );
  const times = computed(() =>
    view.band.value?.channels.includes(channel) ? view.band.value.times : undefined,
  );
  return effect(() => {
    const shown = { ...lane, track: track.value, keys: keysOf(track.value) };
    drawLane(editor, canvas, {
      lane: shown,
      picked: picked.value ?? NO_PICKS,
      samples: recording.value?.samples,
      band: times.value,
      ...onBoard(editor, shown),
    });
  });
}

export function LaneRow({ lane, isActive }: { lane: Lane; isActive: boolean }): JSX.Element {
  const { messages } = useWorkspace();
  const editor = useShowEditor();
  const canvas = useRef<HTMLCanvasElement>(null);
  const [isInSight, setIsInSight] = useState(false);
  useLayoutEffect(() => {
    const observer = new IntersectionObserver((entries) =>
      setIsInSight(entries.at(-1)?.isIntersecting ?? false),
    );
    observer.observe(canvas.current as Element);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(
    () => (isInSight ? keepPainted(editor, canvas.current as HTMLCanvasElement, lane) : undefined),
    [lane, isInSight],
  );
  const { channel, name, keys, isPlayable } = lane;
  const { bytes } = onBoard(editor, lane);
  return (
    <div
      class={`show-lane ${isActive ? "active" : ""}`}
      style={{ "--channel": colorOf(channel), "--height": `${lanePx(editor)}px` }}
    >
      <button
        type="button"
        class="show-head"
        aria-pressed={isActive}
        disabled={editor.recorder.isRecording.value && !isActive}
        onClick={() => editor.edits.activate(channel)}
      >
        <span class="show-name">
          <b>{channel}</b> {name}
        </span>{" "}
        <span class={`small ${isPlayable ? "muted" : "show-wrong"}`}>
          {!isPlayable && "Cannot play"}
          {isPlayable && keys.length > 0 && <span>{count(keys.length, "key")}</span>}{" "}
          {bytes !== undefined && <span>{count(bytes, "byte")}</span>}
        </span>
      </button>
      <canvas
        ref={canvas}
        role="img"
        aria-label={`Channel ${channel} lane`}
        onPointerDown={(event) => pressLane(editor, lane, event)}
        onPointerMove={(event) => hoverLane(editor, lane, event)}
        onTouchStart={(event) => touchLane(editor, lane, event)}
        onDblClick={(event) => messages.attempt(() => addKeyAtPointer(editor, lane, event))}
      />
    </div>
  );
}
