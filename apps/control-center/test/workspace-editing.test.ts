import {
  addSound,
  formatProject,
  mirrorChannel,
  moveChannel,
  reverseChannel,
} from "@maestro-servo/project";
import { expect, test } from "vitest";
import { applyProject } from "../src/state/upload.ts";
import { RulesEditor } from "../src/tabs/behaviour/state.ts";
import { Debugger } from "../src/tabs/script/debugger.ts";
import { Sequencer } from "../src/tabs/sequence/sequencer.ts";
import { ShowEditor } from "../src/tabs/show/state/editor.ts";
import { deleteShow, renameShow } from "../src/tabs/show/state/library.ts";
import { showOf, skull, withSkull } from "./props.ts";
import { eventually, TestBrowser } from "./workspace-rig.ts";

const played = ({ program }) => program.rules.map(({ play }) => play);

test("one history undoes and redoes the edits of every tab, in order", async () => {
  const tab = await withSkull(new TestBrowser());
  const { workspace } = tab;
  const { project } = workspace;
  const edits = [
    () => project.editChannel(0, { max: 7600 }),
    () => workspace.part(Sequencer).saveFrame(),
    () => workspace.part(ShowEditor).document.editShow("lengthen", { lengthMs: 2000 }),
    () => workspace.part(RulesEditor).removeRule(0),
    () => project.transform("move", (old) => moveChannel(old, 0, 7)),
    () => project.transform("reverse", (old) => reverseChannel(old, 1)),
    () => project.transform("mirror", (old) => mirrorChannel(old, 1, 2)),
    () => project.replace("Undo new script", { program: { kind: "script", source: "" } }),
    () => ["q", "qu", "quit"].map((text) => workspace.part(Debugger).type(text)),
    () => project.edit("delete the sound", { sounds: [] }),
  ];
  const versions = [tab.project()];
  for (const edit of edits) {
    edit();
    expect(tab.project()).not.toEqual(versions.at(-1));
    versions.push(tab.project());
  }
  for (const version of versions.toReversed().slice(1)) {
    project.history.undo();
    expect(tab.project()).toEqual(version);
  }
  expect(project.history.toUndo.value).toBeUndefined();
  for (const version of versions.slice(1)) {
    project.history.redo();
    expect(tab.project()).toEqual(version);
  }
});

test("rules follow a rename, and not a replacement that only looks like one", async () => {
  const tab = await withSkull(new TestBrowser());
  const { project } = tab.workspace;
  tab.workspace.part(Sequencer).renameSequence("Bow");
  renameShow(tab.workspace.part(ShowEditor), "Greeting");
  expect(played(tab.project())).toEqual(["Bow", "Greeting"]);
  project.history.undo();
  expect(played(tab.project())).toEqual(["Bow", "Speech"]);
  project.edit("replace", { shows: [{ ...skull().shows[0], name: "Another" }] });
  expect(played(tab.project())).toEqual(["Bow", "Speech"]);
});

test.each(['"Speech"', "'Speech'", '"speech"'])(
  "deleting a show warns that a sketch has play(%s)",
  async (name) => {
    const tab = await withSkull(new TestBrowser());
    const source = `import { play } from "@maestro-servo/sketch";\nawait play(${name});`;
    tab.workspace.project.edit("type", { program: { kind: "sketch", source } });
    await deleteShow(tab.workspace.part(ShowEditor));
    expect(tab.questions.at(-1).warnings).toEqual([expect.stringContaining("plays “Speech”")]);
  },
);

test("two tabs keep each other's edits and sounds, and an undo takes back only its own", async () => {
  const browser = new TestBrowser();
  const one = await withSkull(browser);
  const two = await browser.open("?sim=mini12");
  for (const [at, { workspace }] of [one, two].entries()) {
    workspace.project.transform("add", (old) => addSound(old, `${at}.wav`, Uint8Array.of(at)));
    workspace.project.edit("add", { shows: [...skull().shows, showOf(`Show ${at}`, 1200)] });
    workspace.part(RulesEditor).changeRule(at, { play: `Show ${at}` });
    workspace.project.editChannel(2 + at, { name: `Eye ${at}` });
  }
  await eventually(() => two.project().sounds.map(({ bytes }) => bytes.length)).toEqual([3, 1, 1]);
  await eventually(() => one.project()).toEqual(two.project());
  expect([played(one.project()), one.project().shows.length]).toEqual([["Show 0", "Show 1"], 3]);
  expect(
    one
      .project()
      .sounds.map(({ track }) => track)
      .sort(),
  ).toEqual([1, 2, 3]);
  one.workspace.project.history.undo();
  const names = () =>
    two
      .project()
      .settings.channels.slice(2, 4)
      .map(({ name }) => name);
  await eventually(names).toEqual(["", "Eye 1"]);
});

test("two tabs that meet a new board together work on one project", async () => {
  const browser = new TestBrowser();
  const tabs = await Promise.all([browser.open("?sim=micro6"), browser.open("?sim=micro6")]);
  for (const [at, { workspace }] of tabs.entries())
    workspace.project.editChannel(at, { name: "Leg" });
  await eventually(() => tabs[0].project().settings.channels[1].name).toBe("Leg");
  expect(tabs[0].names()).toEqual(["Simulated Micro Maestro 6"]);
});

test("tabs with different projects on one simulator each come back to their own", async () => {
  const browser = new TestBrowser();
  const one = await withSkull(browser);
  const two = await browser.open();
  await two.openFile(
    "Other.maestro",
    formatProject({ ...skull(), name: "Other", program: { kind: "script", source: "quit" } }),
  );
  await applyProject(two.workspace);
  expect(await (await one.reload()).save()).toEqual(formatProject(skull()));
});

test("work that has no room is held, said, and stored when there is room", async () => {
  const browser = new TestBrowser();
  browser.isFull = true;
  const tab = await withSkull(browser);
  expect(tab.workspace.store.problem.value).toBe("full");
  browser.isFull = false;
  await tab.workspace.store.syncAll();
  expect(tab.workspace.store.problem.value).toBeUndefined();
  expect(await (await tab.reload()).save()).toEqual(formatProject(skull()));
});

test("a damaged list of projects is made again", async () => {
  const browser = new TestBrowser();
  await (await withSkull(browser)).close();
  browser.database.set("project-list", { broken: 7 });
  expect((await browser.open()).names()).toEqual(["Skull"]);
});

test.for([
  ["stays whole if another tab is showing it", true],
  ["stays deleted if another tab only had it open earlier", false],
])("a deleted project %s", async ([, isShowing]) => {
  const browser = new TestBrowser();
  const one = await withSkull(browser);
  if (!isShowing) await one.workspace.connection.disconnect();
  await one.workspace.store.syncAll();
  const two = await browser.open();
  await two.workspace.library.remove(two.workspace.library.entries.value[0].id);
  await one.workspace.store.syncAll();
  await eventually(() => two.names()).toEqual(isShowing ? ["Skull"] : []);
  await eventually(() =>
    [...browser.database.keys()].filter((key) => /^projects.*\/(project|sounds)/.test(key)),
  ).toHaveLength(isShowing ? 2 : 0);
  const again = await one.reload();
  if (isShowing) expect(await again.save()).toEqual(formatProject(skull()));
  else expect(again.names()).toEqual([]);
});
