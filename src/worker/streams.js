// What happens for every frame. In Rust, each step here would be a call across to JavaScript,
// which together slows the fastest polling by several per cent.

/** More than any reply. */
const FLOOD_SIZE = 512;

/**
 * A write counts as waiting until its task has ended, even in a healthy port. One task can bring several frames,
 * such as the three emergency stops of an SPC2200, so only more than this many waiting frames show a stalled port.
 */
const MOST_WAITING = 16;

/**
 * Buffers whose write has ended, by length. A new one for each frame costs over 1 % of the fastest polling.
 * @type {(Uint8Array | undefined)[]}
 */
const spares = [];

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
    if (room === null || room <= -MOST_WAITING) return room !== null;
    const bytes = spares[frame.length] ?? new Uint8Array(frame.length);
    spares[frame.length] = undefined;
    bytes.set(frame);
    // A failed write needs no handling: its reply will be missed, and a lost port ends the reading.
    writer.write(bytes).then(
      () => (spares[bytes.length] = bytes),
      () => {},
    );
    return true;
  },
};

Object.assign(globalThis, { streams });
