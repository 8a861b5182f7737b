// A closing page cannot wait for a board. So the probe stores the board's settings before it changes
// anything, and the next page that connects to the board puts them back.
import type { UsbMaestro } from "@maestro-servo/web";
import type { Settings } from "@maestro-servo/web/settings";
import { isValidSettings } from "../state/kept-project.ts";
import type { Messages } from "../state/messages.ts";
import { isUsable } from "../storage/kept.ts";
import type { Store } from "../storage/store.ts";

/** Followed by a serial number, this is both a backup's key and the lock that a running probe holds. */
export const BACKUPS = "probe-backups/";

async function putBack(
  messages: Messages,
  board: UsbMaestro,
  own: Settings,
): Promise<"settled" | "postponed"> {
  const { changesSinceProbe, giveBack, restoredNotice } = await import(
    "@maestro-servo/testing/internal"
  );
  const changes = await changesSinceProbe(board, own);
  if (changes === "none") return "settled";
  if (changes === "other") {
    const answer = await messages.choose({
      title: "Put the board back as it was before the probe?",
      text: "A probe of this board was cut short. The board now has a script or a setting that this page does not recognize.",
      losses: ["Anything that another program has put on the board since the probe."],
      action: "Put it back",
      otherAction: "Leave it as it is",
    });
    if (answer !== "action") return answer ? "settled" : "postponed";
  }
  await giveBack(board, own);
  // An error stays until it is read, and this one says what the user must do next.
  messages.notify("error", `A probe of this board was cut short. ${restoredNotice(own)}`);
  return "settled";
}

/** Undoes a probe that was cut short, if there was one. It waits for a probe in another tab. */
export async function recoverFromProbe(
  { messages, store }: { messages: Messages; store: Store },
  board: UsbMaestro,
): Promise<void> {
  const key = BACKUPS + board.serialNumber;
  if (!(await store.recall(key))) return;
  const recover = async (): Promise<void> => {
    const own = await store.recall<Settings>(key);
    const isForBoard = isUsable(own, isValidSettings) && own.model === board.model;
    if (isForBoard && (await putBack(messages, board, own)) === "postponed") return;
    await store.remember(key, undefined);
  };
  // The board must still connect, and the backup stays for the next time.
  await store.backend
    .exclusively(key, recover)
    .catch(({ message }: Error) =>
      messages.notify(
        "error",
        `A probe was cut short, and the board could not be put back. ${message}`,
      ),
    );
}
