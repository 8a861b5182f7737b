import { defaultSettings } from "@maestro-servo/core/settings";
import { formatShows, trackAt } from "@maestro-servo/show";
import { describe, expect, test } from "vitest";
import { freeName } from "../src/state/free-name.ts";
import { EASES, easeOf } from "../src/tabs/show/model/ease.ts";
import { FirstMoved } from "../src/tabs/show/model/gamepad.ts";
import { handlesOf, withHandle } from "../src/tabs/show/model/handles.ts";
import {
  changeKeys,
  easeKeys,
  overlay,
  putKey,
  removeKeys,
  withSpans,
} from "../src/tabs/show/model/keys.ts";
import { laneOf, withKeys } from "../src/tabs/show/model/lanes.ts";
import { firstPlacing } from "../src/tabs/show/model/placing.ts";
import { withTake } from "../src/tabs/show/model/take.ts";
import { clockText } from "../src/tabs/show/model/time.ts";

const [SERVO] = defaultSettings("micro6").channels;
const OUTPUT = { ...SERVO, mode: "output" };
const keysFrom = (...pairs) => pairs.map(([timeMs, us]) => ({ timeMs, us }));
const pairs = (keys) => keys.map(({ timeMs, us }) => [timeMs, us]);
const servo = (keys) => ({ type: "servo", channel: 0, keys });
const at = (...places) => new Set(places);
const moveTo = (timeMs) => (key) => ({ ...key, timeMs });

describe("editing keys", () => {
  test.each(Object.keys(EASES))("the ease %s outlasts moving, adding and deleting keys", (ease) => {
    let { keys } = easeKeys(keysFrom([0, 1000], [1000, 2000]), at(0, 1), ease);
    ({ keys } = changeKeys(keys, at(1), moveTo(0)));
    ({ keys } = changeKeys(keys, at(1), moveTo(7000)));
    ({ keys } = putKey(keys, 9000, 1500));
    ({ keys } = putKey(keys, 20, 1500));
    ({ keys } = removeKeys(keys, at(2)));
    expect(keys.map((_, index) => easeOf(keys, index))).toEqual([ease, ease, ease]);
  });

  test("a gentle start is behind a steady move at half time, and a gentle stop is ahead", () => {
    const half = (ease) =>
      trackAt(servo(easeKeys(keysFrom([0, 1000], [1000, 2000]), at(0), ease).keys), 500);
    // CSS's ease-in is at 0.3154 then.
    expect(["in", "smooth", "out"].map((ease) => Math.round(half(ease)))).toEqual([
      1315, 1500, 1685,
    ]);
  });

  test("a key passes over others, and stays selected", () => {
    const keys = keysFrom([0, 1000], [100, 1100], [200, 1200]);
    const onIt = changeKeys(keys, at(0), moveTo(100));
    const past = changeKeys(onIt.keys, onIt.picked, moveTo(150));
    expect([pairs(past.keys), past.picked]).toEqual([
      [
        [100, 1100],
        [150, 1000],
        [200, 1200],
      ],
      at(1),
    ]);
  });

  test("a paste replaces only the time that it covers", () => {
    const old = keysFrom([0, 1000], [100, 1100], [150, 1150], [201, 1200]);
    const { keys, picked } = overlay(old, withSpans(keysFrom([0, 1900], [100, 1800])), 100);
    expect([pairs(keys), picked]).toEqual([
      [
        [0, 1000],
        [100, 1900],
        [200, 1800],
        [201, 1200],
      ],
      at(1, 2),
    ]);
  });

  test("a handle stays between its keys", () => {
    const { keys } = easeKeys(keysFrom([0, 1000], [900, 2000]), at(0), "smooth");
    const [handle] = handlesOf(keys, at(1));
    expect(handle).toMatchObject({ timeMs: 600, us: 2000 });
    expect(withHandle(keys, handle, -500, 1900)[0].join).toEqual([300, 0, -900, -100]);
  });

  test("an imported curve's cut-off gives way to a key that the user puts beyond it", () => {
    const track = { ...servo(keysFrom([0, 1300], [100, 1400])), minUs: 1350, maxUs: 1500 };
    const show = { name: "", lengthMs: 100, tracks: [track] };
    const edited = withKeys(show, laneOf(0, SERVO, track), putKey(track.keys, 200, 1900).keys);
    expect([0, 200].map((ms) => trackAt(edited.tracks[0], ms))).toEqual([1350, 1900]);
    expect(edited.lengthMs).toBe(200);
  });

  test("a key at a channel's widest limit can be saved", () => {
    const lane = laneOf(0, { ...SERVO, min: 0 }, undefined);
    const keys = putKey([], 0, lane.limits.min + 1).keys;
    expect(() =>
      formatShows([withKeys({ name: "", lengthMs: 0, tracks: [] }, lane, keys)]),
    ).not.toThrow();
  });
});

describe("recording", () => {
  test("an output keeps its changes, and then goes back to what it was", () => {
    const samples = keysFrom([100, 1], [120, 1], [140, 0], [160, 1], [180, 1]);
    const { keys } = withTake(laneOf(0, OUTPUT, undefined), samples, 1000);
    expect(pairs(keys)).toEqual([
      [0, 0],
      [100, 1],
      [140, 0],
      [160, 1],
      [180, 0],
    ]);
  });

  test("a servo's old motion stays on both sides", () => {
    const lane = laneOf(0, SERVO, servo(keysFrom([0, 1000], [1000, 2000])));
    const { keys } = withTake(lane, keysFrom([400, 1000], [450, 1001], [500, 1000]), 1000);
    expect(pairs(keys)).toEqual([
      [0, 1000],
      [300, 1300],
      [400, 1000],
      [500, 1000],
      [600, 1600],
      [1000, 2000],
    ]);
  });

  test("follows the control that moves first, and not drift or the button that woke the gamepad", () => {
    const control = new FirstMoved();
    const read = (axes, value) => control.read([null, { index: 1, axes, buttons: [{ value }] }]);
    expect([read([0, -1], 1), read([0.1, -1], 0), read([0, 0], 0), read([1, 1], 1)]).toEqual([
      undefined,
      undefined,
      0.5,
      1,
    ]);
    expect(control.read([])).toBeUndefined();
  });
});

test("imported tracks go by name, then to their own channel, then to a free one, and never to an input", () => {
  const channels = [{ ...SERVO, mode: "input" }, SERVO, { ...SERVO, name: "jaw" }, OUTPUT, SERVO];
  const sources = ["Neck", "Eye", "Horn", "Jaw", "Ear"].map((name, channel) => ({
    id: name,
    name,
    channel,
    type: name === "Horn" ? "output" : "servo",
  }));
  expect(firstPlacing(sources, channels)).toEqual([null, 1, 3, 2, 4]);
});

test("names and times", () => {
  expect(freeName("Show 1", [{ name: "Show 1" }, { name: "Show 2" }])).toBe("Show 3");
  expect([clockText(59_999), clockText(65_200, 1), clockText(5000, 0)]).toEqual([
    "1:00.00",
    "1:05.2",
    "0:05",
  ]);
});
