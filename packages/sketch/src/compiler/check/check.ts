// The check stage: refuses the syntax that sketches lack, and resolves each name to its declaration.

import type * as t from "@babel/types";
import { identifier, isAll, jumpsOutOf, mentions, visitSyntax } from "../desugar/syntax.ts";
import { LIMITS, quote, type Report } from "../report.ts";
import { GLOBALS, reportUnknown } from "./globals.ts";
import { importedNames } from "./imports.ts";
import {
  type Binding,
  bare,
  type FunctionNode,
  isTypeOnly,
  parameterName,
  type Scopes,
  unexported,
} from "./scopes.ts";
import { CHILDREN, UNSUPPORTED_OPERATORS, UNSUPPORTED_SYNTAX } from "./unsupported.ts";

type Children = t.Node | null | undefined | readonly (t.Node | null)[];

class Checker implements Scopes {
  readonly bindings = new Map<t.Identifier, Binding>();
  readonly captures = new Map<FunctionNode, Set<Binding>>();
  readonly thisOf = new Map<FunctionNode, Binding>();
  readonly propertyNames = new Set<string>();
  hasTry = false;
  readonly #report: Report;
  readonly #scopes: Map<string, Binding>[] = [];
  readonly #functions: FunctionNode[] = [];
  /** The names that a `var` has declared so far, in any scope. */
  readonly #vars = new Set<string>();
  #depth = 0;
  #isTooDeep = false;

  constructor(report: Report) {
    this.#report = report;
  }

  /** Opens a scope with the names that `statements` declare, and runs `visit` in it. */
  scope(statements: readonly t.Node[], visit = (): void => this.#visit(statements)): void {
    this.#scopes.push(new Map());
    for (const statement of statements) this.#hoist(unexported(statement as t.Statement));
    visit();
    this.#scopes.pop();
  }

  #hoist(node: t.Node): void {
    if (node.type === "VariableDeclaration") {
      const kind = node.extra?.isParameter ? "parameter" : node.kind === "const" ? "const" : "let";
      for (const { id } of node.declarations) {
        this.#declare(id, kind);
        if (node.kind === "var") this.#vars.add((id as t.Identifier).name);
      }
    } else if (node.type === "FunctionDeclaration") this.#declare(node.id as t.Node, "function");
    else if (node.type === "TSEnumDeclaration") this.#declare(node.id, "enum");
    else if (node.type === "ImportDeclaration")
      for (const [id, name] of importedNames(node, this.#report)) this.#declare(id, "import", name);
  }

  #declare(id: t.Node, kind: Binding["kind"], imported?: string): void {
    if (id.type !== "Identifier") {
      this.#unsupported(id);
      return;
    }
    const scope = this.#scopes.at(-1) as Map<string, Binding>;
    if (scope.has(id.name))
      this.#report.error("duplicate-name", id, `${quote(id.name)} is declared twice. Rename one.`);
    const owner = this.#functions.at(-1);
    const topLevel = this.#scopes.length === 1;
    const isWritten = !id.name.startsWith("#");
    const at = isWritten ? { start: id.start, end: (id.start ?? 0) + id.name.length } : id;
    const binding = {
      name: id.name,
      at,
      kind,
      imported,
      owner,
      topLevel,
      reads: 0,
      assignments: 0,
    };
    scope.set(id.name, binding);
    this.bindings.set(id, binding);
  }

  #use(id: t.Identifier): Binding | undefined {
    const { name } = id;
    const binding = this.#scopes.findLast((scope) => scope.has(name))?.get(name);
    if (!binding) {
      if (this.#vars.has(name)) {
        const message = `${quote(name)} is used outside the block of its "var". Declare it once, with "let", above all its uses.`;
        this.#report.error("unknown-name", id, message);
      } else if (!GLOBALS.includes(name) && !this.#report.full)
        reportUnknown(
          this.#report,
          id,
          this.#scopes.flatMap((scope) => [...scope.keys()]),
        );
      return undefined;
    }
    this.bindings.set(id, binding);
    for (let index = this.#functions.length - 1; index >= 0; index--) {
      const inner = this.#functions[index] as FunctionNode;
      if (inner === binding.owner) break;
      this.captures.get(inner)?.add(binding);
    }
    return binding;
  }

  /** Reports `play(Scare)`, where a name lacks its quotes. Returns whether it did. */
  #isUnquoted(callee: t.Node, argument: t.Node): boolean {
    const takesName = this.bindings.get(callee as t.Identifier)?.imported === "play";
    if (!takesName || argument.type !== "Identifier") return false;
    if (this.#scopes.some((scope) => scope.has(argument.name))) return false;
    const message = `${quote(argument.name)} is not declared. A sequence's name goes in quotes: play(${quote(argument.name)}).`;
    this.#report.error("unknown-name", argument, message);
    return true;
  }

  #assign(node: t.Node): void {
    const target = bare(node);
    if (target.type === "MemberExpression") this.#visit(target);
    else if (target.type !== "Identifier") this.#unsupported(target);
    else {
      const binding = this.#use(target);
      if (binding?.kind === "let" || binding?.kind === "parameter") binding.assignments++;
      else if (binding || GLOBALS.includes(target.name)) {
        const message = `${quote(target.name)} is constant. Declare a variable with "let".`;
        this.#report.error("assign-to-constant", target, message);
      }
    }
  }

  #unsupported(node: t.Node, message = UNSUPPORTED_SYNTAX[node.type]): void {
    const fallback = `${this.#report.source.quote(node)} is not part of the sketch language. Use numbers, booleans, functions and loops.`;
    this.#report.error("unsupported", node, message ?? fallback);
  }

  #visit(children: Children): void {
    if (!children) return;
    if (!("type" in children)) {
      for (const child of children) this.#visit(child);
    } else if (this.#depth === LIMITS.nesting) {
      const message = `This nests deeper than the limit of ${LIMITS.nesting}. Split it with variables or functions.`;
      if (!this.#isTooDeep) this.#report.error("too-deep", children, message);
      this.#isTooDeep = true;
    } else if (!isTypeOnly(children)) {
      this.#depth++;
      this.#node(bare(children));
      this.#depth--;
    }
  }

  #node(node: t.Node): void {
    const operator = "operator" in node && UNSUPPORTED_OPERATORS[node.operator];
    if (operator) this.#unsupported(node, operator);
    switch (node.type) {
      case "Identifier": {
        const binding = this.#use(node);
        if (binding) binding.reads++;
        break;
      }
      case "ImportDeclaration":
        break;
      case "ExportNamedDeclaration":
        this.#export(node);
        break;
      case "BlockStatement":
        this.scope(node.body);
        break;
      case "VariableDeclaration":
        if (
          node.declare ||
          !(node.kind === "var" ? this.#isLikeLet(node) : /const|let/.test(node.kind))
        )
          this.#unsupported(node, 'Declare variables with "let" or "const".');
        for (const { init } of node.declarations) this.#visit(init);
        break;
      case "TSEnumDeclaration":
        this.scope([], () => {
          for (const { id } of node.members) this.#declare(id, "const");
          for (const { initializer } of node.members) this.#visit(initializer);
        });
        break;
      case "FunctionDeclaration":
      case "FunctionExpression":
        this.#functionWithThis(node);
        break;
      case "ArrowFunctionExpression":
        this.#function(node);
        break;
      case "ForStatement":
        this.scope(node.init ? [node.init] : [], () =>
          this.#visit([node.init ?? null, node.test ?? null, node.update ?? null, node.body]),
        );
        break;
      case "ForOfStatement":
        if (node.await || node.left.type !== "VariableDeclaration")
          this.#unsupported(node.left, 'Write "for (const item of array)".');
        this.scope([node.left], () => this.#visit([node.left, node.right, node.body]));
        break;
      case "SwitchStatement":
        this.#visit(node.discriminant);
        this.scope(
          node.cases.flatMap(({ consequent }) => consequent),
          () => this.#visit(node.cases),
        );
        break;
      case "TryStatement":
        this.#try(node);
        break;
      case "AssignmentExpression":
        this.#assign(node.left);
        this.#visit(node.right);
        break;
      case "UpdateExpression":
        this.#assign(node.argument);
        break;
      case "MemberExpression":
        if (!this.#isPromiseAll(node))
          this.#visit([node.object, node.computed ? node.property : null]);
        break;
      case "ObjectProperty":
        this.#visit([node.computed ? node.key : null, node.value]);
        break;
      case "CallExpression":
        this.#visit(node.callee);
        for (const argument of node.arguments)
          if (!this.#isUnquoted(node.callee, argument)) this.#visit(argument);
        break;
      default: {
        const keys = CHILDREN[node.type];
        if (!keys) this.#unsupported(node);
        for (const key of keys ?? []) this.#visit(node[key as keyof t.Node] as Children);
      }
    }
  }

  /**
   * Whether a `var` can be taken as a `let`. They differ in that a `var` is also visible outside its block.
   * If no outer scope has the name, a use outside the block is reported as an unknown name, which is safe.
   * If one has, that use would silently get the outer variable.
   */
  #isLikeLet({ declarations }: t.VariableDeclaration): boolean {
    const body = this.#functions.at(-1)?.body as t.BlockStatement | undefined;
    const isOutermost = body?.body.some(
      (each) => "declarations" in each && each.declarations === declarations,
    );
    // A `var` directly in a function's body can clash only with a parameter.
    const outer = this.#scopes.slice(isOutermost ? -2 : 0, -1);
    // The one in `if (ready) var x = 1` is in no block, so it has not been declared.
    return declarations.every(({ id }) => {
      const binding = this.bindings.get(id as t.Identifier);
      return binding && !outer.some((scope) => scope.has(binding.name));
    });
  }

  /** Whether this is `Promise.all`. Any other use of `Promise` is refused as an unsupported global. */
  #isPromiseAll(node: t.MemberExpression): boolean {
    return isAll(node) && !this.#scopes.some((scope) => scope.has("Promise"));
  }

  /** Opens a scope that declares a function's own `this`. An arrow function has none. */
  #functionWithThis(node: FunctionNode): void {
    this.scope([], () => {
      const id = identifier("this", node);
      this.#declare(id, "const");
      this.thisOf.set(node, this.bindings.get(id) as Binding);
      this.#function(node);
    });
  }

  #try({ block, handler, finalizer }: t.TryStatement): void {
    this.hasTry = true;
    this.#visit([block, finalizer ?? null]);
    for (const jump of finalizer ? [block, handler?.body].flatMap(jumpsOutOf) : [])
      this.#unsupported(
        jump,
        'This would have to run the "finally" on its way. Keep the outcome in a "let", and leave after the "finally".',
      );
    if (!handler) return;
    const { param, body } = handler;
    if (param && (param.type !== "Identifier" || mentions(body, param.name)))
      this.#unsupported(
        param,
        'The board does not keep what was thrown. Write "catch { … }", and keep the cause in a "let".',
      );
    else this.#visit(body);
  }

  #export(node: t.ExportNamedDeclaration): void {
    const { declaration } = node;
    if (node.specifiers.length > 0 && node.exportKind !== "type")
      this.#unsupported(node, UNSUPPORTED_SYNTAX.ExportDefaultDeclaration);
    this.#visit(declaration);
    if (declaration?.type === "FunctionDeclaration") this.#visit(declaration.id);
  }

  #function(node: FunctionNode): void {
    if (node.generator)
      this.#unsupported(node, 'Sketches have no generators. Use an async function and "await".');
    this.#functions.push(node);
    this.captures.set(node, new Set());
    this.scope([], () => {
      for (const parameter of node.params) this.#declare(parameterName(parameter), "parameter");
      for (const parameter of node.params)
        if (parameter.type === "AssignmentPattern") this.#visit(parameter.right);
      this.#visit(node.body);
    });
    this.#functions.pop();
    if (node.type === "FunctionExpression" && node.id) this.#ownName(node, node.id.name);
  }

  /** Refuses a function expression that uses its own name, which this stage has resolved to an outer one. */
  #ownName(node: FunctionNode, name: string): void {
    if ([...(this.captures.get(node) ?? [])].some((binding) => binding.name === name))
      this.#unsupported(
        node,
        `This function uses its own name, ${quote(name)}. Leave its name out.`,
      );
  }
}

export function checkSketch(program: t.Program, report: Report): Scopes {
  const checker = new Checker(report);
  checker.scope(program.body);
  visitSyntax(program, (node) => {
    const isProperty = /^(ObjectProperty|TS(Property|Method)Signature)$/.test(node.type);
    const key = isProperty ? (node as t.ObjectProperty).key : undefined;
    if (key?.type === "Identifier") checker.propertyNames.add(key.name);
    else if (key?.type === "StringLiteral") checker.propertyNames.add(key.value);
    return true;
  });
  return checker;
}
