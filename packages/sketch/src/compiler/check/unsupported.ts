// Which of JavaScript's syntax and globals sketches have. For the rest, what to write instead.

/** The kinds of node that need no check of their own, and which of their fields hold children to visit. */
export const CHILDREN: Readonly<Record<string, readonly string[]>> = {
  NumericLiteral: [],
  BooleanLiteral: [],
  StringLiteral: [],
  NullLiteral: [],
  EmptyStatement: [],
  BreakStatement: [],
  ContinueStatement: [],
  ExpressionStatement: ["expression"],
  LabeledStatement: ["body"],
  ReturnStatement: ["argument"],
  ThrowStatement: ["argument"],
  IfStatement: ["test", "consequent", "alternate"],
  WhileStatement: ["test", "body"],
  DoWhileStatement: ["body", "test"],
  SwitchCase: ["test", "consequent"],
  TemplateLiteral: ["expressions"],
  ArrayExpression: ["elements"],
  ObjectExpression: ["properties"],
  SpreadElement: ["argument"],
  SequenceExpression: ["expressions"],
  UnaryExpression: ["argument"],
  AwaitExpression: ["argument"],
  BinaryExpression: ["left", "right"],
  LogicalExpression: ["left", "right"],
  ConditionalExpression: ["test", "consequent", "alternate"],
};

const DESTRUCTURING = "Take the array or object apart in a statement of its own.";
const EXPORTS = 'Only a declaration can be exported. Write "export async function name() { … }".';

export const UNSUPPORTED_SYNTAX: Readonly<Record<string, string>> = {
  ClassExpression: 'Declare the class by itself, as in "class Door { … }".',
  Super: 'Call "super(…)" as a statement of the constructor, and otherwise only "super.method(…)".',
  NewExpression:
    '"new" works only on Array, Map, Set and the classes of the sketch. Leave it out before servo, input and output. For a typed array write "new Array(8).fill(0)", and for a Promise "await sleep(ms)" or "await until(…)".',
  ArrayPattern: DESTRUCTURING,
  ObjectPattern: DESTRUCTURING,
  BigIntLiteral: 'Sketches have no big integers. Leave out the "n".',
  RegExpLiteral: "Sketches have no regular expressions. Use numbers, or an enum.",
  ExportDefaultDeclaration: EXPORTS,
  ExportAllDeclaration: EXPORTS,
  DebuggerStatement: "Remove this, and set a breakpoint in the Control Center.",
};

export const UNSUPPORTED_OPERATORS: Readonly<Record<string, string>> = {
  delete: "An object keeps its properties. Assign undefined instead.",
};

const TIMERS = 'Wait with "await sleep(ms)", and run things side by side with "all" or "race".';
const CLOCK =
  'Time things with "sleep". To tell whether a wait took over a second, as for a long press, test "(await race(task, () => sleep(1000))) === 1". To measure it, count: "while (button.isLow()) { await sleep(100); tenths++; }". For a cool-down, run a second task: "await until(() => !ready); await sleep(ms); ready = true".';

export const UNSUPPORTED_GLOBALS: ReadonlyMap<string, string> = new Map([
  ["console", 'The board has no console. Show things with "led(true)" or "send(byte)".'],
  ["setTimeout", TIMERS],
  ["setInterval", TIMERS],
  [
    "Promise",
    'Only "await Promise.all([a(), b()])" works. The losers of Promise.race would run on, so write "await race(a, () => b(1))", which stops them. To wait, write "await sleep(ms)".',
  ],
  ["this", 'Only a method of an object has it, as in "{ open() { this.door.set(1900); } }".'],
  ["Date", CLOCK],
  ["performance", CLOCK],
  ["Error", 'An error can only be thrown where it is made: "throw new Error(…)".'],
  ["NaN", "The board has only whole numbers. Use one that means none, such as -1."],
  ...["delay", "wait", "pause"].map((name) => [name, 'Wait with "await sleep(ms)".'] as const),
  ["millis", CLOCK],
  ["map", 'Write "scale(value, inLow, inHigh, outLow, outHigh)".'],
  ["constrain", 'Write "Math.min(Math.max(value, low), high)".'],
  ["pinMode", "Set a channel's mode in the settings."],
  ["digitalWrite", 'Write "output(channel).write(true)".'],
  ["digitalRead", 'Write "input(channel).isHigh()".'],
  ["analogRead", 'Write "input(channel).read()".'],
  ["require", 'Write: import { servo } from "@maestro-servo/sketch".'],
]);
