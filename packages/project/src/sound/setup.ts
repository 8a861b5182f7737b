// The settings that a sound module needs.
import { OUTPUT_HIGH } from "@maestro-servo/core/protocol";
import { hearsBaudRate } from "@maestro-servo/show/internal";
import { restsHigh } from "../rules/prop.ts";
import type { Setup } from "../setup-steps.ts";
import type { SoundModule } from "../types.ts";
import { channelName } from "../words.ts";
import { serialSpec, triggerChannels } from "./modules.ts";

export function setUpSound(setup: Setup, module: SoundModule | undefined): void {
  const spec = serialSpec(module);
  if (spec) {
    const { title, baudRate } = spec;
    setup.set("serialMode", "uart-fixed", `uses the TX pin for the ${title}`);
    if (!hearsBaudRate(spec, setup.settings.baudRate))
      setup.set("baudRate", baudRate, `sets TX and RX to the ${title}'s ${baudRate} baud`);
  }
  for (const pin of triggerChannels(module)) {
    const own = setup.settings.channels[pin];
    if (!own || (own.mode === "output" && restsHigh(own))) continue;
    // The board sends every channel home at power-up and after an error, and low starts a sound.
    setup.setChannel(
      pin,
      { mode: "output", homeMode: "goto", home: OUTPUT_HIGH },
      `makes ${channelName(setup.settings, pin)} a trigger pin, which rests high`,
    );
  }
}
