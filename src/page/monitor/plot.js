// Draws the chart with uPlot. Rust decides what is shown, and thins the data.
// It needs `graph.js` and `lane.js`.

/** @typedef {{label: string, unit: string, decimals: number, least_span: number}} Trace */
/** @typedef {{share: number, label: string, tone: string}} Mark `share` is its place in the window. */
/** @typedef {import("../../../vendor/uplot/uPlot")} Chart */

/** @param {number} seconds Since 1970. @param {boolean} exact */
function clockTime(seconds, exact) {
  const time = new Date(seconds * 1000);
  const whole = time.toTimeString().slice(0, 8);
  return exact ? `${whole}.${String(time.getMilliseconds()).padStart(3, "0")}` : whole;
}

/**
 * From Rust's NaN for a gap and Infinity for no point, to uPlot's null and undefined. uPlot draws
 * across undefined, so a gap has to reach back to the last point.
 * @param {Float64Array} points
 */
function withGaps(points) {
  /** @type {(number | null | undefined)[]} */
  const values = Array(points.length);
  let afterLast = 0;
  points.forEach((point, index) => {
    if (point === Infinity) return;
    if (Number.isNaN(point)) values.fill(null, afterLast, index + 1);
    else values[index] = point;
    afterLast = index + 1;
  });
  return values;
}

class Plot {
  static #MARK_ROWS = [1, 2];

  /** @type {Chart | undefined} */
  #chart;
  /** @type {Mark[]} */
  #marks = [];
  /** @type {Map<string, string>} */
  #colours = new Map();
  /** @type {Lane[]} */
  #lanes = [];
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
    return { width: this.#host.clientWidth, height: this.#host.clientHeight };
  }

  /** @param {string} name */
  #colour(name) {
    const known = this.#colours.get(name);
    if (known) return known;
    const colour = themeColour(this.#host, name);
    this.#colours.set(name, colour);
    return colour;
  }

  /** @param {Trace[]} traces */
  #build(traces) {
    this.#colours.clear();
    const units = [...new Set(traces.map((trace) => trace.unit))];
    const lanes = (this.#lanes = units.map((unit, index) => new Lane(traces, unit, index, units.length)));
    const line = { stroke: this.#colour("line"), width: 1 };
    const clock = Object.assign(document.createElement("span"), { className: "clock" });
    /** @type {import("../../../vendor/uplot/uPlot").Options} */
    const options = {
      ...this.#size(),
      // The marks' labels go above the lanes, and the lanes' figures to their left.
      padding: [Plot.#MARK_ROWS.length * 13 + 2, 24, 0, 54],
      legend: { show: false },
      scales: {
        ...Object.fromEntries(lanes.map((lane) => [lane.unit, { range: lane.range.bind(lane) }])),
        x: { time: false, range: (_, min, max) => [min, max] },
      },
      series: [
        {},
        ...traces.map((trace, index) => ({
          scale: trace.unit,
          stroke: this.#colour(`trace-${index % 6}`),
          dash: [[], [8, 4], [2, 3]][Math.floor(index / 6) % 3],
          points: { show: false },
          // Without a graphics card, a wider line costs several times as much.
          width: 1,
        })),
      ],
      axes: [
        {
          ...{ stroke: this.#colour("muted"), grid: line, ticks: { show: false }, font: "12px system-ui", size: 22, space: 100 },
          incrs: [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21600, 86400, 864000],
          values: (_, ticks, _axis, _space, step) => ticks.map((tick) => clockTime(tick, step < 1)),
        },
        { show: false },
      ],
      cursor: { y: false, drag: { setScale: false }, points: { show: false } },
      hooks: {
        setSelect: [(chart) => this.#zoomTo(chart)],
        setCursor: [(chart) => this.#showValues(chart, clock)],
        drawAxes: [(chart) => lanes.forEach((lane) => lane.drawScale(chart, this.#colour("muted"), line.stroke))],
        draw: [(chart) => this.#drawMarks(chart)],
      },
    };
    this.#chart?.destroy();
    const chart = (this.#chart = new (Reflect.get(globalThis, "uPlot"))(options, [[]], this.#host));
    this.#host.style.setProperty("--lanes", String(lanes.length || 1));
    chart.over.append(...lanes.map((lane) => lane.heading), clock);
    this.#listen(chart.over);
  }

  /** Those under the pointer. @param {Chart} chart @param {HTMLElement} clock */
  #showValues(chart, clock) {
    const index = chart.cursor.idx ?? undefined;
    const time = index === undefined ? "" : clockTime(chart.data[0][index], true);
    if (time === clock.textContent) return;
    clock.textContent = time;
    /** @param {number} trace */
    const valueOf = (trace) => (index === undefined ? undefined : chart.data[trace + 1][Plot.#nearestPoint(chart, trace + 1, index)]);
    this.#lanes.forEach((lane) => lane.showValues(valueOf));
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

  /** Labels share a few rows. Where those are full, the gravest marks keep theirs. @param {Chart} chart */
  #drawMarks({ ctx, bbox }) {
    const scale = devicePixelRatio;
    /** @param {Mark} mark */
    const gravity = (mark) => ["accent", "warning", "text", "danger"].indexOf(mark.tone);
    /** @type {{label: string, tone: string, left: number, right: number, top: number}[]} */
    const placed = [];
    ctx.save();
    Object.assign(ctx, { font: `${11 * scale}px system-ui`, textAlign: "left", textBaseline: "top", lineWidth: scale });
    // A setpoint's label stands over what follows it, so among setpoints the later one is kept.
    const marks = [...this.#marks].sort((one, other) => gravity(other) - gravity(one) || (one.tone === "muted" ? other.share - one.share : 0));
    for (const { share, label, tone } of marks) {
      const x = Math.round(bbox.left + share * bbox.width);
      const width = ctx.measureText(label).width + 6 * scale;
      const left = Math.max(bbox.left, Math.min(x, bbox.left + bbox.width - width));
      const rows = label ? Plot.#MARK_ROWS.map((row) => bbox.top - 13 * scale * row) : [];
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
   * @param {string} description JSON: traces, marks, and the time axis's ends in seconds since 1970.
   * @param {Float64Array[]} points For each trace. NaN is a gap, and Infinity no point.
   */
  draw(description, points) {
    /** @type {{traces: Trace[], marks: Mark[], from: number, to: number}} */
    const { traces, marks, from, to } = JSON.parse(description);
    const key = JSON.stringify([traces, this.#dark.matches]);
    // A paused or replayed chart gets no next call that would bring the new theme.
    this.#dark.onchange = () => this.draw(description, points);
    if (key !== this.#key) this.#build(traces);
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
