type Named = { name: string };

function firstFree(stem: string, from: number, list: readonly Named[]): string {
  const taken = new Set(list.map(({ name }) => name));
  let number = from;
  while (taken.has(`${stem} ${number}`)) number++;
  return `${stem} ${number}`;
}

/** `wanted`, or that with the first number after it that is not in the list. */
export function freeName(wanted: string, list: readonly Named[]): string {
  const isTaken = list.some(({ name }) => name === wanted);
  return isTaken ? firstFree(wanted.replace(/ \d+$/, ""), 2, list) : wanted;
}

/** A name for a new item of a list, such as `Frame 3` for the fourth. */
export function numberedName(stem: string, list: readonly Named[]): string {
  return firstFree(stem, list.length, list);
}
