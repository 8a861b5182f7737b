/** `wanted`, or that with the first number after it that is not in the list. */
export function freeName(wanted: string, list: readonly { name: string }[]): string {
  const taken = new Set(list.map(({ name }) => name));
  if (!taken.has(wanted)) return wanted;
  const stem = wanted.replace(/ \d+$/, "");
  let number = 2;
  while (taken.has(`${stem} ${number}`)) number++;
  return `${stem} ${number}`;
}
