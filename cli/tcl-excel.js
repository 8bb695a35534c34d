#!/usr/bin/env node
// Kept out of lib/ so that it stays executable across rebuilds.
import "../lib/cli/main.js";
