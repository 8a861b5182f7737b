import { nativeLibrary } from "../../tsup.base.ts";

const options = nativeLibrary({
  index: "src/index.ts",
  script: "src/script.ts",
  settings: "src/settings.ts",
  doctor: "src/doctor.ts",
  firmware: "src/firmware.ts",
  internal: "src/internal.ts",
});

// The shim gives CommonJS `import.meta.url`.
export default { ...options, shims: true };
