// The typed arrays that sketches have.

/** How a typed array converts the numbers that it is given. */
export interface TypedArrayKind {
  /** The bits that it keeps of a computed number. A signed array holds any number that the board does. */
  mask: number;
  /** JavaScript's own class, which converts the constants. */
  native: { of(item: number): ArrayLike<number> };
}

export const TYPED_ARRAYS: ReadonlyMap<string, TypedArrayKind> = new Map([
  ["Uint8Array", { mask: 0xff, native: Uint8Array }],
  ["Uint16Array", { mask: 0xffff, native: Uint16Array }],
  ["Int16Array", { mask: -1, native: Int16Array }],
  ["Int32Array", { mask: -1, native: Int32Array }],
]);
