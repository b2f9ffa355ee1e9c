// Draws figures that are only looked at, with uPlot. The style sheet gives their size.

/** @typedef {import("../../../vendor/uplot/uPlot")} UPlot */
/** @typedef {import("../../../vendor/uplot/uPlot").Options} UPlotOptions */

/**
 * The style sheet's colours depend on the theme, which only a real element resolves.
 * @param {HTMLElement} element
 * @param {string} name
 */
function themeColour(element, name) {
  element.style.outlineColor = `var(--${name})`;
  return getComputedStyle(element).outlineColor;
}

/** Writes an axis's ticks in the page's language. @param {number[]} ticks */
function tickLabels(ticks) {
  const mark = (0.5).toLocaleString(document.documentElement.lang)[1];
  return ticks.map((tick) => String(Number(tick.toFixed(7))).replace("-", "−").replace(".", mark));
}

/**
 * Round ends around some values, at least `leastSpan` apart.
 * @param {number} min @param {number} max @param {number} leastSpan
 */
function roundEnds(min, max, leastSpan) {
  const grid = 10 ** Math.floor(Math.log10(Math.max(max - min, leastSpan) / 2));
  const bottom = Math.floor(min / grid + 1e-9) * grid;
  return [bottom, Math.ceil(Math.max(max, bottom + leastSpan) / grid - 1e-9) * grid];
}

class Graph {
  /** As the legend's swatches have them. */
  static #DASHES = [[], [7, 3], [2, 3], [10, 6], [14, 4], [4, 6]];

  /** @type {UPlot | undefined} */
  #chart;
  #key = "";
  #dark = matchMedia("(prefers-color-scheme: dark)");
  #host;
  #resizing;

  /** @param {HTMLElement} host */
  constructor(host) {
    this.#host = host;
    this.#resizing = new ResizeObserver(() => this.#chart?.setSize(this.#size()));
    this.#resizing.observe(host);
  }

  #size() {
    return { width: this.#host.clientWidth, height: this.#host.clientHeight };
  }

  #axis() {
    return {
      stroke: themeColour(this.#host, "muted"),
      grid: { stroke: themeColour(this.#host, "line"), width: 1 },
      ticks: { show: false },
      font: "12px system-ui",
      /** @param {UPlot} _ @param {number[]} ticks */
      values: (_, ticks) => tickLabels(ticks),
    };
  }

  /** Round ends around the values. @param {number} leastSpan @param {number} margin A share of their span. */
  static #scale(leastSpan, margin = 0) {
    /** @param {UPlot} _ @param {number | null} min @param {number | null} max */
    const range = (_, min, max) => {
      if (min === null || max === null) return /** @type {[null, null]} */ ([null, null]);
      const [bottom, top] = roundEnds(min, max, leastSpan);
      return /** @type {[number, number]} */ ([bottom - margin * (top - bottom), top + margin * (top - bottom)]);
    };
    return { time: false, range };
  }

  /**
   * @param {string} key The chart is built afresh when this changes.
   * @param {() => Omit<UPlotOptions, "width" | "height">} options
   * @param {any} data
   */
  #show(key, options, data) {
    this.#dark.onchange = () => this.#show(key, options, data);
    if (this.#chart && this.#key === key + this.#dark.matches) return this.#chart.setData(data);
    this.#key = key + this.#dark.matches;
    this.#chart?.destroy();
    const plain = { ...this.#size(), cursor: { show: false }, legend: { show: false } };
    this.#chart = new (Reflect.get(globalThis, "uPlot"))({ ...plain, ...options() }, data, this.#host);
  }

  /** @param {string} figure JSON of Rust's `Figure`. */
  drawFigure(figure) {
    /** @typedef {{points: [number, number][]}} Curve */
    /** @type {{curves: Curve[], reference: Curve | null, right_title: string | null, dots: boolean}} */
    const { curves, reference, right_title: rightTitle, dots } = JSON.parse(figure);
    /** @param {string} up */
    const facets = (up) => ["x", up].map((scale) => ({ scale, auto: true }));
    /** @param {unknown} _ @param {number} index */
    const series = (_, index) => {
      const stroke = themeColour(this.#host, `trace-${index % 6}`);
      const line = { width: 2, dash: Graph.#DASHES[index % 6].map((length) => length * devicePixelRatio) };
      // Later dots are smaller, so that they hide none.
      const marks = { fill: stroke, width: 0, paths: Reflect.get(globalThis, "uPlot").paths.points?.() };
      const points = { size: index % 2 ? 4 : 7, width: 0 };
      return { facets: facets(rightTitle ? "right" : "y"), stroke, points, ...(dots ? marks : line) };
    };
    const upright = { size: 54, space: 36 };
    const options = () => ({
      mode: /** @type {const} */ (2),
      padding: /** @type {[number, number, number, number]} */ ([8, rightTitle ? 0 : 16, 0, 0]),
      scales: { x: Graph.#scale(0.1), y: Graph.#scale(0.1, 0.03), right: Graph.#scale(0.1, 0.03) },
      axes: [
        { ...this.#axis(), size: 24, space: 70 },
        { ...upright, ...this.#axis() },
        { ...upright, ...this.#axis(), scale: "right", side: 1, grid: { show: false }, show: Boolean(rightTitle) },
      ],
      // The reference is always there, even if it is empty, because uPlot needs a series.
      series: [{}, { facets: facets("y"), stroke: themeColour(this.#host, "edge"), width: 3 }, ...curves.map(series)],
    });
    const courses = [reference ?? { points: [] }, ...curves];
    const columns = courses.map(({ points }) => [points.map(([x]) => x), points.map(([, y]) => y)]);
    this.#show(`${courses.length} ${dots} ${rightTitle}`, options, [null, ...columns]);
  }

  destroy() {
    this.#dark.onchange = null;
    this.#resizing.disconnect();
    this.#chart?.destroy();
  }
}

Object.assign(globalThis, { Graph, roundEnds, themeColour, tickLabels });
