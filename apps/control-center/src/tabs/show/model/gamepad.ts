type Pad = Pick<Gamepad, "index" | "axes"> & { buttons: readonly { value: number }[] };

/** How far a control must move to be chosen. A stick at rest drifts by less. */
const LEAST_MOVE = 0.12;

/** Follows whichever stick, trigger or button is moved first, so that nothing needs setting up. */
export class FirstMoved {
  readonly #rest = new Map<string, number>();
  #chosen: string | undefined;

  /** From 0 to 1, or undefined while nothing has been moved or the gamepad is gone. */
  read(pads: readonly (Pad | null)[]): number | undefined {
    const values = new Map<string, number>();
    let most = LEAST_MOVE;
    let moved: string | undefined;
    const see = (id: string, value: number, isButton: boolean): void => {
      values.set(id, value);
      const first = this.#rest.get(id) ?? value;
      // A browser shows a gamepad only once a button is down. Letting go of that one is not a move.
      const rest = isButton ? Math.min(first, value) : first;
      this.#rest.set(id, rest);
      if (Math.abs(value - rest) > most) [most, moved] = [Math.abs(value - rest), id];
    };
    for (const pad of pads) {
      pad?.axes.forEach((value, at) => void see(`${pad.index} axis ${at}`, (value + 1) / 2, false));
      pad?.buttons.forEach(({ value }, at) => void see(`${pad.index} button ${at}`, value, true));
    }
    this.#chosen ??= moved;
    return this.#chosen === undefined ? undefined : values.get(this.#chosen);
  }
}
