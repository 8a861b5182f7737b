// The files for a sound module's card, and whether the module can play them.
import { MaestroError } from "@maestro-servo/core";
import { type CardLayout, soundFileKind, wavFormat } from "@maestro-servo/show/internal";
import type { Project, ProjectSound, ProjectWarning, SoundModule } from "../types.ts";
import { listed, quoted } from "../words.ts";
import { type BuiltParts, moduleOf, specOf } from "./modules.ts";
import { writeWav } from "./write-wav.ts";

export interface SoundCard {
  /** By their paths on the card, in the order in which to copy them. */
  files: Map<string, Uint8Array>;
  /** The sounds that the module will not play as they are. */
  warnings: ProjectWarning[];
  /** How to put the files on the card. */
  instructions: string;
}

/** By content, since a file may be misnamed. The name decides only if the content is not known. */
function formatOf({ name, bytes }: ProjectSound): string {
  return soundFileKind(bytes) ?? /\.([a-z\d]{1,5})$/i.exec(name)?.[1]?.toLowerCase() ?? "bin";
}

function describeWav({ bits, sampleRate, channels }: NonNullable<CardLayout["wav"]>): string {
  const sides = ["mono", "stereo"][channels - 1] ?? `${channels}-channel`;
  return `${bits}-bit ${sampleRate / 1000} kHz ${sides}`;
}

/** What a sound's file is, if the module cannot play that. */
function unsuitable(sound: ProjectSound, { formats, wav }: CardLayout): string | undefined {
  const format = formatOf(sound);
  if (!formats.some((each) => each === format)) return `in ${format.toUpperCase()} format`;
  if (soundFileKind(sound.bytes) !== "wav") return undefined;
  const found = wavFormat(sound.bytes);
  if (!found) return "a damaged WAV file";
  if (!found.isPcm) return "a compressed or floating-point WAV file";
  const isWrong = wav ? describeWav(found) !== describeWav(wav) : found.bits > 16;
  return isWrong ? `a ${describeWav(found)} WAV file` : undefined;
}

/** A warning for each sound whose format does not suit the module, or whose track it cannot reach. */
export function cardWarnings(sounds: Project["sounds"], module: SoundModule): ProjectWarning[] {
  const { title, card } = specOf(module);
  const wav = `${card.wav ? describeWav(card.wav) : "16-bit"} WAV`;
  const formats = card.formats.map((format) => (format === "wav" ? wav : format.toUpperCase()));
  return sounds.flatMap((sound) => {
    const { name, track } = sound;
    if (track > card.maxTrack) {
      const message = `${quoted(name)} is track ${track}, and the ${title} can start only tracks 1 to ${card.maxTrack}. Give the sound a lower track number.`;
      return { code: "sound-track", message };
    }
    const actual = unsuitable(sound, card);
    const message = `${quoted(name)} is ${actual}, which the ${title} does not play. Convert it to ${listed(formats, "disjunction")} with a sound editor such as Audacity.`;
    return actual ? { code: "sound-format", message } : [];
  });
}

/** A track's path on the card. */
export function cardPath(sound: ProjectSound, module: SoundModule): string {
  const path = `${specOf(module).card.stem(sound.track)}.${formatOf(sound)}`;
  return module.kind === "pins" && module.board === "audio-fx" ? path.toUpperCase() : path;
}

export function cardInstructions(module: SoundModule): string {
  const { title, card } = specOf(module);
  return card.byCopyOrder
    ? `Copy the files to an empty card one at a time, in the order of their names: the ${title} numbers its tracks in the order of copying.`
    : `Copy the files, with any folder that holds them, to the top of the ${title}'s card.`;
}

/**
 * The project's sounds, under the names that its sound module wants. Pass the build of a project
 * whose sketch names the module. It throws if there is no module.
 */
export function soundCard(project: Project, build?: BuiltParts): SoundCard {
  const module = moduleOf(project, build);
  if (!module)
    throw new MaestroError(
      "invalid-argument",
      "The project has no sound module, and the module decides the files' names. Choose one first.",
    );
  const { card } = specOf(module);
  const files = new Map<string, Uint8Array>();
  const silence = writeWav(new Float32Array(4410), 44_100, 1);
  for (const sound of project.sounds.toSorted((a, b) => a.track - b.track)) {
    // Where tracks are counted, an unused number needs a file, or the later tracks would move down.
    while (card.byCopyOrder && files.size < sound.track - 1)
      files.set(`${card.stem(files.size + 1)}.wav`, silence);
    files.set(cardPath(sound, module), sound.bytes);
  }
  const instructions = cardInstructions(module);
  return { files, warnings: cardWarnings(project.sounds, module), instructions };
}
