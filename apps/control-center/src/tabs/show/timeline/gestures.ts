// What a mouse, a pen or a finger does in a lane.

import type { ServoKey } from "@maestro-servo/show";
import { type Handle, handlesOf, withHandle } from "../model/handles.ts";
import { between, NO_PICKS, type Picked } from "../model/keys.ts";
import { clamp, type Lane } from "../model/lanes.ts";
import { NO_SELECTION, type Selection } from "../state/document.ts";
import type { ShowEditor } from "../state/editor.ts";
import { travelPx, valueAtY, yOf } from "./draw.ts";
import { type Drag, draggedTo, follow, type Point, pointIn, SLOP_PX } from "./pointer.ts";

const REACH_PX = { mouse: 8, finger: 18 };

/** The nearest key within reach. */
function keyAt(
  editor: ShowEditor,
  { keys, range }: Lane,
  { x, y }: Point,
  reachPx: number,
): number | undefined {
  const { view } = editor;
  let nearest: number | undefined;
  let least = reachPx;
  for (const index of between(keys, view.timeAt(x - reachPx), view.timeAt(x + reachPx))) {
    const { timeMs, us } = keys[index] as ServoKey;
    const distance = Math.hypot(view.xOf(timeMs) - x, yOf(editor, range, us) - y);
    if (distance <= least) [nearest, least] = [index, distance];
  }
  return nearest;
}

const pickedIn = (editor: ShowEditor, { channel }: Lane): Picked =>
  editor.document.selection.value.get(channel) ?? NO_PICKS;

function handleAt(
  editor: ShowEditor,
  lane: Lane,
  { x, y }: Point,
  reachPx: number,
): Handle | undefined {
  return handlesOf(lane.keys, pickedIn(editor, lane)).find(
    ({ timeMs, us }) =>
      Math.hypot(editor.view.xOf(timeMs) - x, yOf(editor, lane.range, us) - y) <= reachPx,
  );
}

const canGrab = (editor: ShowEditor, lane: Lane, point: Point, reachPx: number): boolean =>
  (keyAt(editor, lane, point, reachPx) ?? handleAt(editor, lane, point, reachPx)) !== undefined;

/** Ends a drag that has been drawn as a preview. */
function settle(editor: ShowEditor, label: string, isKept: boolean): void {
  const outcome = editor.document.preview.value;
  editor.document.preview.value = undefined;
  if (outcome && isKept) editor.edits.finish(label, outcome);
  else if (outcome) editor.player.pose();
}

function dragHandle(editor: ShowEditor, lane: Lane, handle: Handle): Drag {
  const picked = pickedIn(editor, lane);
  return {
    move({ x, y }) {
      const us = clamp(valueAtY(editor, lane.range, y), lane.range);
      const keys = withHandle(lane.keys, handle, editor.view.timeAt(x), us);
      editor.document.preview.value = editor.edits.outcomeOf([[lane, { keys, picked }]]);
    },
    end: (how) => settle(editor, "shape the curve", how === "drag"),
  };
}

function toggled(editor: ShowEditor, channel: number, index: number): Selection {
  const picked = new Set(editor.document.selection.value.get(channel));
  if (!picked.delete(index)) picked.add(index);
  return new Map(
    [...editor.document.selection.value, [channel, picked] as const].filter(([, set]) => set.size),
  );
}

function dragKeys(editor: ShowEditor, { channel, keys }: Lane, index: number, start: Point): Drag {
  const { edits, view } = editor;
  const only = new Map([[channel, new Set([index])]]);
  if (!editor.document.selection.value.get(channel)?.has(index)) editor.document.select(only);
  const { timeMs } = keys[index] as ServoKey;
  const grabbedMs = view.timeAt(start.x);
  // A drag straight up keeps its exact time, and one straight across its exact position.
  let [isAcross, isUp] = [false, false];
  return {
    move({ x, y }, { altKey }) {
      isAcross ||= Math.abs(x - start.x) > SLOP_PX;
      isUp ||= Math.abs(y - start.y) > SLOP_PX;
      const byMs = isAcross
        ? view.snap(timeMs + draggedTo(editor, x) - grabbedMs, altKey) - timeMs
        : 0;
      editor.document.preview.value = edits.moved(
        byMs,
        isUp ? (start.y - y) / travelPx(editor) : 0,
      );
      edits.showOutcome(editor.document.preview.value);
    },
    end(how) {
      settle(editor, "move keys", how === "drag");
      if (how === "click") editor.document.select(only);
    },
  };
}

function dragBand(
  editor: ShowEditor,
  lane: Lane,
  start: Point,
  rowPx: number,
  kept: Selection,
): Drag["move"] {
  const { view } = editor;
  const fromMs = view.timeAt(start.x);
  const row = view.shownLanes.value.indexOf(lane);
  return ({ x, y }) => {
    // Rounding must not leave out a key at the very start or end.
    const toMs = draggedTo(editor, x) + Math.sign(x - start.x) * view.msPerPx.value;
    const times = { min: Math.min(fromMs, toMs), max: Math.max(fromMs, toMs) };
    const other = Math.max(0, row + Math.floor(y / rowPx));
    const rows = view.shownLanes.value.slice(Math.min(row, other), Math.max(row, other) + 1);
    const next = new Map(kept);
    for (const { channel, keys } of rows) {
      const inside = between(keys, times.min, times.max);
      if (inside.length > 0) next.set(channel, new Set([...(kept.get(channel) ?? []), ...inside]));
    }
    view.band.value = { times, channels: rows.map(({ channel }) => channel) };
    editor.document.select(next);
  };
}

function pan({ view }: ShowEditor, start: Point): Drag["move"] {
  const fromMs = view.startMs.value;
  return ({ x }) => view.scrollTo(fromMs + (start.x - x) * view.msPerPx.value);
}

export function pressLane(editor: ShowEditor, lane: Lane, event: PointerEvent): void {
  const { player, recorder, view } = editor;
  if (event.button !== 0 || !event.isPrimary || recorder.take.value) return;
  const element = event.currentTarget as HTMLElement;
  const start = pointIn(element, event);
  const isFinger = event.pointerType === "touch";
  const reachPx = isFinger ? REACH_PX.finger : REACH_PX.mouse;
  const index = keyAt(editor, lane, start, reachPx);
  const adds = event.shiftKey || event.ctrlKey || event.metaKey;
  if (index !== undefined) {
    editor.document.activeChannel.value = lane.channel;
    if (adds) editor.document.select(toggled(editor, lane.channel, index));
    else follow(editor.workspace, event, dragKeys(editor, lane, index, start));
    return;
  }
  const handle = handleAt(editor, lane, start, reachPx);
  if (handle) {
    follow(editor.workspace, event, dragHandle(editor, lane, handle));
    return;
  }
  const rowPx = (element.closest(".show-lane") as HTMLElement).offsetHeight;
  const kept = adds ? editor.document.selection.value : NO_SELECTION;
  follow(editor.workspace, event, {
    move: isFinger ? pan(editor, start) : dragBand(editor, lane, start, rowPx, kept),
    end(how) {
      view.band.value = undefined;
      if (how === "click" || (how === "drag" && !isFinger))
        editor.document.activeChannel.value = lane.channel;
      if (how !== "click" || adds) return;
      editor.document.select(NO_SELECTION);
      if (!player.isPlaying.value) player.seek(view.snap(view.timeAt(start.x), event.altKey));
    },
  });
}

/** A finger on a key drags it, where it would otherwise scroll the page. */
export function touchLane(editor: ShowEditor, lane: Lane, event: TouchEvent): void {
  const point = pointIn(event.currentTarget as Element, event.touches[0] as Touch);
  if (event.cancelable && canGrab(editor, lane, point, REACH_PX.finger)) event.preventDefault();
}

export function hoverLane(editor: ShowEditor, lane: Lane, event: PointerEvent): void {
  const element = event.currentTarget as HTMLElement;
  if (event.buttons !== 0) return;
  element.style.cursor = canGrab(editor, lane, pointIn(element, event), REACH_PX.mouse)
    ? "grab"
    : "";
}

export function addKeyAtPointer(editor: ShowEditor, lane: Lane, event: MouseEvent): void {
  const { edits, recorder, view } = editor;
  const point = pointIn(event.currentTarget as Element, event);
  if (recorder.take.value || keyAt(editor, lane, point, REACH_PX.mouse) !== undefined) return;
  const value = clamp(Math.round(valueAtY(editor, lane.range, point.y)), lane.limits);
  edits.addKey(lane, view.snap(view.timeAt(point.x), event.altKey), value);
}
