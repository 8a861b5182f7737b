// The part of generate.ts that makes arrays, objects, strings, promises and the shapes that once compiled
// wrongly. Each function returns makers of text, with `false` for those that the scope does not allow.

import { OBJECTS_HEAD, objectFormsOf } from "./generate-objects.ts";

const STATES = ['"idle"', '"up"', '"down"'];

export const FORMS_HEAD = `const ROWS = [[1, -5], [30, 2], [7, 7]], STEPS = [{ n: 4, to: arm }, { n: -6, to: low, extra: 3 }, { n: 900, to: arm }];
const NEXT = { idle: "up", up: "down", down: "idle" }, WEIGHT = { idle: 0, up: 11, down: -4 };
class Pair { y = 3; constructor(public x: number) { this.y ^= x; } mix(k: number) { return (this.x ^= k); } }
function weigh({ n, extra = 1 }, state) { return n + extra + WEIGHT[state]; }
${OBJECTS_HEAD}`;

/** `core` has generate.ts's random choices and its makers of numbers, flags and statements. */
export function formsOf(core) {
  const { int, chance, one, some, any, fresh, ms, inner, find, nameOf } = core;
  const number = (scope, depth = int(0, 1)) => core.number(scope, depth);
  const flag = (scope) => core.flag(scope, 0);
  const index = (scope, length) => `(${number(scope)} & 63) % ${length}`;
  const itemOf = (scope, { name, length }) =>
    `${name}[${chance(0.3) ? int(0, length - 1) : index(scope, length)}]`;

  const objects = objectFormsOf({ ...core, number, flag, index });

  /** The scope of a callback, whose parameters are numbers. */
  function callback(scope, ...names) {
    const inside = inner(scope, { async: false, loops: [], breaks: false, returns: undefined });
    inside.names.push(...names.map((name) => ({ kind: "number", name })));
    return inside;
  }

  function arrow(scope, body) {
    const names = [fresh("item"), fresh("at")];
    return `(${names}) => ${body(callback(scope, ...names))}`;
  }

  function state(scope, depth = 1) {
    const variable = nameOf(scope, "state");
    return any(
      () => one(STATES),
      variable && (() => variable),
      variable && (() => variable),
      depth > 0 && (() => `(${flag(scope)} ? ${state(scope, 0)} : ${state(scope, 0)})`),
      depth > 0 && (() => `NEXT[${state(scope, 0)}]`),
      depth > 0 && (() => `[${STATES}][${index(scope, 3)}]`),
    );
  }

  function array(scope) {
    const list = nameOf(scope, "list");
    return any(
      list && (() => list),
      list && (() => `[...${list}, ${number(scope)}]`),
      list && (() => `${list}.map(${arrow(scope, number)})`),
      () => `[${some(2, 3, () => number(scope))}]`,
      () => `ROWS[${index(scope, 3)}]`,
      list &&
        (() => `${list}.${one(["toSorted((a, b) => «a - b»)", "toReversed()", "concat(5)"])}`),
    );
  }

  const maybe = (scope) => `(${flag(scope)} ? ${one(["null", "undefined"])} : ${number(scope)})`;

  function numbers(scope) {
    const [list, record] = [one(find(scope, "list")), nameOf(scope, "record")];
    const optional = nameOf(scope, "optional");
    const pair = !scope.pure && nameOf(scope, "record", ({ isPair }) => isPair);
    return [
      ...objects.numbers(scope),
      pair && (() => `${pair}.mix(${number(scope)})`),
      list && (() => itemOf(scope, list)),
      list && !scope.pure && (() => `(${itemOf(scope, list)} ^= ${number(scope)})`),
      record && (() => `${record}.${one(["x", "y"])}`),
      () => `(${optional ?? maybe(scope)} ${one(["??", "||"])} ${number(scope)})`,
      () => `ROWS[${index(scope, 3)}][${one(["0", "1", index(scope, 2)])}]`,
      () => `weigh(STEPS[${chance(0.5) ? int(0, 2) : index(scope, 3)}], ${state(scope)})`,
      () => `(${number(scope)} >> ${number(scope)})`,
      () => `«${number(scope)} << (${number(scope)} & ${one([3, 19])})»`,
      () => `"sketch".charCodeAt(${index(scope, 6)})`,
      () => `input(4 + (${number(scope)} & 1)).read()`,
      () => `Math.max(...${array(scope)})`,
      () => `${array(scope)}.reduce((sum, each) => «sum + each», ${number(scope)})`,
      () => `${array(scope)}.findIndex(${arrow(scope, flag)})`,
      () => `${array(scope)}.filter(${arrow({ ...scope, pure: true }, flag)}).length`,
    ];
  }

  function flags(scope) {
    const [optional, cases] = [nameOf(scope, "optional"), nameOf(scope, "cases")];
    return [
      ...objects.flags(scope),
      () => `(${state(scope)} ${one(["===", "!=="])} ${state(scope)})`,
      () => `${array(scope)}.${one(["some", "every"])}(${arrow(scope, flag)})`,
      () => `${array(scope)}.includes(${number(scope)})`,
      optional && (() => `(${optional} ${one(["=== null", "!= null", `=== ${number(scope)}`])})`),
      cases && (() => `!${cases}((${number(scope)} ^ knob.read()) & 3)`),
    ];
  }

  function filled(scope) {
    const [name, counter] = [fresh("list"), fresh("i")];
    const item = number(callback({ ...scope, pure: true }, counter), 0);
    scope.names.push({ kind: "list", name, length: 3 });
    return `const ${name} = [];\nfor (let ${counter} = 0; ${counter} < 3; ${counter}++) ${name}.push(${item});`;
  }

  /** An array that grows by push and shrinks again, with one of the bounds that the compiler can prove. */
  function growing(scope) {
    const [name, counter, limit] = [fresh("grown"), fresh("i"), int(1, 3)];
    const push = `${name}.push(${number(scope)});`;
    const bounded = one([
      push,
      `if (${flag(scope)} && ${name}.length < ${limit}) ${push}`,
      `while (${name}.length < ${limit}) ${push}`,
      `${push} if (${name}.length > ${limit}) ${name}.${one(["shift", "pop"])}();`,
      `${push} if (${name}.length === ${limit}) ${name}.length = 0;`,
    ]);
    const use = () =>
      any(
        () => `show(${name}[${number(scope)} % 4] ?? 9);`,
        () => `show(${name}.${one(["shift", "pop"])}() ?? 9);`,
        () => `show(+${name}.${one(["some", "every"])}(${arrow(scope, flag)}));`,
        () => `show(+${name}.includes(${number(scope)}));`,
        () => `show(${name}.reduce((mix, each, at) => mix ^ each ^ at, ${number(scope)}));`,
        () => `for (const each of ${name}) show(each);`,
      );
    return `const ${name} = [];\nfor (let ${counter} = 0; ${counter} < 4; ${counter}++) {\n${bounded}\n${use()}\n}\n${use()}`;
  }

  function declarations(scope) {
    const declare = (keyword, kind, value, more) => {
      const name = fresh(kind);
      scope.names.push({ kind, name, ...more });
      return `${keyword} ${name} = ${value};`;
    };
    const destructure = (pattern, value) => {
      const names = [fresh("n"), fresh("n")];
      scope.names.push(...names.map((name) => ({ kind: "number", name, mutable: true })));
      return `let ${pattern(...names)} = ${value};`;
    };
    const [length, record] = [int(1, 4), nameOf(scope, "record")];
    const items = () => `[${some(length, length, () => number(scope))}]`;
    const object = () => `{ x: ${number(scope)}, y: ${number(scope)} }`;
    return [
      () => declare("const", "list", items(), { length }),
      () => declare("const", "list", `new Array(${length}).fill(${number(scope)})`, { length }),
      () =>
        declare(
          "const",
          "record",
          record && chance(0.5) ? one([record, `{ ...${record} }`]) : object(),
        ),
      () =>
        declare(
          "const",
          "record",
          `((k) => { const x = k ^ 1; return { x, y: k }; })(${number(scope)})`,
        ),
      () => declare("const", "record", `new Pair(${number(scope)})`, { isPair: true }),
      () => filled(scope),
      () => declare("let", "state", state(scope)),
      () => declare("let", "optional", chance(0.5) ? "null" : maybe(scope)),
      () => destructure((a, b) => `[${a}, ${b} = 8]`, array(scope)),
      () => destructure((a, b) => `{ x: ${a}, y: ${b} }`, record ?? object()),
    ];
  }

  /** A function that ends in a switch. A case that does not return must be refused, or give undefined. */
  function casesFunction(scope) {
    const name = fresh("cases");
    const leaks = chance(0.15) && one(["break;", "", "if (knob.isLow()) return true;"]);
    if (leaks !== false) core.refusals.add("missing-return");
    scope.names.push({ kind: "cases", name });
    return `function ${name}(k: number): boolean { switch (k) { case 0: ${one(["", "return false;"])} case 1: return true; case 2: ${leaks === false ? "return true;" : leaks} } }`;
  }

  /** A closure in a loop's first part sees only the first turn's variables. */
  function closureInLoopHead() {
    const [held, call] = one([
      ["[() => k]", "kept[0]()"],
      ["{ get: () => k }", "kept.get()"],
      ["((f) => f)(() => k)", "kept()"],
    ]);
    core.refusals.add("unsupported");
    return `for (let k = 0, kept = ${held}; k < 2; k++) show(${call});`;
  }

  function statements(scope) {
    const [list, record] = [one(find(scope, "list")), nameOf(scope, "record")];
    const [variable, optional] = [nameOf(scope, "state"), nameOf(scope, "optional")];
    const nests = scope.depth < 3;
    const swap = () => {
      const places = [itemOf({ ...scope, pure: true, async: false }, list), `${list.name}[0]`];
      return `[${places}] = [${places.toReversed()}];`;
    };
    const forKept = () => {
      const kept = `${array(scope)}.filter(${arrow(scope, flag)})`;
      const each = fresh("item");
      return one([
        `for (const ${each} of ${kept}) { if (${each} === 7) break; show(${each}); }`,
        `${kept}.forEach((${each}, at) => show(${each} ^ at));`,
      ]);
    };
    const forOf = () => {
      const names = [fresh("at"), fresh("item")];
      const inside = inner(scope, { breaks: true });
      inside.names.push(...names.map((name) => ({ kind: "number", name })));
      return `for (const [${names}] of ${array(scope)}.entries()) {\n${core.statements(inside, 2)}\n}`;
    };
    return [
      ...objects.statements(scope),
      () => any(...declarations(scope)),
      () => any(...declarations(scope)),
      list && (() => `${itemOf(scope, list)} = ${number(scope)};`),
      list && (() => `¶(${one(["++", "--"])}${itemOf(scope, list)});`),
      list && swap,
      record && (() => `${record}.${one(["x", "y"])} ${one(["=", "&=", "||="])} ${number(scope)};`),
      variable && (() => `${variable} = ${state(scope)};`),
      optional &&
        (() => `${optional} ${one(["=", "??="])} ${chance(0.5) ? number(scope) : maybe(scope)};`),
      () => `STEPS[${index(scope, 3)}].to.set(1000 + (${number(scope)} & 63));`,
      () =>
        `${array(scope)}.forEach(${chance(0.5) || !nests ? "show" : arrow(scope, (inside) => `{\n${core.statements(inside, 2)}\n}`)});`,
      nests && forOf,
      nests && forKept,
      nests && (() => growing(scope)),
      record && (() => `for (const key in WEIGHT) ${record}.x ^= WEIGHT[key];`),
      nests &&
        (() =>
          `switch (${state(scope)}) { case "up": show(1); ${one(["", "break;"])} case "idle": ${core.block(scope, { breaks: true })} }`),
      nests && chance(0.5) && (() => casesFunction(scope)),
      chance(0.05) && closureInLoopHead,
    ];
  }

  /** An async function that may end without waiting, and is shared since it is also awaited. */
  function briefFunction(scope) {
    const name = fresh("brief");
    const test = one(["true", "knob.isLow()", "button.isHigh()"]);
    scope.names.push({ kind: "brief", name });
    return `async function ${name}() { if (${test}) return; await sleep(${ms()}); show(${int(0, 9)}); }`;
  }

  function waits(scope) {
    const waiting = one(find(scope, "async"));
    const plain = { ...scope, async: false };
    const promise = (inside = plain) =>
      any(
        () => `sleep(${ms()})`,
        waiting && (() => core.call(inside, waiting, 1)),
        () => `(async () => {\nawait sleep(${ms()});\nshow(${number(inside)});\n})()`,
      );
    const brief = () => nameOf(scope, "brief");
    const briefTask = () => one([brief(), `() => ${brief()}()`]);
    const mapped = (i, at) =>
      `async (${i}, ${at}) => {\nawait sleep(${ms()} + ${at} * ${ms()});\nshow(${i});\n}`;
    return [
      () => `await Promise.all([${some(2, 3, () => promise())}]);`,
      () => `await Promise.all([${promise()}, ${flag(plain)} ? ${promise()} : Promise.resolve()]);`,
      () => `await all(${promise()}, () => sleep(${ms()}), ${promise()});`,
      () => `await Promise.all(${array(plain)}.map(${mapped(fresh("item"), fresh("at"))}));`,
      () =>
        `await Promise.all(${array(plain)}.filter(${arrow(scope, flag)}).map(${mapped(fresh("item"), fresh("at"))}));`,
      brief() && (() => `show(await race(${some(2, 3, briefTask)}));\nawait ${brief()}();`),
      brief() && (() => `await all(async () => { await ${brief()}(); show(1); }, () => show(2));`),
    ];
  }

  return { numbers, flags, declarations, statements, waits, briefFunction };
}
