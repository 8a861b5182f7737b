import type { Operation } from "./routine.ts";

/** Operations whose order does not matter, except that one that waits goes last. */
export type Group = Set<Operation>;

/** Sets are grown from this many of the most used operations. */
const SEEDS = 24;

/** About what an operation costs in line: two bytes for its value, and its word. */
const weight = ({ args }: Operation): number => (args.length ? 3 : 1);

/** The bytes saved by moving `shared` out of `uses` groups and into a subroutine. */
function saving(shared: readonly Operation[], uses: number): number {
  const bytes = shared.reduce((sum, operation) => sum + weight(operation), 0);
  const values = shared.filter(({ args }) => args.length).length;
  const overhead = 1 + Math.min(values, 2);
  return uses * (bytes - 1) - bytes - overhead;
}

/** The operations in some groups with the groups that hold each, most used first. */
function byUse(groups: readonly Group[]): [Operation, Group[]][] {
  const holders = new Map<Operation, Group[]>();
  for (const group of groups) {
    for (const operation of group)
      holders.get(operation)?.push(group) ?? holders.set(operation, [group]);
  }
  return [...holders]
    .filter(([, list]) => list.length > 1)
    .sort(([a, x], [b, y]) => y.length * weight(b) - x.length * weight(a));
}

/** From each seed, keeps adding the operation that most often comes with those chosen so far. */
function bestSet(groups: readonly Group[]): {
  shared: Operation[];
  holders: Group[];
  gain: number;
} {
  let best = { shared: [] as Operation[], holders: [] as Group[], gain: 0 };
  for (const [, seedHolders] of byUse(groups).slice(0, SEEDS)) {
    for (let holders: Group[] | undefined = seedHolders; holders; ) {
      const count: number = holders.length;
      const ranked = byUse(holders);
      const shared = ranked
        .filter(([, list]) => list.length === count)
        .map(([operation]) => operation);
      const gain = saving(shared, count);
      if (gain > best.gain) best = { shared, holders, gain };
      holders = ranked.find(([, list]) => list.length < count)?.[1];
    }
  }
  return best;
}

/** Moves sets of operations that recur out of `groups`, and gives them by their subroutine's name. */
export function shareSets(
  groups: readonly Group[],
  minGain: number,
  maxCount: number,
): Map<string, Group> {
  const subroutines = new Map<string, Group>();
  while (subroutines.size < maxCount) {
    const { shared, holders, gain } = bestSet([...groups, ...subroutines.values()]);
    if (gain < minGain) break;
    const call = {
      word: `pose.${subroutines.size}`,
      args: [],
      waits: shared.some(({ waits }) => waits),
    };
    for (const group of holders) {
      for (const operation of shared) group.delete(operation);
      group.add(call);
    }
    subroutines.set(call.word, new Set(shared));
  }
  return subroutines;
}
