import { bar } from "./display.ts";
import type { Session } from "./session.ts";

/** Shows progress on stderr: a bar on a screen, or else a line as each stage starts. */
export function progressBar({
  terminal,
  options,
}: Session): (progress: { stage: string; done: number; total: number }) => void {
  let last = "";
  return ({ stage, done, total }) => {
    if (terminal.screen() && !options.trace)
      terminal.stderr(`\r${bar(done / total, 30)} ${stage}\x1b[K${done === total ? "\n" : ""}`);
    else if (stage !== last) terminal.stderr(`${Math.floor((100 * done) / total)}% ${stage}\n`);
    last = stage;
  };
}
