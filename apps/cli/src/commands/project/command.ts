import { EXAMPLES, MODULE_CHOICES } from "@maestro-servo/project/internal";
import { type Command, Option } from "commander";
import type { Session } from "../../session.ts";
import { repeated } from "../../values.ts";
import { addRunOptions } from "../script/run/run-fake.ts";
import { checkProject, uploadProject } from "./board.ts";
import { exportProject, FORMATS, newProject } from "./files.ts";
import { runProject } from "./run.ts";

const PROJECT = ["<project>", "a .maestro file, its folder, or a settings file"] as const;
const FORCE = ["--force", "replace the project or the files that are there"] as const;

export function addProjectCommands(program: Command, session: () => Session): void {
  const project = program
    .command("project")
    .description("work with a whole prop: a .maestro file, or its folder");
  project
    .command("new")
    .description("start a project, for the model that --model names (default: mini24)")
    .argument("<path>", "NAME.maestro for one file, or any other name for a folder")
    .option("--from <file>", "start from a settings file or another project")
    .addOption(new Option("--from-board", "start from what the board holds").conflicts("from"))
    .addOption(
      new Option("--example <name>", "start from an example")
        .choices(EXAMPLES.map(({ id }) => id))
        .conflicts(["from", "fromBoard"]),
    )
    .option("--shows <file>", "add these shows")
    .option("--sound <file>", "add a sound; may be repeated", repeated)
    .addOption(
      new Option("--sound-module <module>", "the module that plays the sounds").choices(
        MODULE_CHOICES.map(({ value }) => value),
      ),
    )
    .option("--program <file>", "a sketch (.ts) or a script")
    .option("--name <name>", "default: from the path")
    .option(...FORCE)
    .action((path, flags) => newProject(session(), path, flags));
  project
    .command("check")
    .description("build a project, and show its rules, its size and anything that is wrong")
    .argument(...PROJECT)
    .option("--board", "also say whether the board holds it, and what the board is doing")
    .action((path, flags) => checkProject(session(), path, flags));
  addRunOptions(project.command("run"))
    .description("run a project on a fake board from power-up, in virtual time")
    .argument(...PROJECT)
    .option(
      "--press <channel@time>",
      "press a rule's input, such as 5@2s; may be repeated",
      repeated,
    )
    .option("--call <number@time>", "ask as a host would, such as 3@2s; may be repeated", repeated)
    .action((path, flags) => runProject(session(), path, flags));
  project
    .command("upload")
    .description("build a project for the board and load it, which restarts the board")
    .argument(...PROJECT)
    .action((path) => uploadProject(session(), path));
  project
    .command("export")
    .description(
      "write a Pololu settings file, a C header, a wiring diagram, a sound card's files, a folder or a .maestro file",
    )
    .argument(...PROJECT)
    .argument("[output]", "default: stdout")
    .option("-o, --output <path>")
    .addOption(new Option("--format <format>", "default: by the output's name").choices(FORMATS))
    .option(...FORCE)
    .action((path, output, flags) => exportProject(session(), path, output ?? flags.output, flags));
}
