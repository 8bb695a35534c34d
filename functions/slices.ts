const CELLS_PER_SLICE = 20_000;

/** Maps a range a few rows at a time, and lets the page run in between: Excel restarts an unresponsive add-in. */
export async function inSlices<Cell, Mapped>(
  rows: Cell[][],
  map: (slice: Cell[][]) => Mapped,
): Promise<Mapped[]> {
  const rowsPerSlice = Math.ceil(CELLS_PER_SLICE / (rows[0]?.length || 1));
  const mapped: Mapped[] = [];
  for (let first = 0; first < rows.length; first += rowsPerSlice) {
    if (first > 0) await nextTask();
    mapped.push(map(rows.slice(first, first + rowsPerSlice)));
  }
  return mapped;
}

/** A message and not a timer, because timers are throttled while the pane is closed. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}
