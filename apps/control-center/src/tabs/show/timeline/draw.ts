// Paints a lane and the ruler. The work depends on the pixels and the keys in sight, not on the show's length.

import type { Miss, Pulses, ServoKey } from "@maestro-servo/show";
import { colorOf } from "../../status/colors.ts";
import { handlesOf } from "../model/handles.ts";
import { countBefore, type Keys, ON, type Picked } from "../model/keys.ts";
import { clamp, type Lane, type Range, valueAt } from "../model/lanes.ts";
import { clockText, roundStep } from "../model/time.ts";
import type { ShowEditor } from "../state/editor.ts";
import { blank, Pen } from "./canvas.ts";

const RULER_PX = 26;
const PAD_PX = 9;
const LABEL_PX = 64;
/** Keys that are closer than this on average would only hide the curve. */
const CROWDED_PX = 7;

export const lanePx = (editor: ShowEditor): number => (editor.view.hasTallLanes.value ? 140 : 64);
export const travelPx = (editor: ShowEditor): number => lanePx(editor) - 2 * PAD_PX;
const tickMs = (editor: ShowEditor): number => roundStep(LABEL_PX * editor.view.msPerPx.value);

/** A servo that is off is at the foot of its lane. */
export function yOf(editor: ShowEditor, { min, max }: Range, value: number): number {
  const share = max > min ? (value - min) / (max - min) : 0.5;
  return PAD_PX + travelPx(editor) * (1 - clamp(share, { min: 0, max: 1 }));
}

export const valueAtY = (editor: ShowEditor, { min, max }: Range, y: number): number =>
  max - ((y - PAD_PX) / travelPx(editor)) * (max - min);

export interface Picture {
  lane: Lane;
  picked: Picked;
  /** What the board does. */
  pulses: Pulses | undefined;
  misses: readonly Miss[];
  /** A recording that is under way. */
  samples: Keys | undefined;
  /** The times that are being selected. */
  band: Range | undefined;
}

const inSight = (editor: ShowEditor): Range => ({
  min: Math.max(0, editor.view.timeAt(0)),
  max: Math.min(editor.view.lengthMs.value, editor.view.timeAt(editor.view.widthPx.value)),
});

function ticks(editor: ShowEditor, stepMs: number): number[] {
  const { min, max } = inSight(editor);
  const first = Math.floor(min / stepMs);
  return Array.from(
    { length: Math.floor(max / stepMs) - first + 1 },
    (_, n) => (first + n) * stepMs,
  );
}

/** Undefined where a servo is off. */
const curveY = (editor: ShowEditor, { type, range }: Lane, value: number): number | undefined =>
  type === "servo" && value === 0 ? undefined : yOf(editor, range, value);

function shade(
  context: CanvasRenderingContext2D,
  color: string,
  ...box: [number, number, number, number]
): void {
  Object.assign(context, { fillStyle: color, globalAlpha: 0.16 });
  context.fillRect(...box);
  context.globalAlpha = 1;
}

function drawGround(
  editor: ShowEditor,
  context: CanvasRenderingContext2D,
  { lane, misses, band }: Picture,
): void {
  const { view } = editor;
  const { line, muted, bad, accent } = editor.theme.palette.value;
  const [width, height] = [view.widthPx.value, lanePx(editor)];
  context.fillStyle = line;
  for (const timeMs of ticks(editor, tickMs(editor)))
    context.fillRect(Math.round(view.xOf(timeMs)), 0, 1, height);
  const { limits, range } = lane;
  if (range.max > limits.max) shade(context, muted, 0, 0, width, yOf(editor, range, limits.max));
  if (range.min < limits.min)
    shade(context, muted, 0, yOf(editor, range, limits.min), width, height);
  for (const { fromMs, toMs } of misses)
    shade(context, bad, view.xOf(fromMs) - 1, 0, view.xOf(toMs) - view.xOf(fromMs) + 2, height);
  if (band)
    shade(context, accent, view.xOf(band.min), 0, view.xOf(band.max) - view.xOf(band.min), height);
}

/** A value for each pixel, and each key as well, so that no peak between two pixels is lost. */
function drawCurve(editor: ShowEditor, context: CanvasRenderingContext2D, lane: Lane): void {
  const { view } = editor;
  const { min, max } = inSight(editor);
  const { keys } = lane;
  const pen = new Pen(context);
  const cutOff = lane.track?.type === "servo" ? lane.track : undefined;
  const reach = { min: cutOff?.minUs ?? 0, max: cutOff?.maxUs ?? Infinity };
  let next = countBefore(keys, min);
  for (let timeMs = min; timeMs < max + view.msPerPx.value; timeMs += view.msPerPx.value) {
    const untilMs = Math.min(timeMs, max);
    for (let key = keys[next]; key && key.timeMs <= untilMs; key = keys[++next])
      pen.to(view.xOf(key.timeMs), curveY(editor, lane, key.us && clamp(key.us, reach)));
    pen.to(view.xOf(untilMs), curveY(editor, lane, valueAt(lane, untilMs)));
  }
  pen.stroke(colorOf(lane.channel), 3);
}

function drawPulses(
  editor: ShowEditor,
  context: CanvasRenderingContext2D,
  lane: Lane,
  { timesMs, us }: Pulses,
): void {
  const { min, max } = inSight(editor);
  const pen = new Pen(context);
  const after = timesMs.findIndex((timeMs) => timeMs > min);
  const first = Math.max(0, (after < 0 ? timesMs.length : after) - 1);
  for (let at = first; (timesMs[at] ?? Infinity) <= max; at++) {
    const y = curveY(editor, lane, lane.type === "output" ? (us[at] ? ON : 0) : (us[at] as number));
    pen.to(editor.view.xOf(Math.max(timesMs[at] as number, min)), y);
    pen.to(editor.view.xOf(Math.min(timesMs[at + 1] ?? max, max)), y);
  }
  pen.stroke(editor.theme.palette.value.text, 1);
}

function drawSamples(
  editor: ShowEditor,
  context: CanvasRenderingContext2D,
  lane: Lane,
  samples: Keys,
): void {
  const { card, bad } = editor.theme.palette.value;
  const [from, to] = [samples[0], samples.at(-1)].map((key) =>
    editor.view.xOf(key?.timeMs ?? 0),
  ) as [number, number];
  context.fillStyle = card;
  context.fillRect(from, 0, to - from, lanePx(editor));
  const pen = new Pen(context);
  for (const { timeMs, us } of samples.slice(countBefore(samples, inSight(editor).min)))
    pen.to(editor.view.xOf(timeMs), yOf(editor, lane.range, us));
  pen.stroke(bad, 2);
}

function drawKeys(
  editor: ShowEditor,
  context: CanvasRenderingContext2D,
  { lane, picked }: Picture,
): void {
  const { view } = editor;
  const { keys, range, channel } = lane;
  const { card, text } = editor.theme.palette.value;
  const [first, end] = [
    countBefore(keys, view.timeAt(-5)),
    countBefore(keys, view.timeAt(view.widthPx.value + 5)),
  ];
  const isCrowded = (end - first) * CROWDED_PX > view.widthPx.value;
  for (const isPicked of isCrowded ? [true] : [false, true]) {
    const size = isCrowded ? 2 : isPicked ? 5.5 : 4;
    let lastX = -Infinity;
    context.beginPath();
    for (let at = first; at < end; at++) {
      if (picked.has(at) !== isPicked) continue;
      const { timeMs, us } = keys[at] as ServoKey;
      const [x, y] = [view.xOf(timeMs), yOf(editor, range, us)];
      if (isCrowded && x - lastX < size) continue;
      lastX = x;
      context.moveTo(x - size, y);
      context.lineTo(x, y - size);
      context.lineTo(x + size, y);
      context.lineTo(x, y + size);
      context.lineTo(x - size, y);
    }
    const colors = { fillStyle: isPicked ? text : card, strokeStyle: colorOf(channel) };
    Object.assign(context, { ...colors, lineWidth: 1.5, lineJoin: "round" });
    context.fill();
    if (!isCrowded) context.stroke();
  }
}

function drawHandles(
  editor: ShowEditor,
  context: CanvasRenderingContext2D,
  { lane, picked }: Picture,
): void {
  const { accent } = editor.theme.palette.value;
  Object.assign(context, { fillStyle: accent, strokeStyle: accent, lineWidth: 1 });
  for (const { key, timeMs, us } of handlesOf(lane.keys, picked)) {
    const [x, y] = [editor.view.xOf(timeMs), yOf(editor, lane.range, us)];
    context.beginPath();
    context.moveTo(editor.view.xOf(key.timeMs), yOf(editor, lane.range, key.us));
    context.lineTo(x, y);
    context.stroke();
    context.beginPath();
    context.arc(x, y, 3, 0, 2 * Math.PI);
    context.fill();
  }
}

export function drawLane(editor: ShowEditor, canvas: HTMLCanvasElement, picture: Picture): void {
  const { lane, pulses, samples } = picture;
  const context = blank(editor, canvas, lanePx(editor));
  drawGround(editor, context, picture);
  if (lane.track) drawCurve(editor, context, lane);
  if (pulses) drawPulses(editor, context, lane, pulses);
  drawHandles(editor, context, picture);
  drawKeys(editor, context, picture);
  if (samples?.length) drawSamples(editor, context, lane, samples);
}

export function drawRuler(editor: ShowEditor, canvas: HTMLCanvasElement): void {
  const { view } = editor;
  const context = blank(editor, canvas, RULER_PX);
  const stepMs = tickMs(editor);
  Object.assign(context, {
    fillStyle: editor.theme.palette.value.muted,
    font: "11px Inter, system-ui, sans-serif",
  });
  for (const timeMs of ticks(editor, stepMs)) {
    const x = Math.round(view.xOf(timeMs));
    const label = clockText(timeMs, stepMs < 100 ? 2 : stepMs < 1000 ? 1 : 0);
    context.fillRect(x, RULER_PX - 12, 1, 12);
    if (x + 4 + context.measureText(label).width <= view.widthPx.value)
      context.fillText(label, x + 4, 16);
  }
  for (const timeMs of ticks(editor, stepMs / 5))
    context.fillRect(Math.round(view.xOf(timeMs)), RULER_PX - 4, 1, 4);
}
