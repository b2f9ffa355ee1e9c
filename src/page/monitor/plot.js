// Draws the charts with uPlot. Rust decides what is shown, and thins the data. It needs `graph.js`.

/** @typedef {{label: string, unit: string, decimals: number}} Trace */
/** @typedef {{share: number, label: string, tone: string}} Mark `share` is its place in the window. */
/** @typedef {{unit: string, colour: string, width: number}} Axis Even ones are on the left, odd ones on the right. */
/** @typedef {import("../../../vendor/uplot/uPlot")} Chart */

class Plot {
  /** @type {Chart | undefined} */
  #chart;
  /** @type {Mark[]} */
  #marks = [];
  /** @type {Map<string, string>} */
  #colours = new Map();
  #key = "";
  #frame = 0;
  #dark = matchMedia("(prefers-color-scheme: dark)");
  #host;
  #onWindow;
  #onPick;
  #resizing;

  /**
   * @param {HTMLElement} host
   * @param {(from: number, to: number) => void} onWindow Gets shares of the present window.
   * @param {(share: number) => void} onPick
   */
  constructor(host, onWindow, onPick) {
    this.#host = host;
    this.#onWindow = onWindow;
    this.#onPick = onPick;
    this.#resizing = new ResizeObserver(() => this.#chart?.setSize(this.#size()));
    this.#resizing.observe(host);
  }

  #size() {
    return { width: this.#host.clientWidth, height: 260 };
  }

  /** @param {string} name */
  #colour(name) {
    const known = this.#colours.get(name);
    if (known) return known;
    const colour = themeColour(this.#host, name);
    this.#colours.set(name, colour);
    return colour;
  }

  /** @param {Trace[]} traces @param {string} timeLabel */
  #build(traces, timeLabel) {
    this.#colours.clear();
    const [ink, line] = [this.#colour("muted"), this.#colour("line")];
    const look = { stroke: ink, grid: { stroke: line, width: 1 }, ticks: { stroke: line, width: 1 } };
    /** @param {number} seconds @param {boolean} exact */
    const clock = (seconds, exact) =>
      new Date(seconds * 1000).toLocaleTimeString("en-GB", {
        ...{ hour: "2-digit", minute: "2-digit", second: "2-digit" },
        fractionalSecondDigits: exact ? 3 : undefined,
      });
    const decimalMark = tickLabels([0.5])[0][1];
    /** @param {string} digits */
    const localise = (digits) => digits.replace("-", "−").replace(".", decimalMark);
    const units = [...new Set(traces.map((trace) => trace.unit))];
    /** @type {Axis[]} */
    const axes = units.map((unit) => {
      const own = traces.flatMap((trace, index) => (trace.unit === unit ? [index] : []));
      return { unit, colour: own.length === 1 ? this.#colour(`trace-${own[0] % 6}`) : ink, width: 0 };
    });
    /** Each unit has other margins, or traces of the same shape would hide each other. @param {number} index */
    const scale = (index) => ({
      /** @param {Chart} _ @param {number | null} min @param {number | null} max */
      range: (_, min, max) => {
        if (min === null || max === null) return [null, null];
        const height = max - min > Math.abs(max) * 1e-6 ? max - min : Math.abs(max) || 1;
        return [min - height * (0.05 + 0.08 * index), max + height * (0.05 + 0.08 * (units.length - 1 - index))];
      },
    });
    /** @type {import("../../../vendor/uplot/uPlot").Options} */
    const options = {
      ...this.#size(),
      // The units and the marks' labels go above the traces.
      padding: [42, null, null, null],
      scales: {
        ...Object.fromEntries(units.map((unit, index) => [unit, scale(index)])),
        x: { range: (_, min, max) => [min, max] },
      },
      series: [
        { label: timeLabel, value: (_, seconds) => (seconds === null ? "–" : clock(seconds, true)) },
        ...traces.map((trace, index) => ({
          label: trace.label,
          scale: trace.unit,
          stroke: this.#colour(`trace-${index % 6}`),
          dash: [[], [8, 4], [2, 3]][Math.floor(index / 6) % 3],
          points: { show: false },
          // Without a graphics card, a wider line costs several times as much.
          width: 1,
          /** @param {Chart} _ @param {number | null} value */
          value: (_, value) => (typeof value === "number" ? `${localise(value.toFixed(trace.decimals))} ${trace.unit}` : "–"),
        })),
      ],
      axes: [
        { ...look, space: 110, values: (_, ticks, _axis, _space, step) => ticks.map((tick) => clock(tick, step < 1)) },
        ...axes.map((axis, index) => ({
          ...{ scale: axis.unit, stroke: axis.colour, side: index % 2 ? 1 : 3, ticks: { show: false } },
          /** It only grows, so that a live chart keeps still. @param {Chart} _ @param {string[] | null} labels */
          size: (_, labels) =>
            (axis.width = Math.max(axis.width, ...[axis.unit, ...(labels ?? [])].map((label) => 10 + 7.5 * label.length))),
          grid: { ...look.grid, show: index === 0 },
          /** @param {Chart} _ @param {number[]} ticks */
          values: (_, ticks) => tickLabels(ticks),
        })),
      ],
      cursor: { y: false, drag: { setScale: false }, dataIdx: Plot.#nearestPoint },
      hooks: {
        setSelect: [(chart) => this.#zoomTo(chart)],
        draw: [(chart) => Plot.#drawUnits(chart, axes), (chart) => this.#drawMarks(chart)],
      },
    };
    this.#chart?.destroy();
    const chart = (this.#chart = new (Reflect.get(globalThis, "uPlot"))(options, [[]], this.#host));
    this.#listen(chart.over);
  }

  /** Most places hold no point, so the cursor takes the last before it. @param {Chart} chart @param {number} series @param {number} index */
  static #nearestPoint(chart, series, index) {
    let found = Math.min(index - (index % 3) + 2, chart.data[0].length - 1);
    while (found > Math.max(0, index - 30) && chart.data[series][found] === undefined) found--;
    return found;
  }

  /** @param {HTMLElement} area */
  #listen(area) {
    let pressedAt = 0;
    area.addEventListener("pointerdown", (event) => (pressedAt = event.offsetX));
    area.addEventListener("pointerup", (event) => {
      if (Math.abs(event.offsetX - pressedAt) < 4) this.#onPick(event.offsetX / area.clientWidth);
    });
    // The plain wheel is left to scroll the page.
    area.addEventListener("wheel", (event) => {
      const [share, turn] = [event.offsetX / area.clientWidth, Math.sign(event.deltaX + event.deltaY) * 0.2];
      if (event.ctrlKey) this.#onWindow(-turn * share, 1 + turn * (1 - share));
      else if (event.shiftKey) this.#onWindow(turn, 1 + turn);
      else return;
      event.preventDefault();
    });
  }

  /** @param {Chart} chart */
  #zoomTo(chart) {
    const [{ left, width }, whole] = [chart.select, chart.over.clientWidth];
    if (width >= 4) this.#onWindow(left / whole, (left + width) / whole);
    chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
  }

  /** uPlot would turn them on their side, where "V" reads as "<". @param {Chart} chart @param {Axis[]} axes */
  static #drawUnits({ ctx, bbox }, axes) {
    const scale = devicePixelRatio;
    const edges = [bbox.left - 5 * scale, bbox.left + bbox.width + 5 * scale];
    ctx.save();
    Object.assign(ctx, { font: `bold ${12 * scale}px system-ui`, textBaseline: "bottom" });
    axes.forEach(({ unit, colour, width }, index) => {
      const side = index % 2;
      Object.assign(ctx, { fillStyle: colour, textAlign: side ? "left" : "right" });
      ctx.fillText(unit, edges[side], bbox.top - 10 * scale);
      edges[side] += (side ? width : -width) * scale;
    });
    ctx.restore();
  }

  /** Labels share three rows. Where those are full, the gravest marks keep theirs. @param {Chart} chart */
  #drawMarks({ ctx, bbox }) {
    const scale = devicePixelRatio;
    /** @param {Mark} mark */
    const gravity = (mark) => ["accent", "warning", "text", "danger"].indexOf(mark.tone);
    /** @type {{label: string, tone: string, left: number, right: number, top: number}[]} */
    const placed = [];
    ctx.save();
    Object.assign(ctx, { font: `${11 * scale}px system-ui`, textAlign: "left", textBaseline: "top", lineWidth: scale });
    for (const { share, label, tone } of [...this.#marks].sort((one, other) => gravity(other) - gravity(one))) {
      const x = Math.round(bbox.left + share * bbox.width);
      const width = ctx.measureText(label).width + 6 * scale;
      const left = Math.max(bbox.left, Math.min(x, bbox.left + bbox.width - width));
      const rows = label ? [1, 2, 3].map((row) => bbox.top - 13 * scale * row) : [];
      const top = rows.find((row) => !placed.some((other) => other.top === row && other.left < left + width && left < other.right));
      if (top !== undefined) placed.push({ label, tone, left, right: left + width, top });
      ctx.strokeStyle = this.#colour(tone);
      ctx.setLineDash(label ? [3 * scale, 3 * scale] : []);
      ctx.stroke(new Path2D(`M${x} ${top ?? bbox.top}V${bbox.top + bbox.height}`));
    }
    for (const { label, tone, left, right, top } of placed) {
      ctx.fillStyle = this.#colour("card");
      ctx.fillRect(left + 2 * scale, top - scale, right - left - 4 * scale, 13 * scale);
      ctx.fillStyle = this.#colour(tone);
      ctx.fillText(label, left + 3 * scale, top);
    }
    ctx.restore();
  }

  /**
   * @param {string} description JSON: traces, marks, the time axis's label, and its ends in seconds since 1970.
   * @param {Float64Array[]} points For each trace. NaN is a gap, and Infinity no point.
   */
  draw(description, points) {
    /** @type {{traces: Trace[], marks: Mark[], time: string, from: number, to: number}} */
    const { traces, marks, time, from, to } = JSON.parse(description);
    const key = JSON.stringify([traces, this.#dark.matches]);
    // A paused or replayed chart gets no next call that would bring the new theme.
    this.#dark.onchange = () => this.draw(description, points);
    if (key !== this.#key) this.#build(traces, time);
    [this.#key, this.#marks] = [key, marks];
    const length = points[0]?.length ?? 2;
    const times = Array.from({ length }, (_, index) => from + ((to - from) * index) / (length - 1));
    const values = points.map(withGaps);
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.#chart?.setData([times, ...values]));
  }

  destroy() {
    cancelAnimationFrame(this.#frame);
    this.#dark.onchange = null;
    this.#resizing.disconnect();
    this.#chart?.destroy();
  }
}

Object.assign(globalThis, { Plot });
