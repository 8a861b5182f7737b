import { all, servo } from "@maestro-servo/sketch";

async function go({ head, arm }: { head?: number; arm?: number }) {
  await all(
    () => head && servo(0).moveTo(head),
    () => arm && servo(1).moveTo(arm),
  );
}

await go({ head: 1700 });
await go({ arm: 1200 });
