import { library } from "../../tsup.base.ts";

export default library({
  index: "src/index.ts",
  script: "src/script/index.ts",
  settings: "src/settings/index.ts",
  protocol: "src/protocol/index.ts",
});
