// One horizontal band of the chart. It holds the traces that share a unit.

class Lane {
  /** Above its traces, for its heading, in pixels. The style sheet tints the rest. */
  static #HEADROOM = 24;

  heading = document.createElement("div");
  /** @type {number[]} The values at its bottom and top. */
  #ends = [];
  #index;
  #count;
  #traces;

  /** @param {Trace[]} traces Of all lanes. @param {string} unit @param {number} index From the top. @param {number} count */
  constructor(traces, unit, index, count) {
    this.unit = unit;
    this.#index = index;
    this.#count = count;
    const numbered = traces.map((trace, number) => ({ ...trace, number, value: document.createElement("b") }));
    this.#traces = numbered.filter((trace) => trace.unit === unit);
    this.heading.className = "lane";
    this.heading.style.top = `${(100 * index) / count}%`;
    for (const { label, number, value } of this.#traces) {
      const name = Object.assign(document.createElement("span"), { className: `trace-${number % 6}` });
      name.append(`${label} `, value);
      this.heading.append(name);
    }
    this.showValues(() => undefined);
  }

  /** @param {(trace: number) => number | null | undefined} valueOf */
  showValues(valueOf) {
    for (const { number, decimals, value } of this.#traces) {
      const found = valueOf(number);
      const options = { useGrouping: false, minimumFractionDigits: decimals, maximumFractionDigits: decimals };
      const digits = found?.toLocaleString(document.documentElement.lang, options).replace("-", "−");
      value.textContent = digits ? `${digits} ${this.unit}` : `(${this.unit})`;
    }
  }

  /**
   * uPlot's scales span the whole height, so this one is stretched until its values fill only the band.
   * @param {Chart} chart @param {number | null} min @param {number | null} max
   * @returns {[number | null, number | null]}
   */
  range(chart, min, max) {
    this.#ends = [];
    if (min === null || max === null) return [null, null];
    // A steady value goes into the middle. At the bottom, it would look like zero.
    const leastSpan = Math.max(...this.#traces.map((trace) => trace.least_span));
    const lowest = min - Math.max(0, leastSpan - (max - min)) / 2;
    this.#ends = roundEnds(min < 0 ? lowest : Math.max(lowest, 0), max, leastSpan);
    const [bottom, top] = this.#ends;
    const band = Math.max(chart.height - 50, 1) / this.#count;
    const [headroom, floor] = [Math.min(Lane.#HEADROOM, band / 2), Math.min(10, band / 8)];
    const perPixel = (top - bottom) / (band - headroom - floor);
    return [bottom - perPixel * (floor + band * (this.#count - 1 - this.#index)), top + perPixel * (headroom + band * this.#index)];
  }

  /** @param {Chart} chart @param {string} ink @param {string} line */
  drawScale(chart, ink, line) {
    if (!this.#ends.length) return;
    const [{ ctx, bbox }, [bottom, top], scale] = [chart, this.#ends, devicePixelRatio];
    const isTall = bbox.height / this.#count > 70 * scale;
    const ticks = isTall ? [bottom, (bottom + top) / 2, top] : [bottom, top];
    ctx.save();
    Object.assign(ctx, { font: `${12 * scale}px system-ui`, textAlign: "right", textBaseline: "middle" });
    tickLabels(ticks).forEach((label, index) => {
      const y = Math.round(chart.valToPos(ticks[index], this.unit, true));
      ctx.fillStyle = line;
      ctx.fillRect(bbox.left, y, bbox.width, 1);
      ctx.fillStyle = ink;
      ctx.fillText(label, bbox.left - 6 * scale, y);
    });
    ctx.restore();
  }
}

Object.assign(globalThis, { Lane });
