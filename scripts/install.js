import { ensureInstalled } from "./npm.js";

ensureInstalled();
