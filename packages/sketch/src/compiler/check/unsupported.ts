// Which of JavaScript's syntax sketches have. For the rest, what to write instead.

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
    '"new" works only on arrays, Map, Set and the classes of the sketch. Leave it out before servo, input and output. For an array write "new Array(8).fill(0)", and for a Promise "await sleep(ms)" or "await until(…)".',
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
