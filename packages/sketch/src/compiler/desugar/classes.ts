// A class becomes objects with prototypes, as classes were written before JavaScript had them:
//
//   class Eye extends Part { blinks = 0; constructor(n) { super(n); this.lid = servo(n); } blink() { … } }
//   new Eye(3)
//
//   const Eye = { __proto__: Part, prototype: { __proto__: Part.prototype,
//     #constructor(n) {
//       const #1 = Part.prototype.#constructor.bind(this)(n);
//       const #2 = Eye.prototype.#fields.bind(this)();
//       const #3 = (this.lid = servo(n));
//       return this;
//     },
//     #fields() { const #4 = (this.blinks = 0); return this; },
//     blink() { … },
//   } };
//   Eye.prototype.#constructor.bind({ __proto__: Eye.prototype })(3)
//
// Each step is a `const`, so that the variables which it makes last as long as the object. The assignments
// are marked with a `FieldStep`, and are the only ones that can give an object a new property (see
// `initialiseField` in lower/assignments.ts).

import type * as t from "@babel/types";
import { parameterName } from "../check/scopes.ts";
import { refuse, type Span } from "../report.ts";
import { expandParameters } from "./patterns.ts";
import {
  declaration,
  identifier,
  isNamed,
  jumpsOutOf,
  make,
  mapChildren,
  property,
} from "./syntax.ts";

type Method = t.ClassMethod | t.ClassPrivateMethod | t.ObjectMethod;
type Field = t.ClassProperty | t.ClassPrivateProperty;

// The hidden methods of a class. No private name has a space, so these cannot clash with one.
const CONSTRUCTOR = "# constructor";
/** Gives the declared fields their values. */
const FIELDS = "# fields";

/**
 * What a step does to a field:
 * - "define", for `x = 1` in a class's body, makes a new field whatever the object inherits.
 * - "reserve", for `x;`, only fixes the field's place among the keys, as the constructor will assign it.
 * - "assign", for `this.x = 1` in a constructor, adds a field unless there is one, or a setter.
 */
export type FieldStep = "define" | "reserve" | "assign";

/** The name under which an object keeps a getter or a setter. */
export const accessorKey = (kind: "get" | "set", name: string): string => `#${kind} ${name}`;

function nameOf(member: Method | Field): string {
  const { key } = member;
  if (key.type !== "Identifier" || ("computed" in member && member.computed))
    refuse("unsupported", key, "Give this a plain name, with no brackets or quotes.");
  return key.name;
}

const entry = (name: string, value: t.Expression): t.ObjectProperty =>
  make("ObjectProperty", value, { key: identifier(name, value), value });

/** `{ open() { … } }` becomes `{ open: function () { … } }`. */
export function methodAsProperty(method: Method): t.ObjectProperty {
  const { key, computed, kind } = method as t.ClassMethod;
  const { params, body, async, generator, returnType } = method as t.Node as t.FunctionExpression;
  const value = make("FunctionExpression", method, { params, body, async, generator, returnType });
  expandParameters(value);
  return kind === "get" || kind === "set"
    ? entry(accessorKey(kind, nameOf(method)), value)
    : make("ObjectProperty", method, { key, computed, value });
}

const prototypeOf = (owner: t.Expression): t.Expression =>
  property({ ...owner }, "prototype", owner);

/** `owner.name.bind(object)(...args)` */
function callWith(
  owner: t.Expression,
  name: string,
  object: t.Expression,
  args: t.CallExpression["arguments"],
  at: Span,
): t.CallExpression {
  const bind = property(property(owner, name, at), "bind", at);
  const callee = make("CallExpression", at, { callee: bind, arguments: [object] });
  return make("CallExpression", at, { callee, arguments: args });
}

/** `new Eye(3)`, as in the example above. */
export function construction({ callee, arguments: args, ...at }: t.NewExpression): t.Expression {
  const prototype = (): t.Expression => prototypeOf(callee as t.Expression);
  const object = make("ObjectExpression", at, { properties: [entry("__proto__", prototype())] });
  return callWith(prototype(), CONSTRUCTOR, object, args, at);
}

const step = (init: t.Expression): t.VariableDeclaration =>
  declaration("const", identifier(`#step${init.start}-${init.end}`, init), init);

function fieldStep(kind: FieldStep, name: string, right: t.Expression, at: Span): t.Statement {
  const left = property(identifier("this", at), name, at) as t.MemberExpression;
  const extra = { fieldStep: kind };
  return step(make("AssignmentExpression", at, { operator: "=", left, right, extra }));
}

/** A function that runs `steps`, and returns the object that they build. */
function builder(params: t.Node[], steps: t.Statement[], at: Span): t.FunctionExpression {
  const last = make("ReturnStatement", at, { argument: identifier("this", at) });
  const value = make("FunctionExpression", at, {
    params: params as t.Identifier[],
    async: false,
    body: make("BlockStatement", at, { body: [...steps, last] }),
    extra: { buildsObject: true },
  });
  expandParameters(value);
  return value;
}

const expressionOf = (statement: t.Statement): t.Node =>
  statement.type === "ExpressionStatement" ? statement.expression : statement;

/** The name and the value in `this.name = value;`. */
function assignmentIn(statement: t.Statement): [string, t.Expression] | undefined {
  const node = expressionOf(statement);
  if (node.type !== "AssignmentExpression" || node.operator !== "=") return undefined;
  const { left, right } = node;
  const isField =
    left.type === "MemberExpression" && !left.computed && isNamed(left.object, "this");
  return isField ? [(left.property as t.Identifier).name, right] : undefined;
}

/** The method that gives declared fields their values. `setLater` are the statements of the constructor. */
function fieldsBuilder(fields: Field[], setLater: t.Statement[], at: Span): t.ObjectProperty {
  const later = setLater.map((statement) => assignmentIn(statement)?.[0]);
  const steps = fields.map((field) => {
    const name = nameOf(field);
    // Starting as undefined would make a number field a union, which takes two values of the stack.
    const kind = !field.value && later.includes(name) ? "reserve" : "define";
    return fieldStep(kind, name, field.value ?? identifier("undefined", field), field);
  });
  return entry(FIELDS, builder([], steps, at));
}

function constructorOf(node: t.ClassDeclaration, written: Method | undefined): t.ObjectProperty {
  const { superClass } = node;
  const id = node.id as t.Identifier;
  const self = (): t.Expression => identifier("this", id);
  const inherited = (args: t.CallExpression["arguments"], at: Span): t.Statement =>
    step(callWith(prototypeOf(superClass as t.Expression), CONSTRUCTOR, self(), args, at));
  const own = [step(callWith(prototypeOf(id), FIELDS, self(), [], id))];
  if (!written) {
    if (!superClass) return entry(CONSTRUCTOR, builder([], own, id));
    const given = (): t.Identifier => identifier("#given", id);
    const first = inherited([make("SpreadElement", id, { argument: given() })], superClass);
    const params = [make("RestElement", id, { argument: given() })];
    return entry(CONSTRUCTOR, builder(params, [first, ...own], id));
  }
  for (const jump of jumpsOutOf(written.body))
    refuse("unsupported", jump, 'A constructor must run to its end. Put the rest in an "if".');
  const shorthands = written.params.flatMap((each) => {
    const name = each.type === "TSParameterProperty" && parameterName(each.parameter);
    return name ? fieldStep("define", name.name, identifier(name.name, name), name) : [];
  });
  const steps = written.body.body.flatMap((statement) => {
    const call = expressionOf(statement);
    if (call.type === "CallExpression" && call.callee.type === "Super")
      return [inherited(call.arguments, call), ...shorthands, ...own];
    const assigned = assignmentIn(statement);
    return assigned ? fieldStep("assign", ...assigned, statement) : statement;
  });
  const params = written.params.map((each) => ("parameter" in each ? each.parameter : each));
  const all = superClass ? steps : [...shorthands, ...own, ...steps];
  return entry(CONSTRUCTOR, builder(params, all, written));
}

/** Rewrites `#name` and `super.name(…)`. A subclass's private names must not clash with its parent's. */
function resolveNames(
  node: t.Node,
  owner: t.ClassDeclaration,
  isStatic: boolean,
  mayUseSuper = true,
): t.Node {
  const { id, superClass } = owner;
  // In a method of an object literal, `super` is not the class's parent. The check stage refuses it.
  const hasSuper = mayUseSuper && node.type !== "FunctionExpression";
  mapChildren(node, (child) => resolveNames(child, owner, isStatic, hasSuper));
  if (node.type === "PrivateName")
    return identifier(`#${node.id.name}${superClass ? `@${id?.name}` : ""}`, node);
  const { callee } = node as Partial<t.CallExpression>;
  if (callee?.type !== "MemberExpression" || callee.object.type !== "Super") return node;
  if (!superClass || !hasSuper || callee.computed) return node;
  const parent = isStatic ? { ...superClass } : prototypeOf(superClass);
  const { name } = callee.property as t.Identifier;
  return callWith(
    parent,
    name,
    identifier("this", callee),
    (node as t.CallExpression).arguments,
    node,
  );
}

function membersOf(node: t.ClassDeclaration, isStatic: boolean): [Method[], Field[]] {
  const [methods, fields]: [Method[], Field[]] = [[], []];
  for (const member of node.body.body) {
    const { abstract, declare, static: isOfClass = false } = member as t.ClassProperty;
    if (/^TS/.test(member.type) || abstract || declare || isOfClass !== isStatic) continue;
    resolveNames(member, node, isStatic);
    if (/Method$/.test(member.type)) methods.push(member as Method);
    else if (/^Class(Private)?Property$/.test(member.type)) fields.push(member as Field);
    else refuse("unsupported", member, "A class can have only fields, methods and a constructor.");
  }
  return [methods, fields];
}

export function classAsObjects(node: t.ClassDeclaration): t.VariableDeclaration {
  const { superClass } = node;
  const id = node.id as t.Identifier;
  if (superClass && superClass.type !== "Identifier")
    refuse("unsupported", superClass, 'Only the name of a class can follow "extends".');
  const [methods, fields] = membersOf(node, false);
  const written = methods.find(({ kind }) => kind === "constructor");
  const prototype = make("ObjectExpression", node.body, {
    properties: [
      ...(superClass ? [entry("__proto__", prototypeOf(superClass))] : []),
      constructorOf(node, written),
      fieldsBuilder(fields, written?.body.body ?? [], node.body),
      ...methods.filter((each) => each !== written).map(methodAsProperty),
    ],
  });
  const [staticMethods, staticFields] = membersOf(node, true);
  const init = make("ObjectExpression", node, {
    properties: [
      ...(superClass ? [entry("__proto__", superClass)] : []),
      entry("prototype", prototype),
      fieldsBuilder(staticFields, [], node),
      ...staticMethods.map(methodAsProperty),
    ],
    extra: { isClass: true },
  });
  const statics = step(callWith({ ...id }, FIELDS, { ...id }, [], node));
  statics.declarations.unshift(make("VariableDeclarator", node, { id, init }));
  return statics;
}
