// A class becomes objects with prototypes, as classes were written before JavaScript had them:
//
//   class Eye extends Part { blinks = 0; constructor(n) { super(n); this.lid = servo(n); } blink() { … } }
//   new Eye(3)
//
//   const Eye = { __proto__: Part, prototype: { __proto__: Part.prototype,
//     constructor(n) {
//       const #1 = Part.prototype.constructor.bind(this)(n);
//       const #2 = Eye.prototype.#fields.bind(this)();
//       const #3 = (this.lid = servo(n));
//       return this;
//     },
//     #fields() { const #4 = (this.blinks = 0); return this; },
//     blink() { … },
//   } };
//   Eye.prototype.constructor.bind({ __proto__: Eye.prototype })(3)
//
// Each step is a `const`, so that the variables which it makes last as long as the object. The assignments
// are marked `addsField`: they are the only ones that can give an object a new property (see lower/objects.ts).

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

/** The name of the method that gives fields their values. No private name has a space. */
const FIELDS = "# fields";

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

export function construction({ callee, arguments: args, ...at }: t.NewExpression): t.Expression {
  const prototype = (): t.Expression => prototypeOf(callee as t.Expression);
  const object = make("ObjectExpression", at, { properties: [entry("__proto__", prototype())] });
  return callWith(prototype(), "constructor", object, args, at);
}

const step = (init: t.Expression): t.VariableDeclaration =>
  declaration("const", identifier(`#step${init.start}-${init.end}`, init), init);

function fieldStep(name: string, right: t.Expression, at: Span): t.Statement {
  const left = property(identifier("this", at), name, at) as t.MemberExpression;
  const extra = { addsField: true };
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

/** A field with no value of its own is undefined, unless the constructor is certain to give it one. */
function fieldsBuilder(fields: Field[], setLater: t.Statement[], at: Span): t.ObjectProperty {
  const later = setLater.map((statement) => assignmentIn(statement)?.[0]);
  const steps = fields
    .filter((field) => field.value || !later.includes(nameOf(field)))
    .map((field) => fieldStep(nameOf(field), field.value ?? identifier("undefined", field), field));
  return entry(FIELDS, builder([], steps, at));
}

function constructorOf(node: t.ClassDeclaration, written: Method | undefined): t.ObjectProperty {
  const { superClass } = node;
  const id = node.id as t.Identifier;
  const self = (): t.Expression => identifier("this", id);
  const inherited = (args: t.CallExpression["arguments"], at: Span): t.Statement =>
    step(callWith(prototypeOf(superClass as t.Expression), "constructor", self(), args, at));
  const own = [step(callWith(prototypeOf(id), FIELDS, self(), [], id))];
  if (!written) {
    if (!superClass) return entry("constructor", builder([], own, id));
    const given = (): t.Identifier => identifier("#given", id);
    const first = inherited([make("SpreadElement", id, { argument: given() })], superClass);
    const params = [make("RestElement", id, { argument: given() })];
    return entry("constructor", builder(params, [first, ...own], id));
  }
  for (const jump of jumpsOutOf(written.body))
    refuse("unsupported", jump, 'A constructor must run to its end. Put the rest in an "if".');
  const shorthands = written.params.flatMap((each) => {
    const name = each.type === "TSParameterProperty" && parameterName(each.parameter);
    return name ? fieldStep(name.name, identifier(name.name, name), name) : [];
  });
  const steps = written.body.body.flatMap((statement) => {
    const call = expressionOf(statement);
    if (call.type === "CallExpression" && call.callee.type === "Super")
      return [inherited(call.arguments, call), ...shorthands, ...own];
    const assigned = assignmentIn(statement);
    return assigned ? fieldStep(...assigned, statement) : statement;
  });
  const params = written.params.map((each) => ("parameter" in each ? each.parameter : each));
  const all = superClass ? steps : [...shorthands, ...own, ...steps];
  return entry("constructor", builder(params, all, written));
}

/** Rewrites `#name` and `super.name(…)`. A subclass's private names must not clash with its parent's. */
function resolveNames(node: t.Node, owner: t.ClassDeclaration, isStatic: boolean): t.Node {
  const { id, superClass } = owner;
  mapChildren(node, (child) => resolveNames(child, owner, isStatic));
  if (node.type === "PrivateName")
    return identifier(`#${node.id.name}${superClass ? `@${id?.name}` : ""}`, node);
  const { callee } = node as Partial<t.CallExpression>;
  if (callee?.type !== "MemberExpression" || callee.object.type !== "Super") return node;
  if (!superClass || callee.computed) return node;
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
  });
  const statics = step(callWith({ ...id }, FIELDS, { ...id }, [], node));
  statics.declarations.unshift(make("VariableDeclarator", node, { id, init }));
  return statics;
}
