// Waves an arm on channels 0 and 1: npx tsx examples/wave.ts
import { calibrate, moveTogether, openSerial } from "@maestro-servo/node";

const maestro = await openSerial();
const joint = calibrate({ degrees: [-45, 45], us: [1000, 2000] });
const [shoulder, elbow] = [maestro.servo(0, joint), maestro.servo(1, joint)];

try {
  for (const degrees of [20, -20, 20, 0]) {
    const moves = [
      { servo: shoulder, from: { degrees: 0 }, to: { degrees } },
      { servo: elbow, from: { degrees: 0 }, to: { degrees: -degrees / 2 } },
    ];
    console.log(await moveTogether(maestro, moves, { durationMs: 800 }));
  }
  await Promise.all([shoulder.release(), elbow.release()]);
} finally {
  await maestro.close();
}
