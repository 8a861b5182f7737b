// npm runs this when it installs the repository from git, which must build the programs first.
// pnpm runs it after every install of the workspace, where there is nothing to do.
import { build, install } from "./workspace.js";

if (!process.env.npm_config_user_agent?.startsWith("pnpm")) {
  install();
  build();
}
