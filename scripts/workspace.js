// Installs and builds with nothing but Node and npm.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

const read = (path) =>
  existsSync(join(ROOT, path)) ? readFileSync(join(ROOT, path), "utf8") : undefined;

/** Runs a command line in the repository, and ends this process if it fails. A quiet one speaks only then. */
export function run(command, { quiet = false } = {}) {
  const env = {
    ...process.env,
    PATH: [join(ROOT, "node_modules", ".bin"), process.env.PATH].join(delimiter),
    TURBO_TELEMETRY_DISABLED: "1",
    TURBO_NO_UPDATE_NOTIFIER: "1",
  };
  const { status, stdout, stderr } = spawnSync(command, {
    cwd: ROOT,
    env,
    shell: true,
    maxBuffer: 2 ** 28,
    stdio: quiet ? ["ignore", "pipe", "pipe"] : "inherit",
  });
  if (status === 0) return;
  console.error(`${stdout ?? ""}${stderr ?? ""}\nFailed: ${command}`);
  process.exit(status ?? 1);
}

export function install() {
  if (read("node_modules/.pnpm/lock.yaml") === read("pnpm-lock.yaml")) return;
  console.error("Installing…");
  // With no version, npx would take the newest pnpm, which does not run on Node 20.
  const { packageManager } = JSON.parse(read("package.json"));
  run(
    `npx -y ${packageManager} install --frozen-lockfile --prod=false --config.confirmModulesPurge=false`,
    { quiet: true },
  );
}

export function build() {
  if (!existsSync(join(ROOT, "apps/cli/dist")))
    console.error("Building, which takes a minute the first time…");
  run("turbo run build", { quiet: true });
}
