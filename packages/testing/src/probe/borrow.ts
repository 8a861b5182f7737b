// Takes a board over for the probe, and gives it back, without a pulse on any channel.

import type { UsbMaestro } from "@maestro-servo/core";
import { checkStored } from "@maestro-servo/core/internal";
import type { Settings } from "@maestro-servo/core/settings";

/**
 * Settings under which the board turns nothing on by itself. A restart and every error send the
 * channels home, a restart may start the script, and the serial timeout is an error. In a UART mode,
 * a host that is left on RX could set a target, whereas Dual Port mode takes no command from RX.
 */
export function harmless(settings: Settings): Settings {
  return {
    ...settings,
    channels: settings.channels.map((channel) => ({ ...channel, homeMode: "off", home: 0 })),
    serialMode: "dual-port",
    serialTimeoutMs: 0,
    runScriptAtStartup: false,
  };
}

/** The settings are written before the one restart. */
export async function borrow(board: UsbMaestro, own: Settings, script: string): Promise<void> {
  await board.applySettings({ ...harmless(own), script });
}

/**
 * The last restart comes while the settings are still harmless. Those that would make a restart move
 * something go back after it, and so the channels stay off and the script stays stopped. The serial
 * mode is one of them: the board goes on ignoring RX until it next starts.
 */
export async function giveBack(board: UsbMaestro, own: Settings): Promise<void> {
  await board.applySettings({ ...harmless(own), script: own.script ?? "" });
  checkStored(await board.applySettings({ ...own, script: undefined }, { restart: false }));
}

/** Tells the user what state `giveBack` leaves the board in. */
export function restoredNotice(own: Settings): string {
  return `${own.script === undefined ? "The settings are back, with an empty script" : "The script and the settings are back"}. The channels are off, the script is stopped and RX is ignored: power the board up again to have it start as it usually does.`;
}
