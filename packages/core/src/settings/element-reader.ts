import type { XmlElement } from "@rgrove/parse-xml";
import { elementsOf, type XmlFile } from "./xml.ts";

/** Reads one kind of value. It gives undefined for text that is not `expected`. */
export interface ValueType<T> {
  expected: string;
  read(text: string): T | undefined;
}

export const TEXT: ValueType<string> = { expected: "text", read: (text) => text };

export const BOOLEAN: ValueType<boolean> = {
  expected: "true or false",
  read: (text) => (/^\s*(true|false)\s*$/i.test(text) ? /t/i.test(text) : undefined),
};

export function unsigned(bits: number): ValueType<number> {
  const max = 2 ** bits - 1;
  return {
    expected: `a whole number from 0 to ${max}`,
    read: (text) =>
      /^\+?\d+$/.test(text.trim()) && Number(text) <= max ? Number(text) : undefined,
  };
}

export function oneOf<Name extends string>(
  table: Record<Name, { fileName: string }>,
): ValueType<Name> {
  const names = Object.keys(table) as Name[];
  return {
    expected: `one of ${names.map((name) => table[name].fileName).join(", ")}`,
    read: (text) => names.find((name) => same(table[name].fileName, text.trim())),
  };
}

export const same = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/**
 * Reads an element's attributes and children by name, in any letter case. A value that is missing
 * gives a warning and its default. One that is there but unreadable refuses the file.
 */
export class ElementReader {
  readonly #file: XmlFile;
  readonly #element: XmlElement;
  readonly #used = new Set<string | XmlElement>();

  constructor(file: XmlFile, element: XmlElement) {
    this.#file = file;
    this.#element = element;
  }

  optionalAttribute<T>(name: string, type: ValueType<T>): T | undefined {
    const { attributes } = this.#element;
    const [key, again] = Object.keys(attributes).filter((key) => same(key, name));
    if (again) throw this.error(`${name} is given twice.`);
    if (key === undefined) return undefined;
    this.#used.add(key);
    return this.value(name, attributes[key] as string, type);
  }

  attribute<T>(name: string, type: ValueType<T>, fallback: T): T {
    return this.optionalAttribute(name, type) ?? this.#missing(name, fallback);
  }

  children(name: string): ElementReader[] {
    const found = elementsOf(this.#element).filter((child) => same(child.name, name));
    for (const child of found) this.#used.add(child);
    return found.map((child) => new ElementReader(this.#file, child));
  }

  child(name: string): ElementReader | undefined {
    const [first, again] = this.children(name);
    if (again) throw again.error(`${name} is given twice.`);
    return first;
  }

  optionalElement<T>(name: string, type: ValueType<T>): T | undefined {
    const child = this.child(name);
    return child?.value(name, child.text(), type);
  }

  element<T>(name: string, type: ValueType<T>, fallback: T): T {
    return this.optionalElement(name, type) ?? this.#missing(name, fallback);
  }

  text(): string {
    const [inner] = elementsOf(this.#element);
    if (inner)
      throw this.#file.error(
        inner,
        `${this.#element.name} holds text, not a <${inner.name}> element. Write < as &lt;.`,
      );
    return this.#element.text;
  }

  value<T>(name: string, text: string, type: ValueType<T>): T {
    const value = type.read(text);
    if (value === undefined)
      throw this.error(
        `${name} must be ${type.expected}, not ${JSON.stringify(text.slice(0, 40))}.`,
      );
    return value;
  }

  /** Warns of whatever was not read, and passes `result` on. */
  done<T>(result: T): T {
    for (const key of Object.keys(this.#element.attributes)) {
      if (!this.#used.has(key))
        this.warn(
          "unknown",
          `${this.#element.name} has an unknown attribute ${key}, which is ignored.`,
        );
    }
    for (const child of elementsOf(this.#element)) {
      if (!this.#used.has(child))
        this.#file.warn(child, "unknown", `The unknown element ${child.name} is ignored.`);
    }
    return result;
  }

  warn(code: string, problem: string): void {
    this.#file.warn(this.#element, code, problem);
  }

  error(problem: string): Error {
    return this.#file.error(this.#element, problem);
  }

  #missing<T>(name: string, fallback: T): T {
    this.warn(
      "missing",
      `${this.#element.name} has no ${name}, so it is ${JSON.stringify(fallback)}.`,
    );
    return fallback;
  }
}
