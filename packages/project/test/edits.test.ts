import { connectUsb, memoryStore } from "@maestro-servo/core";
import {
  buildProject,
  changeModel,
  compareWithBoard,
  createProject,
  explainBoard,
  mirrorChannel,
  moveChannel,
  rename,
  renameChannel,
  reverseChannel,
} from "@maestro-servo/project";
import { makeBlock } from "@maestro-servo/project/internal";
import { trackAt } from "@maestro-servo/show";
import { FakeMaestro } from "@maestro-servo/testing";
import { describe, expect, test } from "vitest";
import { host, knob, powerUp, projectOf, propOf, stop, trigger } from "./rig.ts";
import { sample } from "./sample.ts";

/** An edit's result, and what it said. */
function told(edit, ...args) {
  const warnings = [];
  const project = edit(...args, { onWarning: ({ message }) => warnings.push(message) });
  return { project, warnings };
}
const targetsOf = ({ settings }, channel) =>
  settings.sequences.flatMap(({ frames }) => frames.map(({ targets }) => targets[channel]));
const withProgram = (kind, source) => ({
  ...sample(),
  soundModule: undefined,
  program: { kind, source },
});
const sketch = (code) =>
  withProgram(
    "sketch",
    `import { input, play, servo, until } from "@maestro-servo/sketch";\n${code}`,
  );

describe("moving a channel", () => {
  test("takes its name, limits, frames, tracks and drives along, and changes nothing in place", () => {
    const before = sample();
    const { project, warnings } = told(moveChannel, before, 0, 10);
    expect(project.settings.channels[10]).toEqual(before.settings.channels[0]);
    expect([targetsOf(project, 10), targetsOf(project, 0)]).toEqual([
      [4400, 7600, 4400],
      [0, 0, 0],
    ]);
    expect(project.shows[0].tracks.map(({ channel }) => channel)).toEqual([10, 2]);
    expect([project.drives, warnings]).toEqual([{ Open: [10], Close: [10] }, []]);
    expect([before, moveChannel(project, 10, 0)]).toEqual([sample(), sample()]);
  });

  test.each([
    [5, 12, 1],
    [12, 5, 1],
    [5, 11, 0],
    [0, 12, 0],
  ])("from %i to %i warns only if a knob lands on a digital input", (from, to, count) => {
    const { warnings } = told(moveChannel, projectOf([knob(5, 0)], propOf("mini24")), from, to);
    expect(warnings.filter((each) => each.includes("only as high or low"))).toHaveLength(count);
  });

  test("takes rules and trigger pins along, and swaps with a channel that is in use", () => {
    const soundModule = { kind: "pins", channels: { "silence.wav": 4 } };
    const { project, warnings } = told(moveChannel, { ...sample(), soundModule }, 7, 1);
    expect(project.program.rules[2]).toMatchObject({ when: { channel: 1 }, servo: 7 });
    expect(warnings).toEqual([expect.stringMatching(/on channel 1 is now on channel 7/)]);
    expect(moveChannel(project, 4, 9).soundModule.channels).toEqual({ "silence.wav": 9 });
  });

  test("says that it cannot follow a hand-written script, but follows a marked block", async () => {
    expect(told(moveChannel, withProgram("script", "6000 0 servo"), 0, 10).warnings).toEqual([
      expect.stringMatching(/written by hand.*number 0, change that to 10/),
    ]);
    const form = { looped: "Close", compact: false, startable: false };
    const { project, warnings } = told(
      moveChannel,
      withProgram("script", makeBlock(sample().settings, form)),
      0,
      10,
    );
    const { settings } = buildProject(project);
    const fake = new FakeMaestro({ settings: { ...settings, runScriptAtStartup: true } });
    const channels = new Set();
    fake.onScriptAction(({ channel }) => channels.add(channel));
    await fake.advance(100);
    expect([[...channels], warnings]).toEqual([[10], []]);
  });
});

describe("reversing a servo", () => {
  test("mirrors its home, frames and curves within its limits, and twice changes nothing else", () => {
    const keys = [
      { timeMs: 0, us: 1100.1, join: [300, 200, -100, -50] },
      { timeMs: 1000, us: 1700 },
      { timeMs: 1500, us: 0 },
    ];
    const track = { type: "servo", channel: 0, maxUs: 1650, keys };
    const before = { ...sample(), shows: [{ name: "Sweep", lengthMs: 2000, tracks: [track] }] };
    const project = reverseChannel(before, 0);
    // The limits are 1008 and 2000 µs.
    expect([project.settings.channels[0].home, targetsOf(project, 0)]).toEqual([
      7632,
      [7632, 4432, 7632],
    ]);
    for (const ms of [0, 250, 600, 1200])
      expect(trackAt(project.shows[0].tracks[0], ms)).toBeCloseTo(3008 - trackAt(track, ms));
    expect(trackAt(project.shows[0].tracks[0], 1800)).toBe(0);
    expect(reverseChannel(project, 0)).toEqual(before);
  });

  // The limits are 4032 and 8000 quarter-µs. A board stores no neutral below 0.
  test.each([
    [5000, 7032],
    [9000, 3032],
    [13_000, 0],
  ])("mirrors an 8-bit neutral of %i to %i, also onto a second servo", (neutral, mirrored) => {
    const before = sample();
    before.settings.channels[0].neutral = neutral;
    expect(reverseChannel(before, 0).settings.channels[0].neutral).toBe(mirrored);
    expect(mirrorChannel(before, 0, 10).settings.channels[10].neutral).toBe(mirrored);
  });

  test("mirrors the positions of its rules, and leaves off as off", () => {
    const project = reverseChannel(sample(), 1);
    expect(project.program.rules[2]).toMatchObject({ activeUs: 1242, restUs: 1742 });
    expect(targetsOf(project, 1)).toEqual([0, 0, 0]);
  });
});

test("mirroring gives a second servo the opposite frames, tracks, drives and rules", () => {
  const project = mirrorChannel(mirrorChannel(sample(), 0, 10), 1, 11);
  expect([targetsOf(project, 0), targetsOf(project, 10)]).toEqual([
    [4400, 7600, 4400],
    [7632, 4432, 7632],
  ]);
  expect(project.shows[0].tracks[1]).toMatchObject({
    channel: 10,
    keys: [{ us: 2000 }, { us: 1008 }],
  });
  expect(project.drives.Open).toEqual([0, 10]);
  expect(project.program.rules[3]).toMatchObject({
    when: { channel: 7 },
    servo: 11,
    activeUs: 1242,
  });
  expect(buildProject(project).settings).toBeDefined();
});

describe("renaming", () => {
  test("is followed by rules and drives", () => {
    const project = rename(rename(sample(), "Close", "Shut"), "Sweep", "Talk");
    expect(project.program.rules).toMatchObject([
      { plays: ["Open", "Shut"] },
      { play: "Talk" },
      {},
      {},
      { play: "Shut", number: 2 },
    ]);
    expect([Object.keys(project.drives), project.shows[0].name]).toEqual([
      ["Open", "Shut"],
      "Talk",
    ]);
  });

  test("is followed by a sketch's calls, and says where else the name stands", () => {
    const before = sketch(`await play('Open');\nconst name = "Open";\nservo("Kiefer ä").off();`);
    const { project, warnings } = told(rename, renameChannel(before, 0, "Jaw"), "Open", 'Up "now"');
    expect(project.program.source).toContain(
      'play("Up \\"now\\"");\nconst name = "Open";\nservo("Jaw")',
    );
    expect(warnings).toEqual([expect.stringMatching(/^Line 3 /)]);
  });

  test.each(["open", " Open"])("says when a sketch plays the old name, spelled %j", (name) => {
    const { warnings } = told(rename, sketch(`await play("${name}");`), "Open", "Up");
    expect(warnings).toEqual([expect.stringMatching(/^Line 2 /)]);
  });

  test("says when a script's own code still calls the old name", () => {
    expect(told(rename, withProgram("script", "open quit"), "Open", "Up").warnings).toEqual([
      expect.stringMatching(/still says Open/i),
    ]);
  });
});

describe("changing the model", () => {
  test("moves what a smaller board has no channel for, and says where", () => {
    const { project, warnings } = told(
      changeModel,
      projectOf([trigger(19, "Wake")], propOf("mini24")),
      "micro6",
    );
    expect(project.program.rules[0].when.channel).toBe(1);
    expect(warnings).toEqual([expect.stringMatching(/no channel 19.*now on channel 1/)]);
    expect(buildProject(project).settings.channels).toHaveLength(6);
  });

  test("says what there is no room for, which then does not build", () => {
    const { project, warnings } = told(
      changeModel,
      { ...sample(), soundModule: undefined },
      "micro6",
    );
    expect(warnings).toContainEqual(expect.stringMatching(/no room for channel 8/));
    expect(buildProject(project).diagnostics).toContainEqual(
      expect.objectContaining({ code: "bad-channel" }),
    );
  });
});

test.each([
  [moveChannel, 0, 12],
  [moveChannel, 1.5, 2],
  [reverseChannel, 2],
  [mirrorChannel, 0, 0],
  [mirrorChannel, 0, 5],
  [rename, "Gone", "New"],
  [rename, "Open", "Sweep"],
  [changeModel, "mini99"],
])("%o refuses %j and %j", (edit, ...args) => {
  expect(() => edit(sample(), ...args)).toThrow(
    expect.objectContaining({ code: "invalid-argument" }),
  );
});

test("building a sketch sets the modes that it uses, and building a script changes no setting", () => {
  const { settings, steps } = buildProject(
    sketch('await until(() => input(9).isLow()); await play("Open");'),
  );
  expect([
    settings.channels[9].mode,
    settings.serialMode,
    settings.runScriptAtStartup,
    steps.length,
  ]).toEqual(["input", "dual-port", true, 3]);
  const script = withProgram("script", "6000 0 servo");
  expect(buildProject(script).settings).toEqual({ ...script.settings, script: "6000 0 servo" });
});

test("a board is up to date after an upload, and not after a change to a show", async () => {
  const project = sample();
  project.settings.channels[3].min = 4001;
  const { settings } = buildProject(project);
  const board = await connectUsb(new FakeMaestro({ model: "mini12" }).usbDevice(), {
    store: memoryStore(),
  });
  expect(compareWithBoard(settings, await board.readSettings()).isCurrent).toBe(false);
  await board.applySettings(settings);
  const onBoard = await board.readSettings();
  expect(compareWithBoard(settings, onBoard)).toEqual({ isCurrent: true, changes: [], losses: [] });
  const longer = buildProject({ ...project, shows: [{ ...project.shows[0], lengthMs: 2500 }] });
  expect(compareWithBoard(longer.settings, onBoard).changes).toMatchObject([{ label: "Script" }]);
  expect(
    compareWithBoard(createProject({ settings: propOf("mini12").settings }).settings, onBoard)
      .losses,
  ).toContainEqual(expect.stringMatching(/script is erased/));
});

describe("a board's state is explained", () => {
  async function explained(project, act = () => {}) {
    const build = buildProject(project);
    const fake = new FakeMaestro({ settings: { ...build.settings, runScriptAtStartup: true } });
    if (build.settings.channels[5].mode === "input") fake.setInput(5, 1023);
    await fake.advance(200);
    await act(fake);
    await fake.advance(3000);
    return explainBoard(project, build, { ...fake.script, errors: fake.errors });
  }
  const ruled = (...rules) => projectOf(rules, propOf("mini12"));
  const stopScript = async (fake) => await (await connectUsb(fake.usbDevice())).stopScript();

  test.each([
    [ruled(trigger(5, "Wake")), undefined, /following the rules/],
    [ruled(powerUp("Wake")), undefined, /have done all/],
    [ruled(host(0, "Wake")), undefined, /waiting for a host/],
    [
      ruled(powerUp("Wake"), stop(5, { until: "power" })),
      (fake) => fake.setInput(5, 0),
      /stop button of rule 2/,
    ],
    [ruled(powerUp("Wake")), stopScript, /stopped in rule 1, and will start again/],
  ])("in its rules (%#)", async (project, act, message) => {
    expect(await explained(project, act)).toMatchObject({
      message: expect.stringMatching(message),
      failed: false,
      line: undefined,
    });
  });

  test("by the line of a sketch that gave up, or of a script that failed", async () => {
    const failing = sketch("const widths = [1000, 2000];\nservo(0).set(widths[input(5).read()]);");
    expect(await explained(failing)).toMatchObject({
      failed: true,
      line: 3,
      message: expect.stringMatching(/red LED/),
    });
    expect(
      await explained(
        withProgram("script", "1 drop\n5 get_position logical_not if drop endif"),
        undefined,
      ),
    ).toMatchObject({ failed: true, line: 2 });
  });
});
