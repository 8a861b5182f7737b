import { maestroctl } from "./maestroctl.ts";
import { runProgram } from "./terminal.ts";

void runProgram(maestroctl);
