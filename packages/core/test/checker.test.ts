import { checkScript } from "@maestro-servo/core/script";
import { defaultSettings } from "@maestro-servo/core/settings";
import { describe, expect, test } from "vitest";

const found = (source, options) =>
  checkScript(source, options).diagnostics.map(
    ({ severity, code, line }) => `${severity} ${code} ${line}`,
  );
const nest = (depth) =>
  `s1 quit\n${Array.from({ length: depth }, (_, n) => `sub s${n + 1} ${n + 1 < depth ? `s${n + 2}` : ""} return`).join("\n")}`;

describe.each(["micro6", "mini24"])("on a %s", (model) => {
  test.each([
    ["stack-underflow", 2, "6000\nservo"],
    ["stack-underflow", 2, "0 get_position if 1 endif\ndrop"],
    ["stack-underflow", 2, "6000 move quit\nsub move servo return"],
    ["stack-underflow", 2, "1 2 3\nbegin drop repeat"],
    ["stack-underflow", 2, "1 2\n2 pick"],
    ["stack-underflow", 2, "1000 begin dup while 1 minus repeat\ndrop drop"],
    ["stack-growth", 2, "begin 1 100 delay\nrepeat"],
    ["stack-growth", 2, "begin 0 get_position 512 less_than if 1 endif\nrepeat"],
    ["stack-growth", 2, "begin 0 get_position if 1 else 2 endif\nrepeat"],
    [
      "stack-growth",
      2,
      "begin 0 get_position dup 300 less_than if drop else dup 600 less_than if drop endif endif\nrepeat",
    ],
    ["stack-growth", 2, "begin leak\nrepeat sub leak 5 begin dup while 1 minus repeat return"],
    [
      "stack-growth",
      2,
      "begin 250 wait\nrepeat sub wait begin dup while 1 minus 1000 delay repeat return",
    ],
    [
      "stack-growth",
      2,
      "begin 4000 begin dup 8000 less_than while dup 0 servo 10 plus repeat drop 5\nrepeat",
    ],
    ["stack-growth", 2, "top: get_ms\ngoto top"],
    ["stack-growth", 3, "begin 3\nbegin dup while 1 minus repeat\nrepeat"],
    ["stack-growth", 2, "0 begin 1 plus 0 get_position if dup endif\nrepeat"],
    ["stack-growth", 2, "quit sub host begin 1\nrepeat"],
    [
      "stack-growth",
      2,
      "begin wait\nrepeat sub wait get_ms begin get_ms over minus 100 less_than while repeat return",
    ],
    ["call-stack-overflow", 2, "again quit\nsub again again return"],
    ["call-stack-overflow", 2, "a quit\nsub a 0 get_position if a endif return"],
    ["falls-into-subroutine", 2, "blink\nsub blink led_on return"],
    ["falls-into-subroutine", 1, "sub wave led_on return"],
    ["falls-into-subroutine", 2, "begin 0 get_position while repeat\nsub x quit"],
    ["falls-into-subroutine", 2, "a b quit sub a led_on\nsub b led_off return"],
    ["return-without-caller", 2, "led_on\nreturn"],
    ["return-without-caller", 2, "quit\nsub wave 6000 0 servo return"],
    ["bad-channel", 2, "6000 24\nservo"],
    ["bad-channel", 2, "-1\nget_position drop"],
    ["bad-channel", 2, "6000 30 move quit\nsub move servo return"],
    ["bad-channel", 2, "quit sub host\n99 speed quit"],
  ])("finds %s on line %i of %j", (code, line, source) => {
    expect(found(source, { model })).toEqual([`warning ${code} ${line}`]);
    expect(checkScript(source, { model }).program).toBeDefined();
  });

  test.each([
    "",
    "begin 4000 0 servo 500 delay 8000 0 servo 500 delay repeat",
    "6000 0 move quit sub move servo 100 delay return",
    "quit sub look 0 servo quit sub two servo quit sub spare plus return",
    "begin 4000 5000 6000 7000 begin depth while 0 servo 100 delay repeat repeat",
    "begin 40 50 60 play repeat sub play begin depth while 100 times 0 servo repeat return",
    "3 begin dup while blink 1 minus repeat drop quit sub blink led_on led_off return",
    "0 begin 1 plus dup 100 mod 0 equals if led_on endif repeat",
    "goto main sub a led_on return main: begin a repeat",
    "forever sub forever begin 1 delay repeat",
    "begin 0 get_position dup if 5 swap endif if drop endif repeat",
    "begin 0 get_position dup 512 less_than if 5 swap endif 512 less_than if drop endif repeat",
    "0 get_position 256 divide begin dup while 0 swap 1 minus repeat",
    "0 4000 5000 6000 begin dup while 0 servo repeat drop",
    "6 begin dup while 1 minus 6000 over servo repeat drop",
    "5 down quit sub down dup if 1 minus down else drop endif return",
    "quit sub frames begin dup while swap 0 servo 1 minus repeat drop quit",
    "begin 10 begin dup while 10 begin dup while 1 minus repeat drop 1 minus repeat drop repeat",
    "begin 3 begin dup while 7 swap 1 minus repeat drop drop drop drop repeat",
    "1 begin dup if led_on else led_off endif logical_not 0 get_position if 1 delay endif repeat",
    "get_ms begin get_ms over minus 1000 greater_than if drop get_ms endif repeat",
    "1 2 3 2 roll 1 pick drop drop drop drop",
    "begin begin 1 while 0 get_position if goto out endif repeat out: repeat",
    "a b quit sub a sub b return",
    "0 begin dup 6 less_than 0 get_position 500 less_than logical_and while 6000 over servo 1 plus repeat",
    "begin depth 20 less_than 0 get_position logical_and while 1 repeat",
  ])("is quiet on %j", (source) => {
    expect(found(source, { model })).toEqual([]);
  });
});

test("nesting and stack limits are the model's", () => {
  expect([found(nest(10), { model: "micro6" }), found(nest(11), { model: "mini12" })]).toEqual([
    [],
    [],
  ]);
  expect(found(nest(11), { model: "micro6" })).toEqual(["warning call-stack-overflow 11"]);
  expect(found(`${"1 ".repeat(32)}\ndup`, { model: "micro6" })).toEqual([
    "warning stack-overflow 2",
  ]);
});

test("with settings, it finds targets outside the limits, and servo on an input", () => {
  const settings = defaultSettings("micro6");
  settings.channels[1].mode = "input";
  settings.channels[2].mode = "output";
  const source = "0 0 servo 3968 0 servo 8000 0 servo 1 2 servo\n1500 0 servo\n6000 1 servo";
  expect(found(source, { settings })).toEqual([
    "warning target-out-of-limits 2",
    "warning servo-on-input 3",
  ]);
  expect(found(source)).toEqual([]);
});

test("reports each subroutine's effect, whether a host can start it, and the bytes", () => {
  const source =
    "quit sub add plus return sub twin dup dup return sub look 0 servo quit sub two servo quit sub all begin depth while drop repeat return";
  const { subroutines, bytesUsed, bytesAvailable } = checkScript(source, { model: "micro6" });
  expect(
    subroutines.map(({ name, takes, leaves, startable }) => [name, takes, leaves, startable]),
  ).toEqual([
    ["ADD", 2, 1, false],
    ["TWIN", 1, 3, false],
    ["LOOK", 1, undefined, true],
    ["TWO", 2, undefined, false],
    ["ALL", undefined, undefined, false],
  ]);
  expect([bytesUsed, bytesAvailable]).toEqual([21, 1024]);
});

test("ends on a script with too many paths to follow", () => {
  const source = `0 begin ${"2 times 0 get_position if 1 plus endif ".repeat(400)} repeat`;
  expect(found(source)).toEqual([]);
});
