// Tries a settings file and its script on a fake board: npx tsx examples/rehearse-show.ts
import { readFileSync } from "node:fs";
import { callSubroutine, connectUsb } from "@maestro-servo/node";
import { parseSettings } from "@maestro-servo/node/settings";
import { FakeMaestro } from "@maestro-servo/testing";

const { settings } = parseSettings(readFileSync(new URL("puppet-settings.txt", import.meta.url)));
const fake = new FakeMaestro({ model: settings.model, factory: true });
const board = await connectUsb(fake.usbDevice());
await board.applySettings(settings);

const timeline = fake.record();
await callSubroutine(board, "speak", { parameter: 3 });
console.table(timeline.channel(board.channel("Jaw")));
await board.close();
