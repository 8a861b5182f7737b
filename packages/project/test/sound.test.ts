import {
  buildProject,
  createProject,
  exportSettings,
  formatProject,
  parseProject,
  SimulatedSoundModule,
  soundCard,
} from "@maestro-servo/project";
import { chooseModule } from "@maestro-servo/project/internal";
import { FakeMaestro } from "@maestro-servo/testing";
import { describe, expect, test } from "vitest";
import { writeWav } from "../src/sound/write-wav.ts";
import { held, low, powered, powerUp, projectOf, propOf, SWEEP, stop, trigger } from "./rig.ts";

const MP3 = new TextEncoder().encode("ID3 and so on");
const wav = (rate, channels) => writeWav(new Float32Array(10), rate, channels);
const SOUNDS = [
  { name: "hello.mp3", bytes: MP3, track: 1 },
  { name: "bye.mp3", bytes: MP3, track: 3 },
];
const SHOWS = [
  { ...SWEEP, name: "Hello", sound: "hello.mp3" },
  { ...SWEEP, name: "Bye", sound: "bye.mp3" },
];
const PINS = { kind: "pins", channels: { "hello.mp3": 3 } };

const prop = (soundModule, model = "mini12") => ({
  ...propOf(model, SHOWS),
  sounds: SOUNDS,
  soundModule,
});
const codes = (rules, parts) =>
  buildProject(projectOf(rules, parts)).diagnostics.map(({ code }) => code);

function listen(fake, parts) {
  const [events, bytes, targets] = [[], [], []];
  const module = new SimulatedSoundModule(fake, parts, (event) => events.push(event));
  fake.onScriptAction((action) => (action.kind === "byte" ? bytes : targets).push(action));
  return {
    events: () => {
      module.update();
      return events;
    },
    heard() {
      return this.events().map((event) => event.name ?? event.code ?? event.kind);
    },
    hex: () => bytes.map(({ byte }) => byte.toString(16).padStart(2, "0")).join(" "),
    targets: (channel) => targets.filter((each) => each.channel === channel),
  };
}

function rig(rules, parts) {
  const board = powered(rules, parts);
  return { ...board, ...listen(board.fake, parts) };
}

describe("a serial module", () => {
  test.each([
    ["dfplayer", 9600, "7e ff 06 12 00 00 01 fe e8 ef"],
    ["mp3-trigger", 38_400, "74 01"],
    ["dy", 9600, "aa 07 02 00 01 b4"],
    ["wav-trigger", 57_600, "f0 aa 08 03 00 01 00 55"],
  ])("%s starts a show's sound at %i baud, and the motion follows", async (kind, baudRate, hex) => {
    const [rules, parts] = [[trigger(5, "Hello")], prop({ kind, delayMs: 300 })];
    expect(buildProject(projectOf(rules, parts)).settings).toMatchObject({
      serialMode: "uart-fixed",
      baudRate,
    });
    const board = rig(rules, parts);
    await board.press(4000, 5);
    await board.to(8000);
    expect(board.heard()).toEqual(["hello.mp3"]);
    expect(board.hex()).toBe(hex);
    expect(board.targets(0)[0].timeMs - board.events()[0].timeMs).toBeCloseTo(300, -1);
  });

  test("is given time to start, and then its volume", async () => {
    const board = rig([powerUp("Bye")], prop({ kind: "dfplayer", volume: 0.5 }));
    await board.to(6000);
    const [volume, start] = board.events();
    expect(volume).toMatchObject({ kind: "volume", level: 0.5 });
    expect(volume.timeMs).toBeGreaterThanOrEqual(3000);
    expect(start).toMatchObject({ name: "bye.mp3", track: 3 });
  });

  test("does not keep a switch waiting at power-up", async () => {
    const turnout = { kind: "switch", when: low(4), servo: 1, activeUs: 1750, restUs: 1250, ms: 0 };
    const board = rig([turnout, powerUp("Hello")], prop({ kind: "dfplayer" }));
    await board.set(500, 4, 0);
    await board.to(700);
    expect(board.width(1)).toBe(1750);
    await board.set(4000, 4, 1023);
    await board.to(4200);
    expect([board.width(1), board.heard()]).toEqual([1250, ["hello.mp3"]]);
  });

  test.each([
    ["another show", [trigger(5, "Hello"), trigger(4, "Bye")], ["hello.mp3", "stop", "bye.mp3"]],
    ["a sequence", [trigger(5, "Hello"), trigger(4, "Wake")], ["hello.mp3", "stop"]],
    ["the stop button", [trigger(5, "Hello"), stop(4)], ["hello.mp3", "stop"]],
    ["letting go", [held(5, "Hello")], ["hello.mp3", "stop"]],
  ])("stops the sound of a show that is cut off by %s", async (_, rules, heard) => {
    const board = rig(rules, prop({ kind: "dfplayer" }));
    await board.press(4000, 5);
    if (rules.length > 1) await board.press(5000, 4);
    await board.to(9000);
    expect(board.heard()).toEqual(heard);
  });

  test("that cannot stop is sent nothing when a show is cut off", async () => {
    const board = rig([held(5, "Hello")], prop({ kind: "mp3-trigger" }));
    await board.press(4000, 5);
    await board.to(9000);
    expect(board.heard()).toEqual(["hello.mp3"]);
    expect(board.hex()).toBe("74 01");
  });

  test.each([[[]], [[trigger(5, "Wake")]]])(
    "shares its baud rate with a host, whose call stops a sound",
    async (more) => {
      const hosts = ["Hello", "Wake"].map((play, number) => ({ kind: "host", number, play }));
      const [rules, parts] = [[...hosts, ...more], prop({ kind: "wav-trigger", volume: 1 })];
      expect(codes(rules, parts)).toContain("sound-shares-baud-rate");
      const board = rig(rules, parts);
      const arduino = board.fake.uartPort({ baudRate: 57_600 });
      for (const [ms, number] of [
        [2000, 0],
        [3000, 1],
      ]) {
        await board.to(ms);
        arduino.write(Uint8Array.of(0xa7, number));
      }
      await board.to(3500);
      expect([board.heard(), board.width(), board.fake.errors]).toEqual([
        ["volume", "hello.mp3", "stop"],
        1100,
        0,
      ]);
    },
  );

  test("is an error on a Micro, with a fix that uses trigger pins", () => {
    const project = projectOf([trigger(5, "Hello")], prop({ kind: "dfplayer" }, "micro6"));
    const { settings, diagnostics } = buildProject(project);
    expect([settings, diagnostics[0].code]).toEqual([undefined, "sound-needs-mini"]);
    const fixed = { ...project, ...diagnostics[0].fix.project };
    expect(fixed.soundModule).toEqual({ kind: "pins", channels: { "hello.mp3": 4, "bye.mp3": 3 } });
    expect(buildProject(fixed).diagnostics).toEqual([]);
  });

  test("cannot start a sound that the project lacks, or a track beyond its last", () => {
    const parts = prop({ kind: "mp3-trigger" });
    expect(codes([powerUp("Hello")], { ...parts, sounds: [] })).toEqual(["sound-missing"]);
    const high = { ...parts, sounds: [{ ...SOUNDS[0], track: 256 }] };
    expect(buildProject(projectOf([powerUp("Hello")], high)).settings).toBeUndefined();
  });
});

describe("a trigger pin", () => {
  test.each([0, 100, 150, 600])(
    "pulses low once, and the motion follows %i ms later",
    async (delayMs) => {
      const board = rig([trigger(5, "Hello")], prop({ ...PINS, delayMs }, "micro6"));
      expect(board.fake.outputs[3]).toBe(true);
      await board.press(2000, 5);
      await board.to(6000);
      expect(board.heard()).toEqual(["hello.mp3"]);
      const [down, up, ...others] = board.targets(3);
      expect([down.target, up.target, others]).toEqual([0, 6000, []]);
      expect(up.timeMs - down.timeMs).toBeGreaterThan(125);
      expect(up.timeMs - down.timeMs).toBeLessThan(200);
      expect(Math.abs(board.targets(0)[0].timeMs - down.timeMs - delayMs)).toBeLessThan(15);
    },
  );

  test("stays high through a sequence, and is high after an error", async () => {
    const board = rig([powerUp("Wake"), trigger(5, "Hello")], prop(PINS));
    await board.to(4000);
    expect(board.heard()).toEqual([]);
    await board.set(4000, 5, 0);
    await board.to(4100);
    expect(board.fake.outputs[3]).toBe(false);
    board.fake.commandPort().write(Uint8Array.of(0x01));
    expect([board.fake.errors > 0, board.fake.outputs[3]]).toEqual([true, true]);
  });

  test.each([
    [[held(5, "Hello")], 5, 1023],
    [[trigger(5, "Hello"), stop(4)], 4, 0],
  ])("is let up when its show is cut off during the pulse", async (rules, channel, level) => {
    const board = rig(rules, prop(PINS));
    await board.set(2000, 5, 0);
    await board.set(2060, channel, level);
    expect(board.fake.outputs[3]).toBe(false);
    await board.to(3000);
    expect(board.fake.outputs[3]).toBe(true);
  });

  test("that is left low starts its sound at power-up, and not while the power is off", async () => {
    const fake = new FakeMaestro({ settings: { channels: { 3: { mode: "output" } } } });
    const module = listen(fake, prop(PINS));
    await fake.advance(2000);
    expect(module.heard()).toEqual(["hello.mp3"]);

    const board = rig([trigger(5, "Hello")], prop(PINS));
    for (const ms of [100, 3000]) {
      board.fake.faults.unplug();
      await board.to(ms);
      expect(board.heard()).toEqual([]);
    }
  });

  test("rests high even with no rules", () => {
    const { settings } = buildProject(projectOf([], prop(PINS)));
    expect(new FakeMaestro({ settings }).outputs[3]).toBe(true);
  });

  test.each([
    [{ "hello.mp3": 5 }, "sound-pin-taken"],
    [{ "hello.mp3": 0 }, "sound-pin-taken"],
    [{ "hello.mp3": 3, "bye.mp3": 3 }, "sound-pin-taken"],
    [{ "hello.mp3": 12 }, "bad-channel"],
    [{ "hello.mp3": 2 }, "sound-pin-shared"],
    [{}, "sound-has-no-pin"],
  ])("of %j gives %s", (channels, code) => {
    expect(codes([trigger(5, "Hello")], prop({ kind: "pins", channels }))).toEqual([code]);
  });
});

describe("a sketch", () => {
  const source = (wait) => `import { sleep, soundModule } from "@maestro-servo/sketch";
    const player = soundModule("wav-trigger"); await sleep(${wait}); player.play(3);`;
  const project = (wait, soundModule) =>
    createProject({
      ...prop(soundModule),
      sounds: [],
      program: { kind: "sketch", source: source(wait) },
    });

  test.each([
    [1500, {}, "bye.mp3"],
    [500, {}, "sound-not-ready"],
    [1500, { baudRate: 9600 }, "sound-baud-rate"],
    [1500, { serialMode: "dual-port" }, "sound-baud-rate"],
  ])(
    "that plays at %i ms, with the built settings changed by %j, gives %s",
    async (wait, change, heard) => {
      const { settings, diagnostics } = buildProject(project(wait));
      expect(diagnostics).toEqual([]);
      const fake = new FakeMaestro({ settings: { ...settings, ...change } });
      const module = listen(fake, prop({ kind: "wav-trigger" }));
      await fake.advance(2000);
      expect([...new Set(module.heard())]).toEqual([heard]);
    },
  );

  test("may not name another module than the project's", () => {
    const { diagnostics } = buildProject(project(0, { kind: "dy" }));
    expect(diagnostics.map(({ code }) => code)).toEqual(["sound-module-differs"]);
  });
});

describe("a show that a sketch plays", () => {
  async function run(code, soundModule, { model, shows = SHOWS, ms = 9000 } = {}) {
    const parts = { ...prop(soundModule, model), shows, instructionsPerSecond: 10_000 };
    const names = ["all", "output", "play", "race", "random", "sleep", "soundModule"];
    const source = `import { ${names} } from "@maestro-servo/sketch";\n${code}`;
    const built = buildProject(createProject({ ...parts, program: { kind: "sketch", source } }));
    expect(built.diagnostics).toEqual([]);
    const fake = new FakeMaestro({ settings: built.settings });
    const module = listen(fake, parts);
    await fake.advance(ms);
    expect(fake.errors).toBe(0);
    return { fake, ...module };
  }
  const ALONE = 'await play("Hello");';
  const AMONG_TASKS = 'await all(() => play("Hello"), () => sleep(50));';

  test.each([ALONE, AMONG_TASKS])("starts its sound once the module is ready: %s", async (code) => {
    const board = await run(code, { kind: "dfplayer", delayMs: 300, volume: 0.5 });
    expect(board.heard()).toEqual(["volume", "hello.mp3"]);
    expect(Math.abs(board.targets(0)[0].timeMs - board.events()[1].timeMs - 300)).toBeLessThan(15);
  });

  test.each([0, 90, 150, 600].flatMap((ms) => [ALONE, AMONG_TASKS].map((code) => [ms, code])))(
    "pulses its trigger pin, and moves %i ms later: %s",
    async (delayMs, code) => {
      const board = await run(code, { ...PINS, delayMs }, { model: "micro6" });
      expect(board.heard()).toEqual(["hello.mp3"]);
      const [down, up, ...others] = board.targets(3);
      expect([down.target, up.target, others]).toEqual([0, 6000, []]);
      expect(up.timeMs - down.timeMs).toBeLessThan(200);
      expect(Math.abs(board.targets(0)[0].timeMs - down.timeMs - delayMs)).toBeLessThan(15);
      expect(board.fake.pulses[0] / 4).toBeGreaterThanOrEqual(1990);
    },
  );

  test("gives a whole pulse even if the show is shorter", async () => {
    const shows = [{ name: "Hello", lengthMs: 40, tracks: [], sound: "hello.mp3" }];
    const board = await run(ALONE, PINS, { shows });
    expect([board.heard(), board.fake.outputs[3]]).toEqual([["hello.mp3"], true]);
  });

  test.each([
    [100, ["hello.mp3", "stop", "bye.mp3"]],
    [1000, ["hello.mp3", "stop", "bye.mp3"]],
    [2500, ["hello.mp3", "bye.mp3"]],
  ])("in a race against %i ms gives %j", async (ms, heard) => {
    const race = `if ((await race(() => play("Hello"), () => sleep(${ms}))) < 2) await play("Bye");`;
    for (const code of [race, `await all(async () => { ${race} }, () => sleep(9));`])
      expect((await run(code, { kind: "dfplayer", delayMs: 200 })).heard()).toEqual(heard);
  });

  test.each([
    ['soundModule("dy").play(3);', ["hello.mp3", "bye.mp3"]],
    ['await play("Bye");', ["hello.mp3", "bye.mp3"]],
    [
      'let wanted = false; if (wanted) soundModule("dy").play(3); wanted = true;',
      ["hello.mp3", "stop"],
    ],
  ])("that loses a race to %s stops no sound but its own", async (winner, heard) => {
    const shows = [
      { name: "Hello", lengthMs: 2000, tracks: [], sound: "hello.mp3" },
      ...(winner.includes("Bye")
        ? [{ name: "Bye", lengthMs: 40, tracks: [], sound: "bye.mp3" }]
        : []),
    ];
    const code = `await race(() => play("Hello"), async () => { await sleep(300); ${winner} });`;
    expect((await run(code, { kind: "dy" }, { shows })).heard()).toEqual(heard);
  });

  test("lets its trigger pin up when it loses a race", async () => {
    const board = await run('await race(() => play("Hello"), () => sleep(50));', PINS);
    expect(board.targets(3).map(({ target }) => target)).toEqual([0, 6000]);
  });

  test("is stopped by a host's call", async () => {
    const board = await run(
      `async function greet() { await play("Hello"); }
      export async function first() { await greet(); }
      export async function second() { await greet(); }
      export async function wake() { await play("Wake"); }`,
      { kind: "dfplayer", volume: 1 },
    );
    const arduino = board.fake.uartPort();
    for (const number of [1, 2]) {
      await arduino.write(Uint8Array.of(0xa7, number));
      await board.fake.advance(500);
    }
    expect(board.heard()).toEqual(["volume", "volume", "hello.mp3", "stop"]);
  });

  test.each([
    ['soundModule("dy").play(1);', { kind: "dy" }, ["hello.mp3"]],
    ['soundModule("dy").play(3);', { kind: "dy" }, ["bye.mp3", "hello.mp3"]],
    ['soundModule("dy").volume(1);', { kind: "dy" }, ["volume", "hello.mp3"]],
    ["output(3).write(false); await sleep(150); output(3).write(true);", PINS, ["hello.mp3"]],
  ])("has its sound started once after %s", async (own, soundModule, heard) => {
    const board = await run(`await sleep(2100); ${own} ${ALONE}`, soundModule);
    expect(board.heard()).toEqual(heard);
  });

  test.each([{ kind: "dfplayer", volume: 0.5 }, PINS])(
    "gets no more code if the sketch was made from rules, for %j",
    (soundModule) => {
      const project = projectOf([trigger(5, "Hello")], prop(soundModule));
      const built = buildProject(project);
      const program = { kind: "sketch", source: built.sketch.source };
      expect(buildProject({ ...project, program }).settings.script).toBe(built.settings.script);
    },
  );

  test.each(["Bye", "bye", " BYE "])(
    "is reported if its sound has no trigger pin, as %j",
    (name) => {
      const source = `import { play } from "@maestro-servo/sketch"; await play("${name}");`;
      const project = createProject({ ...prop(PINS), program: { kind: "sketch", source } });
      expect(buildProject(project).diagnostics).toMatchObject([{ code: "sound-has-no-pin" }]);
    },
  );
});

describe("the card", () => {
  const card = (soundModule, sounds = SOUNDS) => soundCard(createProject({ soundModule, sounds }));
  const fx = { kind: "pins", board: "audio-fx", channels: {} };

  test.each([
    [{ kind: "dfplayer" }, ["MP3/0001.mp3", "MP3/0003.mp3"]],
    [{ kind: "mp3-trigger" }, ["001.mp3", "003.mp3"]],
    [{ kind: "dy" }, ["00001.mp3", "00002.wav", "00003.mp3"]],
    [fx, ["T00.MP3", "T02.MP3"]],
  ])("of %j has %j", (module, names) => {
    const { files } = card(module, SOUNDS.toReversed());
    expect([...files.keys()]).toEqual(names);
    expect(files.get(names[0])).toEqual(MP3);
  });

  test.each([
    [{ kind: "wav-trigger" }, wav(44_100, 2), undefined],
    [{ kind: "wav-trigger" }, wav(22_050, 1), /16-bit 22.05 kHz mono.*16-bit 44.1 kHz stereo WAV/],
    [{ kind: "wav-trigger" }, MP3, /in MP3 format/],
    [{ kind: "mp3-trigger" }, wav(44_100, 2), /in WAV format.*Convert it to MP3/],
    [{ kind: "dfplayer" }, wav(22_050, 1), undefined],
    [{ kind: "dfplayer" }, wav(22_050, 1).slice(0, 30), /damaged/],
    [fx, MP3, /WAV or OGG/],
  ])("of %j judges a sound by its content", (module, bytes, message) => {
    const { warnings } = card(module, [{ name: "sound.wav", bytes }]);
    expect(warnings).toMatchObject(
      message ? [{ code: "sound-format", message: expect.stringMatching(message) }] : [],
    );
  });

  test("needs a module", () => {
    expect(() => card(undefined)).toThrow("no sound module");
  });
});

test("a chosen module keeps its delay, and comes back from a project file and a settings file", () => {
  const before = projectOf([trigger(5, "Wake")], prop({ kind: "dy", delayMs: 80, volume: 1 }));
  const soundModule = chooseModule(before, "audio-fx-pins");
  expect(soundModule).toEqual({
    kind: "pins",
    board: "audio-fx",
    delayMs: 80,
    channels: { "hello.mp3": 11, "bye.mp3": 10 },
  });
  const project = { ...before, soundModule };
  for (const bytes of [
    formatProject(project),
    new TextEncoder().encode(exportSettings(project).text),
  ])
    expect(parseProject(bytes).project.soundModule).toEqual(soundModule);
});
