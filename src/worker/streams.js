// What happens for every frame. In Rust, each step here would be a call across to JavaScript,
// which together slows the fastest polling by several per cent.

/** More than any reply. */
const FLOOD_SIZE = 512;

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
   * Drops the frame while an earlier write is stuck. Returns false if the stream has failed.
   * @param {WritableStreamDefaultWriter} writer @param {Uint8Array} frame A view of Rust's memory.
   */
  send(writer, frame) {
    const room = writer.desiredSize;
    // A failed write needs no handling: its reply will be missed, and a lost port ends the reading.
    if (room !== null && room > 0) writer.write(frame.slice()).catch(() => {});
    return room !== null;
  },
};

Object.assign(globalThis, { streams });
