// The output of each stage as text, for people who work on the compiler.

import type * as t from "@babel/types";
import { formatDiagnostics } from "@maestro-servo/core/script";
import type { SketchOptions } from "../../types.ts";
import type { Scopes } from "../check/scopes.ts";
import { runStages } from "../compile.ts";
import { print } from "../finish/print.ts";
import type { Plan, Revision, StorageKey } from "../lower/plan.ts";
import { parseSketch } from "../parse.ts";
import { Report, Source } from "../report.ts";
import type { Attempt } from "../search.ts";
import { targetOf } from "../target.ts";
import { treeText } from "./tree.ts";

export type Stage =
  | "parse"
  | "desugar"
  | "check"
  | "plan"
  | "lower"
  | "link"
  | "layout"
  | "optimize"
  | "measure"
  | "search"
  | "print"
  | "diagnostics";

const isSyntax = (value: unknown): value is t.Node =>
  typeof value === "object" && value !== null && "type" in value;

function syntaxText(node: t.Node, indent = ""): string {
  const details = Object.entries(node).flatMap(([key, value]) =>
    /^(name|value|operator|kind)$/.test(key) && typeof value !== "object" ? ` ${value}` : [],
  );
  const children = Object.values(node).flat().filter(isSyntax);
  return [
    indent + node.type + details.join(""),
    ...children.map((child) => syntaxText(child, `${indent}  `)),
  ].join("\n");
}

function scopesText({ bindings }: Scopes): string {
  return Array.from(
    new Set(bindings.values()),
    ({ kind, name, topLevel, reads, assignments }) =>
      `${topLevel ? "top-level " : ""}${kind} ${name}: reads ${reads}, assignments ${assignments}`,
  ).join("\n");
}

const storageText = (key: StorageKey): string => (typeof key === "string" ? key : key.name);

function revisionText(revision: Revision, source: Source): string {
  switch (revision.kind) {
    case "constant":
      return `${revision.binding.name} must be a constant`;
    case "subroutine":
      return `the function on line ${source.lineOf(revision.node)} must be a subroutine`;
    case "wider":
      return `${revision.binding.name} can be ${revision.bounds.range.join("..")}`;
    case "assigned":
      return `the array or object at ${revision.part} changes`;
    case "member":
      return `${storageText(revision.storage)} can be ${revision.member}`;
    case "substituted":
      return `the declaration on line ${source.lineOf(revision.at)} is inlined where it is used`;
    case "factory":
      return `the call on line ${source.lineOf(revision.call)} gives a task`;
    case "raced-sound":
      return "a race may stop the sound of a show";
    case "own-sound":
      return `the sketch starts the sound of ${revision.show} itself`;
  }
}

function planText({ passes }: Plan, source: Source): string {
  const lines = passes.map((revisions, index) => {
    const text = revisions.map((revision) => revisionText(revision, source)).join("; ");
    return `pass ${index + 1}: ${text || "settled"}`;
  });
  return lines.join("\n");
}

function memoryText({ memory }: Attempt): string {
  return Object.entries(memory)
    .map(([name, { used, available }]) => `${used} of ${available} ${name}`)
    .join(", ");
}

function measureText(attempt: Attempt): string {
  const sizes = Array.from(attempt.sizes, ([{ name }, bytes]) => `${bytes}\t${name || "main"}`);
  return [memoryText(attempt), ...sizes].join("\n");
}

const searchText = (attempts: readonly Attempt[]): string =>
  attempts.map((each) => `${JSON.stringify(each.choices)}\n  ${memoryText(each)}`).join("\n");

/** The stages that ran, in order. Unlike `compileSketch`, this lets a crash of the compiler through. */
export function dumpStages(
  text: string,
  options: SketchOptions = {},
): Partial<Record<Stage, string>> {
  const source = new Source(text);
  const { program, scopes, search, result } = runStages(source, targetOf(options));
  const parsed = parseSketch(new Report(source));
  const chosen = search?.chosen;
  return {
    ...(parsed && { parse: syntaxText(parsed) }),
    ...(program && { desugar: syntaxText(program) }),
    ...(scopes && { check: scopesText(scopes) }),
    ...(search && {
      plan: planText(search.lowered.plan, source),
      lower: treeText(search.lowered.sketch),
    }),
    ...(chosen && {
      link: treeText(chosen.linked),
      layout: print(chosen.laidOut, source).code,
      optimize: print(chosen.optimized, source).code,
      measure: measureText(chosen),
      search: searchText(search.attempts),
    }),
    ...(result.script !== undefined && { print: result.script }),
    diagnostics: formatDiagnostics(result.diagnostics, text),
  };
}
