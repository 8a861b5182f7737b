#!/usr/bin/env node
require("../dist/maestroctl.cjs");
