// The part of generate-forms.ts that makes classes, collections, exceptions, and variables that hold objects
// or fractions.

export const OBJECTS_HEAD = `class Part { static mix = 3; #turns = 0; constructor(readonly size: number) {} static stir(n) { return (this.mix ^= n); } get turns() { return this.#turns; } set turns(n) { this.#turns = n & 15; } load() { return this.size ^ this.#turns; } }
class Gear extends Part { teeth = this.size & 7; constructor(size: number) { super(size ^ 1); } load() { return super.load() ^ this.teeth; } }
const PARTS = [new Part(40), new Gear(9)], PRIMES = new Set([2, 3, 5, 3]), PRICES = new Map([[0, 15], [2, -8], [0, 4]]);
function checked(n: number) { if ((n & 3) === 1) throw new Error("odd"); return n; }`;

export function objectFormsOf(core) {
  const { one, some, any, fresh, chance, nameOf, inner, number, flag, index } = core;

  /** An object that never changes, in one of several shapes. */
  function shape(scope, depth = 1) {
    const variable = nameOf(scope, "shape");
    return any(
      () => `({ a: ${number(scope)}, b: [${number(scope)}, 2] })`,
      () => `({ a: 7, b: [-1, 300], c: "fixed" })`,
      variable && (() => variable),
      variable && (() => `({ a: ${variable}.b[0], b: [${variable}.a, 5] })`),
      depth > 0 && (() => `(${flag(scope)} ? ${shape(scope, 0)} : ${shape(scope, 0)})`),
    );
  }

  const part = (scope) =>
    nameOf(scope, "part") && chance(0.6) ? nameOf(scope, "part") : `PARTS[${index(scope, 2)}]`;

  /** A fraction that is worked out from the variable that it is assigned to would be refused. */
  const withoutFractions = (scope) => ({
    ...scope,
    names: scope.names.filter(({ kind }) => kind !== "fraction"),
  });

  /** Its denominators are powers of 2, so that JavaScript computes it exactly. */
  const fraction = (scope) =>
    any(
      () => `((${number(withoutFractions(scope))} & 255) / ${one([2, 4])})`,
      () => one(["0.25", "-1.5", "40000", "Infinity"]),
      () => `(${number(scope)} & 31)`,
    );

  function numbers(scope) {
    const wide = nameOf(scope, "fraction");
    return [
      () => `${shape(scope)}.${one(["a", "b[0]", `b[${index(scope, 2)}]`])}`,
      () => `${part(scope)}?.${one(["turns", "load()", "size"])}`,
      !scope.pure && (() => `(${part(scope)}.turns = ${number(scope)})`),
      () => `(PRICES.get(${number(scope)} & 3) ?? PRICES.size)`,
      wide && (() => `Math.round(Math.min(${wide}, 99))`),
    ];
  }

  function flags(scope) {
    const wide = nameOf(scope, "fraction");
    return [
      () => `(${part(scope)} ${one(["instanceof Gear", `=== ${part(scope)}`])})`,
      () => `("c" in ${shape(scope)})`,
      () => `PRIMES.has(${number(scope)} & 7)`,
      wide && (() => `(${wide} < ${number(scope)} % 64)`),
    ];
  }

  /** A list of objects, which grows and shrinks. */
  function rows(scope) {
    const [name, counter] = [fresh("rows"), fresh("i")];
    const push = `if (${name}.length < 2) ${name}.push(${shape(scope, 0)});`;
    const take = `if (${flag(scope)}) show(${name}.${one(["shift", "pop"])}()?.a ?? 9);`;
    return `const ${name}: Row[] = [];\nfor (let ${counter} = 0; ${counter} < 3; ${counter}++) {\n${push}\n${take}\n}\nfor (const row of ${name}) show(row.b[0]);`;
  }

  /** An array that a loop fills while it does other things. */
  function samples(scope) {
    const [name, counter] = [fresh("list"), fresh("i")];
    const push = `${name}.push(${number(scope)});`;
    scope.names.push({ kind: "list", name, length: 3 });
    return `const ${name}: number[] = [];\nfor (let ${counter} = 0; ${counter} < 3; ${counter}++) {\n${push}\nshow(${counter});\n}`;
  }

  function guarded(scope) {
    const hasFinally = chance(0.5);
    const jumps = hasFinally ? { loops: [], breaks: false, returns: undefined } : {};
    const body = () => core.statements(inner(scope, jumps), 2);
    const risky = some(1, 2, () =>
      one([`show(1 ^ checked(${number(scope)}));`, `if (${flag(scope)}) throw new Error();`]),
    );
    const text = `try {\n{ ${body()} }\n${risky.join("\n")}\n}`;
    if (!hasFinally) return `${text} catch {\n${body()}\n}`;
    return `try {\n${text} finally {\n${body()}\n}\nshow(5);\n} catch { show(6); }`;
  }

  function statements(scope) {
    const makers = { shape, part, fraction };
    const kind = one(Object.keys(makers));
    const declare = () => {
      const [name, value] = [fresh(kind), makers[kind](scope)];
      scope.names.push({ kind, name });
      return `let ${name} = ${value};`;
    };
    const variable = nameOf(scope, kind);
    const nests = scope.depth < 3;
    return [
      declare,
      declare,
      variable && (() => `${variable} = ${makers[kind](scope)};`),
      variable && (() => `${variable} = ${makers[kind](scope)};`),
      () => `show(Part.stir(new Gear(${number(scope)}).load()));`,
      nests &&
        (() =>
          any(
            () => rows(scope),
            () => samples(scope),
          )),
      nests && (() => guarded(scope)),
    ];
  }

  return { numbers, flags, statements };
}
