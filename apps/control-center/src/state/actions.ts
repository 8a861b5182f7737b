// What the header's buttons do to the whole project or the whole board.
import { OUTPUT_HIGH } from "@maestro-servo/core/protocol";
import { triggerChannels } from "@maestro-servo/project/internal";
import { isServo } from "@maestro-servo/web/settings";
import { lossesBetweenProjects } from "./losses.ts";
import { partsOf } from "./project.ts";
import type { Workspace } from "./workspace.ts";

/** Gives the project the board's settings, sequences and program. Its shows and sounds stay. */
export async function discardEdits({ project, board, build, messages }: Workspace): Promise<void> {
  const onBoard = partsOf(board.applied.value, project.shows.value);
  const agrees = await messages.confirm({
    title: "Discard these edits?",
    text: "The project goes back to what the board has. “Undo discard” brings the edits back.",
    losses: lossesBetweenProjects(project.current.value, { ...project.current.value, ...onBoard }),
    changes: build.changes.value,
    action: "Discard edits",
  });
  if (agrees) project.replace("Undo discard", onBoard);
}

/** Takes back the last step that replaced the user's work, and keeps what has been edited since. */
export async function bringBack({ project, messages }: Workspace): Promise<void> {
  const { history } = project;
  const step = history.lastReplacement.value;
  if (!step) return;
  // What the step itself brought in is no loss, unless the user has worked on it since.
  const expected = lossesBetweenProjects(step.after, step.before);
  const losses = lossesBetweenProjects(project.current.value, history.without(step)).filter(
    (loss) => !expected.includes(loss),
  );
  const question = { title: `${step.label}?`, losses, action: step.label };
  if (losses.length === 0 || (await messages.confirm(question))) history.undo(step);
}

/** Stops the script and any playback, and turns every servo off. Serial cannot tell which channels those are. */
export async function stopEverything({
  board,
  driving,
  live,
  project,
  pwm,
}: Workspace): Promise<void> {
  void driving.stop();
  board.task.value?.controller.abort();
  const maestro = board.client();
  const pins = triggerChannels(project.current.value.soundModule);
  const targets = board.inForce.value.channels.flatMap((settings, channel) => {
    // A trigger pin that is left low would repeat its sound.
    if (settings.mode === "output" && pins.includes(channel))
      return { channel, target: OUTPUT_HIGH };
    return isServo(settings) || !board.link.value?.usb ? { channel, target: 0 } : [];
  });
  await Promise.all([
    maestro.stopScript(),
    typeof pwm.sent.value === "object" && pwm.end(),
    ...targets.map(({ channel, target }) =>
      live.change(channel, { target }, () => maestro.setTarget(channel, target)),
    ),
  ]);
}
