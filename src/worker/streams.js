// What happens for every frame. In Rust, each step here would be a call across to JavaScript,
// which together slows the fastest polling by several per cent.

/** More than any reply. */
const FLOOD_SIZE = 512;

/**
 * A write is under way until its task has ended, even in a healthy port, and one task can bring the frames of a
 * whole bus. So a port has stalled only if this many frames have been waiting for this long.
 */
const MOST_WAITING = 16;
const PATIENCE_MS = 100;

/**
 * The frames behind the write that is under way. They follow in one write, so that nothing comes between them.
 * @type {WeakMap<WritableStreamDefaultWriter, {filledAt: number, frames: Uint8Array[]}>}
 */
const backlogs = new WeakMap();

/**
 * Buffers whose write has ended, by length. A new one for each frame costs over 1 % of the fastest polling.
 * @type {(Uint8Array | undefined)[]}
 */
const spares = [];

/** @param {WritableStreamDefaultWriter} writer @param {Uint8Array} bytes */
function write(writer, bytes) {
  const goOn = () => {
    if (bytes.length < FLOOD_SIZE) spares[bytes.length] = bytes;
    const backlog = backlogs.get(writer);
    backlogs.delete(writer);
    if (backlog) write(writer, Uint8Array.from(backlog.frames.flatMap((frame) => [...frame])));
  };
  // A failed write needs no handling: its reply will be missed, and a lost port ends the reading.
  writer.write(bytes).then(goOn, () => {});
}

const streams = {
  /**
   * Reads until the stream ends, and fails when it does.
   * @param {ReadableStreamDefaultReader<Uint8Array>} reader @param {(bytes: Uint8Array) => void} take
   */
  async readAll(reader, take) {
    for (let bytes; (bytes = (await reader.read()).value); ) {
      take(bytes);
      // Under a flood every read succeeds at once, and no timer or message would get a turn.
      if (bytes.length >= FLOOD_SIZE) await new Promise((resolve) => setTimeout(resolve));
    }
  },

  /**
   * Drops the frame if the port has stalled. Returns false if the stream has failed.
   * @param {WritableStreamDefaultWriter} writer @param {Uint8Array} frame A view of Rust's memory.
   */
  send(writer, frame) {
    const room = writer.desiredSize;
    if (room === null) return false;
    if (room > 0 && !backlogs.has(writer)) {
      const bytes = spares[frame.length] ?? new Uint8Array(frame.length);
      spares[frame.length] = undefined;
      bytes.set(frame);
      write(writer, bytes);
    } else {
      const backlog = backlogs.get(writer) ?? { filledAt: Infinity, frames: [] };
      backlogs.set(writer, backlog);
      if (backlog.frames.length === MOST_WAITING) backlog.filledAt = performance.now();
      if (performance.now() - backlog.filledAt <= PATIENCE_MS) backlog.frames.push(frame.slice());
    }
    return true;
  },
};

Object.assign(globalThis, { streams });
