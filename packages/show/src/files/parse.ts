import { decodeText, ENCODING_WARNING, isRecord } from "@maestro-servo/core/internal";
import { parseSettings } from "@maestro-servo/core/settings";
import { checkShows } from "../model/check.ts";
import { SHOW_LIMITS } from "../model/limits.ts";
import type { Show, ShowWarning } from "../model/types.ts";
import { isBlender, readBlender, refuseOtherBlenderExport, type ValueRange } from "./blender.ts";
import { controllerOfCode, controllersOfJson, isCode, isController } from "./bottango/exports.ts";
import { readBottango } from "./bottango/read.ts";
import {
  badFile,
  type ChannelMap,
  type Imported,
  mapChannels,
  type ShowSource,
  sourcesOf,
} from "./import.ts";
import { parseJson } from "./json.ts";
import { FORMAT, readOwn } from "./own.ts";
import { showFromSequence } from "./sequence.ts";

export interface ParseShowsOptions {
  /** Which channels the file's servos and outputs go to. The result's `sources` has their ids. */
  channels?: ChannelMap | undefined;
  /** Blender: what the file's values stand for, where they are not plainly µs. */
  range?: ValueRange | undefined;
  /** Bottango: end each show with its way back to the start, so that it loops with no jump. */
  loopBack?: boolean | undefined;
  /**
   * Bottango: the value that stands for the end of a servo's range. It is 1000 for drivers up to
   * 0.5.3. Default: worked out from the file, with an `unsure-scale` warning where that is a guess.
   */
  fullScale?: 1000 | 8192 | undefined;
}

export interface ParsedShows {
  shows: Show[];
  warnings: ShowWarning[];
  /** `sequences` is a Pololu settings file. */
  format: "shows" | "bottango" | "blender" | "sequences";
  /** The file's servos and outputs, and the channels that they were given. */
  sources: ShowSource[];
  /** The scale at which a Bottango export was read. */
  fullScale?: 1000 | 8192;
}

const KINDS = "a show file, a Bottango export, Blender Servo Animation's JSON or a settings file";

/**
 * Reads a show file, a Bottango export, Blender's JSON or the sequences of a settings file, told
 * apart by content. A bad file is an `invalid-file` error, and one that needs other options an
 * `invalid-argument`.
 */
export function parseShows(
  input: string | Uint8Array,
  options: ParseShowsOptions = {},
): ParsedShows {
  const { text, guessed } = decodeText(input, "show file", SHOW_LIMITS.fileBytes);
  refuseOtherBlenderExport(input, text);
  const [format, imported] = read(text.replace(/\r\n?/g, "\n"), guessed, options);
  const { shows, sources, warnings } = mapChannels(imported, options.channels ?? {});
  checkShows(shows, "file");
  if (guessed) warnings.unshift(ENCODING_WARNING);
  if (options.range && format !== "blender")
    warnings.push({
      code: "unused-range",
      message: "The file has its own unit, so the range is not used.",
    });
  if (options.fullScale && format !== "bottango")
    warnings.push({
      code: "unused-scale",
      message: "The file is not a Bottango export, so the scale is not used.",
    });
  const { fullScale } = imported;
  return { shows, warnings, format, sources, ...(fullScale && { fullScale }) };
}

function read(
  text: string,
  isGuessed: boolean,
  options: ParseShowsOptions,
): [ParsedShows["format"], Imported] {
  const first = text.trimStart()[0];
  if (!first) throw badFile("The file is empty.");
  if (first === "<" && text.includes("<UscSettings")) return ["sequences", readSequences(text)];
  if (first !== "{" && first !== "[") {
    if (isCode(text)) return ["bottango", readBottango([controllerOfCode(text)], options)];
    if (/"(Controller Name|positions|format)":/.test(text))
      throw badFile("The file has other text before its JSON. Remove all but the JSON.");
    throw badFile(`This is ${guessKind(text)}not ${KINDS}.`);
  }
  const json = parseJson(text, isGuessed);
  const list = [json].flat();
  if (isController(list[0])) return ["bottango", readBottango(controllersOfJson(list), options)];
  if (isRecord(json) && json.format === FORMAT) {
    const shows = readOwn(json);
    return ["shows", { shows, sources: sourcesOf(shows), warnings: [] }];
  }
  if (isRecord(json) && isBlender(json)) return ["blender", readBlender(json, options.range)];
  const hint = isRecord(json) && "shows" in json ? ` A show file has "format": "${FORMAT}".` : "";
  throw badFile(`This is JSON, but not ${KINDS}.${hint}`);
}

function readSequences(text: string): Imported {
  const { settings, warnings } = parseSettings(text);
  if (settings.sequences.length === 0) throw badFile("This is a settings file with no sequences.");
  const shows = settings.sequences.map((sequence) => showFromSequence(sequence, settings));
  return { shows, sources: sourcesOf(shows), warnings };
}

function guessKind(text: string): string {
  if (/^(RIFF|ID3|OggS|fLaC)/.test(text)) return "a sound file, ";
  if (text.startsWith("BLENDER")) return "a Blender project, ";
  return text.startsWith("PK\x03\x04") ? "a zip archive, " : "";
}
