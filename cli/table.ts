export { rowsFromBytes } from "../src/market/text/delimited.js";
