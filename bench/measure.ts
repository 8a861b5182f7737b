export interface Row {
  work: string;
  ours: string;
  baseline: string;
  result: string;
  target: string;
  holds: boolean;
}

/** A built entry point. The benchmarks measure what is published, typed as its source. */
export function built<Module>(path: string): Promise<Module> {
  return import(new URL(`../${path}`, import.meta.url).href);
}

export const median = (values: number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1] as number;

/** The mean milliseconds that `work` takes, over `count` calls. */
export async function time(count: number, work: () => unknown): Promise<number> {
  const start = performance.now();
  for (let call = 0; call < count; call++) await work();
  return (performance.now() - start) / count;
}

/** The median of each measure. They take turns, after a round to warm up, so that noise hits all alike. */
export async function compare<Name extends string>(
  rounds: number,
  measures: Record<Name, () => Promise<number>>,
): Promise<Record<Name, number>> {
  const entries = Object.entries<() => Promise<number>>(measures).map(([name, measure]) => ({
    name,
    measure,
    results: [] as number[],
  }));
  for (let round = 0; round <= rounds; round++) {
    for (const { measure, results } of entries) results.push(await measure());
  }
  return Object.fromEntries(
    entries.map(({ name, results }) => [name, median(results.slice(1))]),
  ) as Record<Name, number>;
}

export const whole = (value: number): string => Math.round(value).toLocaleString("en");
