// What is wired to a project's board, and how. diagram.ts draws it.
import { MODELS } from "@maestro-servo/core";
import type { Settings } from "@maestro-servo/core/settings";
import { SERIAL_MODULES } from "@maestro-servo/show/internal";
import { channelsInUse, isSetUp } from "../rules/prop.ts";
import { inputOf, needsAnalog, ofKind, PARTS, rulesOf } from "../rules/rules.ts";
import type { Rule } from "../rules/types.ts";
import { setUpRules } from "../setup.ts";
import {
  type BuiltParts,
  moduleOf,
  pinSpec,
  readyMs,
  serialSpec,
  triggerChannels,
  triggerPins,
} from "../sound/modules.ts";
import type { PinSoundModule, Project, SoundModule } from "../types.ts";
import { quoted, seconds } from "../words.ts";

export interface Wire {
  /** The Maestro's pin. */
  from: string;
  /** The part's terminal. */
  to: string;
  /** `servo` is a servo's three-wire lead, and `left-off` a wire that must not be there. */
  kind: "signal" | "power" | "ground" | "servo" | "left-off";
  /** In series with the wire. A diode's cathode is toward the Maestro. */
  inline?: { symbol: "resistor" | "diode"; label: string } | undefined;
  /** The wire ends on the next one rather than on the part, as a pull-up resistor does. */
  joinsNext?: boolean;
}

export interface Part {
  name: string;
  /** Lines of smaller text. */
  details: string[];
  wires: Wire[];
}

export interface Wiring {
  board: string;
  parts: Part[];
  notes: string[];
}

const resistor = (ohms: number): Wire["inline"] => ({
  symbol: "resistor",
  label: ohms < 1000 ? `${ohms} Ω` : `${ohms / 1000} kΩ`,
});
const signal = (channel: number, to = ""): Wire => ({
  from: `${channel} signal`,
  to,
  kind: "signal",
});
const ground = (to = "GND"): Wire => ({ from: "GND", to, kind: "ground" });
const fiveVolts = (to = ""): Wire => ({ from: "5V out", to, kind: "power" });

const SUPPLIES: Part[] = [
  {
    name: "Servo supply",
    details: ["4.8 to 6 V for most servos, about 1 A each"],
    wires: [
      { from: "Servo power +", to: "+", kind: "power" },
      { ...ground("−"), from: "Servo power −" },
    ],
  },
  {
    name: "Board supply",
    details: ["5 to 16 V on VIN, or else a USB charger"],
    wires: [{ from: "VIN", to: "+", kind: "power" }, ground("−")],
  },
];

function inputPart(channel: number, settings: Settings, rule: Rule | undefined): Part {
  const part = (title: string, wires: Wire[], ...more: string[]): Part => ({
    name: settings.channels[channel]?.name || title,
    details: [`${title} on channel ${channel}`, ...more],
    wires,
  });
  if (rule?.kind === "knob")
    return part(
      "Knob",
      [fiveVolts("end"), signal(channel, "middle"), ground("end")],
      "A potentiometer of 1 to 10 kΩ",
    );
  const when = rule && "when" in rule ? rule.when : undefined;
  const kind = when?.part ?? (when?.is === "low" ? "button" : undefined);
  const powered = [fiveVolts("VCC"), signal(channel, "OUT"), ground()];
  if (kind === "motion-sensor") return part(PARTS[kind].title, powered);
  if (rule && (!kind || needsAnalog(rule)))
    return part("Sensor", powered, "Its output is from 0 to 5 V");
  const title = kind ? PARTS[kind].title : "Input";
  const contacts = [signal(channel, "one leg"), ground("other leg")];
  const more = kind ? [] : ["Drawn as a button. A sensor needs no resistor"];
  if (settings.pullups && MODELS[settings.model].pullupChannels.includes(channel))
    return part(title, contacts, "The board's own pull-up resistor is on");
  return part(
    title,
    [{ ...fiveVolts(), inline: resistor(10_000), joinsNext: true }, ...contacts],
    ...more,
  );
}

function channelParts(
  project: Project,
  settings: Settings,
  rules: readonly Rule[],
  build: BuiltParts,
): Part[] {
  const pins = triggerChannels(project.soundModule);
  const used = new Set([
    ...channelsInUse(rules, project),
    ...(build.sketch?.channels ?? []).map(({ channel }) => channel),
  ]);
  return settings.channels.flatMap((own, channel): Part | [] => {
    if (!(used.has(channel) || isSetUp(own)) || pins.includes(channel)) return [];
    if (own.mode === "input")
      return inputPart(
        channel,
        settings,
        rules.find((rule) => inputOf(rule) === channel),
      );
    if (own.mode === "output")
      return {
        name: own.name || "Output",
        details: [`Output on channel ${channel}: an LED, or a driver's input`],
        wires: [{ ...signal(channel, "+"), inline: resistor(470) }, ground("−")],
      };
    const name = own.name
      ? `${own.name}: servo on channel ${channel}`
      : `Servo on channel ${channel}`;
    return { name, details: [], wires: [{ from: `Channel ${channel}`, to: "", kind: "servo" }] };
  });
}

const poweredBy = (supply: string): string => `Power it from ${supply}`;

function pinModulePart(module: PinSoundModule, { sounds }: Project): Part {
  const { title, pinLabel, takes5V, supply } = pinSpec(module.board);
  const pins = triggerPins(module);
  const wires = pins.map(([name, pin]): Wire => {
    const track = sounds.find((sound) => sound.name === name)?.track;
    const inline = takes5V ? undefined : ({ symbol: "diode", label: "Schottky diode" } as const);
    return { ...signal(pin, track ? pinLabel(track) : "trigger"), inline };
  });
  return {
    name: module.board ? title : "Sound module",
    details: [
      ...pins.map(([name, pin]) => `Channel ${pin} starts ${quoted(name)}`),
      poweredBy(supply),
    ],
    wires: [...wires, ground()],
  };
}

function soundPart(module: SoundModule, project: Project): Part {
  if (module.kind === "pins") return pinModulePart(module, project);
  const { title, baudRate, seriesOhms, supply, preparation } = SERIAL_MODULES[module.kind];
  return {
    name: title,
    details: [
      `Sound module, at ${baudRate} baud`,
      poweredBy(supply),
      ...(preparation ? [preparation] : []),
    ],
    wires: [
      {
        from: "TX",
        to: "RX",
        kind: "signal",
        inline: seriesOhms ? resistor(seriesOhms) : undefined,
      },
      { from: "RX", to: "TX", kind: "left-off" },
      ground(),
    ],
  };
}

function arduinoPart({ baudRate }: Settings, isTxTaken: boolean): Part {
  return {
    name: "Arduino",
    details: [`Asks for moves by number, at ${baudRate} baud`, "It has its own supply"],
    wires: [
      { from: "RX", to: "TX", kind: "signal" },
      { from: "TX", to: "RX", kind: isTxTaken ? "left-off" : "signal" },
      ground(),
    ],
  };
}

export function wiringOf(project: Project, build: BuiltParts = {}): Wiring {
  const rules = rulesOf(project.program);
  const settings = build.settings ?? setUpRules(rules, project).settings;
  const module = moduleOf(project, build);
  const spec = serialSpec(module);
  const hasArduino =
    settings.serialMode.startsWith("uart") &&
    ofKind(rules, "host").some(({ from }) => from !== "computer");
  const channels = channelParts(project, settings, rules, build);
  const sound = module ? [soundPart(module, project)] : [];
  const has = (test: (wire: Wire) => boolean): boolean =>
    [...channels, ...sound].some(({ wires }) => wires.some(test));
  const notes = [
    "Every GND is the same ground. Servo power does not run the board, and USB does not run the servos.",
    has(({ kind }) => kind === "servo") &&
      "A servo's black or brown wire goes nearest to the edge of the board.",
    has(({ from }) => from === "5V out") &&
      "Take 5 V from the pin marked 5V out. A channel's middle pin has servo power.",
    has(({ inline }) => inline?.symbol === "diode") &&
      "Each diode's band faces the Maestro. It keeps 5 V off the module's pin.",
    spec &&
      `Leave the ${spec.title}'s TX unconnected. The Maestro would take its messages for bad commands, and turn the servos off.`,
    spec &&
      hasArduino &&
      "The Maestro's TX belongs to the sound module, so the Arduino must not ask for replies.",
    module &&
      hasArduino &&
      `Have the Arduino wait ${seconds(readyMs(module))} after power-up, until the sound module is ready.`,
    module &&
      "The speaker is not drawn. Connect it to the sound module, through an amplifier if the module has none.",
    module &&
      "No sound module has been tried on hardware. Check these wires against the module's own guide.",
  ];
  return {
    board: MODELS[settings.model].name,
    parts: [
      ...SUPPLIES,
      ...channels,
      ...sound,
      ...(hasArduino ? [arduinoPart(settings, Boolean(spec))] : []),
    ],
    notes: notes.filter((note) => typeof note === "string"),
  };
}
