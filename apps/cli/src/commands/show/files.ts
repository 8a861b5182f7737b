import { basename, extname } from "node:path";
import { toUs } from "@maestro-servo/core";
import { count } from "@maestro-servo/core/internal";
import { lockFile } from "@maestro-servo/node";
import {
  formatShows,
  SHOW_LIMITS,
  type Show,
  settingsWarnings,
  trackFromSound,
  withTrack,
} from "@maestro-servo/show";
import { table } from "../../display.ts";
import { usage } from "../../failure.ts";
import { checkDistinct } from "../../files.ts";
import type { Session } from "../../session.ts";
import { parseNumber, parseOptionalNumber, parsePulse } from "../../values.ts";
import { pickShow, type ReadFlags, readShows, withHint } from "./read.ts";
import { readSound } from "./sound.ts";

function emitShows(
  session: Session,
  path: string | undefined,
  shows: Show[],
  data: object = {},
): void {
  session.emit(path, formatShows(shows), { shows, ...data }, SHOW_LIMITS.fileBytes);
}

export function importShows(
  session: Session,
  path: string,
  flags: ReadFlags & { sound?: string; output?: string },
): void {
  checkDistinct(flags.output, path);
  const { shows, sources, warnings } = readShows(session, path, flags);
  const { sound } = flags;
  // No board is named here, so this assumes that each output has the factory's home.
  const outputs = sources.flatMap(({ type, channel }) =>
    type === "output" ? [[channel, { mode: "output", homeMode: "off", min: 0, max: 0 }]] : [],
  );
  const homeWarnings = settingsWarnings(shows, Object.fromEntries(outputs));
  session.warn(homeWarnings, "With the factory's settings: ");
  emitShows(session, flags.output, sound ? shows.map((show) => ({ ...show, sound })) : shows, {
    sources,
    warnings: [...warnings, ...homeWarnings],
  });
  const rows = sources.map(({ id, name, type, channel }) => [channel ?? "none", type, id, name]);
  session.note(
    [
      `Imported ${count(shows.length, "show")}.`,
      ...table([["Channel", "Type", "Id", "Name"], ...rows]),
    ].join("\n"),
  );
}

export function list(session: Session, path: string, flags: ReadFlags): void {
  const rows = readShows(session, path, flags).shows.map(
    ({ name, lengthMs, tracks, sound }, number) => ({
      number,
      name,
      lengthMs,
      channels: tracks.map(({ channel }) => channel),
      sound,
    }),
  );
  const lines = rows.map(({ number, name, lengthMs, channels, sound }) => [
    number,
    name,
    `${Math.round(lengthMs) / 1000} s`,
    channels.length
      ? `channel${channels.length > 1 ? "s" : ""} ${channels.join(" ")}`
      : "no channels",
    sound ?? "",
  ]);
  session.result(rows, rows.length ? table(lines) : "There are no shows.");
}

interface JawFlags {
  channel: string;
  closed: string;
  open: string;
  threshold?: string;
  maxSpeed?: string;
  side?: string;
  into?: string;
  show?: string;
  output?: string;
}

export async function jaw(session: Session, path: string, flags: JawFlags): Promise<void> {
  const { into, output = into } = flags;
  checkDistinct(output, path);
  const options = {
    channel: parseNumber("--channel", flags.channel),
    closedUs: toUs(parsePulse(flags.closed, session.model)),
    openUs: toUs(parsePulse(flags.open, session.model)),
    threshold: parseOptionalNumber("--threshold", flags.threshold),
    maxUsPerSecond: parseOptionalNumber("--max-speed", flags.maxSpeed),
  };
  const { samples, sampleRate, warnings = [] } = await readSound(path, flags.side);
  session.warn(
    withHint(warnings, "sides-differ", "Give --side left or --side right."),
    `${path}: `,
  );
  const track = trackFromSound(samples, sampleRate, options);
  if (track.keys.every(({ us }) => us === options.closedUs))
    session.note("warning: The jaw never opens. Is the sound silent?");
  const sound = path === "-" ? undefined : basename(path);
  if (into === undefined) {
    const name = flags.show ?? (sound ? basename(sound, extname(sound)) : "jaw");
    emitShows(session, output, [withTrack({ name, lengthMs: 0, tracks: [], sound }, track)]);
    return;
  }
  const unlock = output && output !== "-" ? await lockFile(output, session.wait) : undefined;
  try {
    const { shows, format } = readShows(session, into, {});
    if (format !== "shows") {
      if (!flags.output)
        throw usage(`${into} is not a show file, so it is not rewritten. Give -o.`);
      checkDistinct(output, into);
    }
    const old = pickShow(shows, flags.show);
    if (old.tracks.some(({ channel }) => channel === track.channel))
      session.note(`The jaw replaces the track that channel ${track.channel} had.`);
    emitShows(
      session,
      output,
      shows.map((show) => (show === old ? withTrack({ ...old, sound }, track) : show)),
    );
  } finally {
    unlock?.();
  }
}
