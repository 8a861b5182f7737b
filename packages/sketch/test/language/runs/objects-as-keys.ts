// The keys of a Map or a Set may hold a function's own variables.
import { input, servo } from "@maestro-servo/sketch";

function visit(poses) {
  for (const pose of poses.keys()) servo(0).set(pose.us);
}

function run() {
  const pose = { us: 1100 + input(5).read() };
  const [set, map] = [new Set([pose]), new Map([[pose, 1]])];
  visit(set);
  visit(map);
}

run();
run();
servo(0).set(1000 + new Set([0, -0]).size);
