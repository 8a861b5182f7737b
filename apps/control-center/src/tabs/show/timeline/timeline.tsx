import { useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { commitTyping, FileButton } from "../../../parts/controls.tsx";
import { clockText } from "../model/time.ts";
import { SoundsDialog } from "../panels/sounds-dialog.tsx";
import { useShowEditor } from "../state/editor.ts";
import { drawRuler } from "./draw.ts";
import { LaneRow } from "./lane.tsx";
import { pinch, scrub, turnWheel } from "./pointer.ts";
import { Waveform } from "./waveform.tsx";

function Ruler(): JSX.Element {
  const editor = useShowEditor();
  const canvas = useRef<HTMLCanvasElement>(null);
  useSignalEffect(() => drawRuler(editor, canvas.current as HTMLCanvasElement));
  useLayoutEffect(() => {
    const element = canvas.current as HTMLCanvasElement;
    const observer = new ResizeObserver(() => {
      editor.view.widthPx.value = element.clientWidth;
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return (
    <canvas
      ref={canvas}
      class="show-ruler"
      role="img"
      aria-label="Ruler"
      onPointerDown={(event) => scrub(editor, event)}
    />
  );
}

function Playhead(): JSX.Element {
  const { view } = useShowEditor();
  return (
    <div class="show-playhead" style={{ translate: `${view.xOf(view.playheadMs.value)}px` }} />
  );
}

function Count(): JSX.Element {
  const { recorder } = useShowEditor();
  return (
    <div class="show-count" aria-live="assertive">
      {recorder.take.value?.count || ""}
    </div>
  );
}

const Clock = (): JSX.Element => {
  const editor = useShowEditor();
  return (
    <b class="show-head" role="timer">
      {clockText(editor.view.playheadMs.value)}
    </b>
  );
};

function SoundRow(): JSX.Element {
  const editor = useShowEditor();
  const { audio, recorder } = editor;
  const [isChoosing, setIsChoosing] = useState(false);
  const name = editor.document.show.value?.sound;
  return (
    <div class="show-sound">
      <button
        type="button"
        class="show-head"
        title={name}
        disabled={recorder.isRecording.value}
        onClick={() => setIsChoosing(true)}
      >
        <span class="show-name">{name ?? "No sound"}</span> <span class="small muted">Sounds…</span>
      </button>
      {isChoosing && <SoundsDialog onClose={() => setIsChoosing(false)} />}
      {audio.sound.value ? (
        <div class="show-scrub" onPointerDown={(event) => scrub(editor, event)}>
          <Waveform sound={audio.sound.value} />
        </div>
      ) : (
        <div class="row show-no-sound">
          {(name === undefined || audio.soundProblem.value) && (
            <FileButton
              label="Sound file"
              accept="audio/*"
              onPick={(file) => audio.chooseSound(file)}
            >
              Load a sound…
            </FileButton>
          )}
          {name !== undefined && (audio.soundProblem.value ?? "Reading the sound…")}
        </div>
      )}
    </div>
  );
}

function Scrollbar(): JSX.Element {
  const { view } = useShowEditor();
  return (
    <input
      type="range"
      class="show-scrollbar"
      aria-label="Scroll the timeline"
      aria-valuetext={clockText(view.startMs.value)}
      style={{
        "--share": `${Math.min(100, (100 * view.inSightMs.value) / (view.lengthMs.value || 1))}%`,
      }}
      max={view.lastStartMs.value}
      step="any"
      value={view.startMs.value}
      disabled={view.lastStartMs.value === 0}
      onInput={({ currentTarget }) => view.scrollTo(currentTarget.valueAsNumber)}
    />
  );
}

export function Timeline(): JSX.Element {
  const editor = useShowEditor();
  const root = useRef<HTMLElement>(null);
  const ruler = (): Element => root.current?.querySelector(".show-ruler") as Element;
  const active = editor.document.activeLane.value;
  useLayoutEffect(() => {
    // Only the lanes scroll for this. The page stays where it is.
    const list = root.current?.querySelector(".show-lanes") as HTMLElement;
    const row = list.querySelector<HTMLElement>(".active");
    if (!row || list.querySelector(":active")) return;
    const least = row.offsetTop + row.offsetHeight - list.clientHeight;
    list.scrollTop = Math.min(Math.max(list.scrollTop, least), row.offsetTop);
  }, [active?.channel]);
  return (
    <section
      ref={root}
      class="card show-timeline"
      aria-label="Timeline"
      tabIndex={-1}
      // What was typed for one key must go to it before a press selects another.
      onPointerDownCapture={commitTyping}
      onWheel={(event) => turnWheel(editor, event, ruler())}
      onTouchStart={(event) => pinch(editor, event, ruler())}
      onTouchMove={(event) => pinch(editor, event, ruler())}
    >
      <div class="show-top">
        <div class="show-times">
          <Clock />
          <Ruler />
        </div>
        <SoundRow />
      </div>
      <div class="show-lanes">
        {editor.view.shownLanes.value.map((lane) => (
          <LaneRow key={lane.channel} lane={lane} isActive={lane === active} />
        ))}
        {!active && (
          <p class="empty">
            Every channel is an input. Make one a servo on the Channel Settings tab.
          </p>
        )}
      </div>
      <Scrollbar />
      <div class="show-over">
        <Playhead />
        <Count />
      </div>
    </section>
  );
}
