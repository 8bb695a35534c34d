// What `npm start` shows on a machine without Excel.

import { CALIBRATE } from "tcl-excel/sheet";
import { show } from "../lib/src/common/errors.js";
import { SAMPLE_LABEL, sampleChain } from "../lib/src/sheet/sample.js";

const column = (cell) => (typeof cell === "number" ? show(cell) : String(cell)).padEnd(12);

console.log(`Excel was not found here, so this is =TCL.CALIBRATE("JH", quotes) on the bundled sample.`);
console.log(`${SAMPLE_LABEL}\n`);
for (const row of CALIBRATE("JH", sampleChain())) console.log(`  ${row.map(column).join(" ")}`.trimEnd());
console.log(`
To load the add-in:
  Excel for Windows or Mac   Run "npm start" on that machine.
  Excel on the web           Run "npm run serve", then choose Home > Add-ins > More Add-ins >
                             My Add-ins > Upload My Add-in, and pick manifest.xml.

To fit your own quotes here: npx tcl-excel calibrate quotes.csv --model JH`);
