// Takes the command text out of Bottango's exports.

import { isRecord } from "@maestro-servo/core/internal";
import { quote } from "../../model/text.ts";
import { badFile } from "../import.ts";
import { CUT_SHORT } from "../json.ts";

export interface Animation {
  name: string;
  commands: string;
  /** The way back to the start. */
  loop: string;
  /** Only GeneratedCommandStreams.cpp states a length. */
  lengthMs?: number | undefined;
}

export interface Controller {
  name: string;
  /** The export's kind: JSON, GeneratedCodeAnimations.cpp, or the older GeneratedCommandStreams.cpp. */
  layout: "json" | "code" | "streams";
  setup: string;
  animations: Animation[];
}

export const isController = (json: unknown): json is Record<string, unknown> =>
  isRecord(json) && ("Controller Name" in json || "Setup" in json || "Animations" in json);

export function controllersOfJson(list: unknown[]): Controller[] {
  return list.map((controller, index) => {
    if (!isController(controller))
      throw badFile(`Item ${index} of the export is not a Bottango controller.`);
    const name = textField(controller, "Controller Name", `Controller ${index}`, "");
    const place = `Controller ${name ? quote(name) : index}`;
    const { Setup, Animations } = controller;
    if (!Array.isArray(Animations)) throw badFile(`${place} has no list of "Animations".`);
    return {
      name,
      layout: "json",
      setup: textField(Setup, "Controller Setup Commands", place),
      animations: Animations.map((animation, number) => {
        const at = `${place}, animation ${number},`;
        return {
          name: textField(animation, "Animation Name", at),
          commands: textField(animation, "Animation Commands", at),
          loop: textField(animation, "Animation Loop Commands", at, ""),
        };
      }),
    };
  });
}

function textField(object: unknown, field: string, place: string, fallback?: string): string {
  const value = (isRecord(object) ? object[field] : undefined) ?? fallback;
  if (typeof value !== "string") throw badFile(`${place} has no text for "${field}".`);
  return value;
}

export const isCode = (text: string): boolean =>
  /SETUP_DATA_\d|ANIM_\d+_DATA|_CHAR_STREAM|^\/\/ (GENERATED CODE|Animation Index Key)/m.test(text);

/** A comment, the name of an array, a string that may lack its end, or a mark that matters. */
const TOKEN =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|\b(\w+) ?\[ ?\]|"([^"\\\n]*(?:\\.[^"\\\n]*)*)("?)|[{};]/g;

export function controllerOfCode(code: string): Controller {
  const { arrays, names } = scan(code);
  const setup = joined(arrays, "SETUP_DATA_") ?? arrays.get("SETUP_CHAR_STREAM");
  if (setup === undefined)
    throw badFile(
      "The file has no setup commands. It is cut short, or is not GeneratedCodeAnimations.cpp.",
    );
  const animations: Animation[] = [];
  const listedNames = namesInKey(code);
  const lengths = streamLengths(code);
  for (const array of arrays.keys()) {
    const number = /^ANIM_(\d+)_DATA0$/.exec(array)?.[1];
    // Releases before GeneratedCodeAnimations.cpp wrote GeneratedCommandStreams.cpp.
    const older = /^STREAM_(\w+)_CHAR_STREAM$/.exec(array)?.[1];
    if (!number && !older) continue;
    animations.push({
      name: older
        ? (listedNames.get(animations.length) ?? older)
        : (names.get(number as string) ?? `Animation ${number}`),
      lengthMs: lengths.get(array),
      commands: unescaped(
        (older ? arrays.get(array) : joined(arrays, `ANIM_${number}_DATA`)) ?? "",
      ),
      loop: unescaped(arrays.get(older ? `${array}_LOOP` : `ANIM_${number}_LOOP`) ?? ""),
    });
  }
  const missing = [...names].find(([number]) => !arrays.has(`ANIM_${number}_DATA0`));
  if (missing)
    throw badFile(`Animation ${quote(missing[1])} has no commands. The file may be cut short.`);
  const layout = arrays.has("SETUP_CHAR_STREAM") ? "streams" : "code";
  return { name: "", layout, setup: unescaped(setup), animations };
}

/** The older export's names, by number, from the lines `0 - Name` of its "Animations key" comment. */
function namesInKey(code: string): Map<number, string> {
  const key = /\/\*\s*Animations key:([\s\S]*?)(?:\*\/|$)/i.exec(code)?.[1] ?? "";
  const lines = key.matchAll(/^[ \t]*(\d+) - (.*\S)/gm);
  return new Map(Array.from(lines, ([, number, name]) => [Number(number), name as string]));
}

/** The older export's lengths in ms, by array, from `= CommandStream(ARRAY, LENGTH, …)`. */
function streamLengths(code: string): Map<string, number> {
  const calls = code.matchAll(/\bCommandStream\s*\(\s*(\w+)\s*,\s*(\d+)/g);
  return new Map(Array.from(calls, ([, array, ms]) => [array as string, Number(ms)]));
}

/** The text of each array of characters, and the animations' names by number. */
function scan(code: string): { arrays: Map<string, string>; names: Map<string, string> } {
  const arrays = new Map<string, string>();
  const names = new Map<string, string>();
  let declared: string | undefined;
  let depth = 0;
  for (const { 0: token, 1: array, 2: text, 3: closed, index } of code.matchAll(TOKEN)) {
    const [, number, name] = /^\/\/ ?animation (\d+), ?"(.*)"/.exec(token) ?? [];
    if (number) names.set(number, name as string);
    else if (array) declared = array;
    else if (token === ";") declared = undefined;
    else if (token === "{") depth++;
    else if (token === "}") depth--;
    else if (text !== undefined && !closed) {
      if (code.slice(index + token.length).trim().length <= 1) throw badFile(CUT_SHORT);
      const line = code.slice(0, index).split("\n").length;
      throw badFile(`The text on line ${line} has no closing quote.`, line);
    } else if (text !== undefined && declared)
      arrays.set(declared, (arrays.get(declared) ?? "") + text);
  }
  if (depth > 0 || declared) throw badFile(CUT_SHORT);
  return { arrays, names };
}

/** Long text is split over numbered arrays, even in the middle of a command. */
function joined(arrays: Map<string, string>, prefix: string): string | undefined {
  const parts: string[] = [];
  while (arrays.has(prefix + parts.length)) parts.push(arrays.get(prefix + parts.length) as string);
  if (arrays.has(prefix + (parts.length + 1)))
    throw badFile(`The file has no ${prefix}${parts.length}.`);
  return parts.length > 0 ? parts.join("") : undefined;
}

const unescaped = (text: string): string =>
  text.replace(/\\(.)/g, (_, char) => (char === "n" || char === "r" ? "\n" : char));
