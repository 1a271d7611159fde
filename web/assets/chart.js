// Axes, legends and tooltips for the views.

/** @import { Scale } from "./colours.js" */
import { ARROWS, html, polyline, svg } from "./dom.js";
import { figure } from "./words.js";

/** @typedef {{ span: number[], title: string, ticks?: number[], label?: (value: number) => string }} Axis */

/**
 * Round values within a span, at most about `count` of them.
 * @param {number[]} span
 * @param {number} count
 */
export function ticks([low, high], count) {
  const least = (high - low) / Math.max(2, count);
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * ([1, 2, 5].find((multiple) => multiple * decade >= least) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from(
    { length: Math.floor(high / step + 1e-9) - first + 1 },
    (_, i) => (first + i) * step,
  );
}

/** A drawing area, with a canvas behind it and a tooltip in front. Its origin is its top left. */
export class Plot {
  #tooltip = html("div", { class: "tooltip", hidden: "" });

  /**
   * @param {HTMLElement} host
   * @param {string} label What it shows, for screen readers.
   * @param {{ left: number, top: number, width: number, height: number, below: number }} box
   */
  constructor(host, label, { left, top, width, height, below }) {
    this.left = left;
    this.top = top;
    this.width = width;
    this.height = height;
    /** Marks that are cut off at the edges. */
    this.marks = svg("svg", { width, height });
    /** Marks that may reach into the margins. */
    this.overlay = svg("g");
    const origin = svg("g", { transform: `translate(${left} ${top})` }, this.marks, this.overlay);
    const size = { width: "100%", height: top + height + below };
    this.svg = svg("svg", { ...size, role: "group", "aria-label": label }, origin);
    this.root = html("div", { class: "chart" }, this.svg, this.#tooltip);
    host.append(this.root);
  }

  /**
   * Colours the background, pixel by pixel.
   * @param {(x: number, y: number) => number[] | undefined} colourAt
   * @param {number} density Pixels to a CSS pixel.
   */
  paint(colourAt, density = Math.min(2, devicePixelRatio)) {
    const [width, height] = [this.width, this.height].map((size) => Math.round(size * density));
    const image = new ImageData(width, height);
    for (let pixel = 0; pixel < width * height; pixel++) {
      const colour = colourAt(
        ((pixel % width) + 0.5) / density,
        (Math.floor(pixel / width) + 0.5) / density,
      );
      if (!colour) continue;
      image.data.set(colour, 4 * pixel);
      image.data[4 * pixel + 3] = 255;
    }
    const canvas = html("canvas", { width, height });
    canvas.getContext("2d")?.putImageData(image, 0, 0);
    for (const side of /** @type {const} */ (["left", "top", "width", "height"])) {
      canvas.style[side] = `${this[side]}px`;
    }
    this.root.prepend(canvas);
  }

  /**
   * Shows a tooltip beside a point of the window, or hides it.
   * @param {string} [text]
   * @param {{ clientX: number, clientY: number }} [at]
   */
  tell(text, at) {
    const tip = this.#tooltip;
    tip.hidden = !text;
    if (!text || !at) return;
    tip.textContent = text;
    const box = this.root.getBoundingClientRect();
    const beside = (
      /** @type {number} */ point,
      /** @type {number} */ size,
      /** @type {number} */ room,
    ) => `${Math.max(0, point + 14 + size > room ? point - 14 - size : point + 14)}px`;
    tip.style.left = beside(at.clientX - box.left, tip.offsetWidth, box.width);
    tip.style.top = beside(at.clientY - box.top, tip.offsetHeight, box.height);
  }

  /**
   * Gives marks their figures on hover or focus. Together they are one tab stop, and the arrow
   * keys move among them: up and down by one, left and right by `stride`.
   * @param {{ element: SVGElement, text: string, open?: () => void }[]} marks
   */
  inspect(marks, stride = 1, first = 0) {
    marks.forEach(({ element, text, open }, index) => {
      element.classList.add("mark");
      element.setAttribute("role", open ? "button" : "img");
      element.setAttribute("aria-label", text.replaceAll("\n", ". "));
      element.tabIndex = index === first ? 0 : -1;
      element.addEventListener("pointermove", (event) => this.tell(text, event));
      element.addEventListener(
        "pointerleave",
        (event) => event.pointerType === "touch" || this.tell(),
      );
      element.addEventListener("blur", () => this.tell());
      element.addEventListener("focus", () => {
        for (const other of marks) other.element.tabIndex = other.element === element ? 0 : -1;
        const { left, top, width, height } = element.getBoundingClientRect();
        const clientX = Math.min(left + width / 2, this.root.getBoundingClientRect().right);
        this.tell(text, { clientX, clientY: top + height / 2 });
      });
      if (open) element.addEventListener("click", open);
      element.addEventListener("keydown", (event) => {
        const arrow = ARROWS[event.key];
        if (arrow) marks[index + arrow[0] * stride + arrow[1]]?.element.focus();
        else if (event.key === "Escape") this.tell();
        else if (open && (event.key === "Enter" || event.key === " ")) open();
        else return;
        event.preventDefault();
      });
    });
  }

  /**
   * Text that stays legible over other marks.
   * @param {number[]} point
   * @param {string} text
   */
  note([x, y], text, anchor = "middle") {
    this.overlay.append(svg("text", { class: "note", x, y, "text-anchor": anchor }, text));
  }

  /**
   * Text in a margin. Screen readers get its meaning from the marks.
   * @param {number[]} point
   * @param {string} text
   */
  caption([x, y], text, anchor = "middle") {
    const attributes = { x, y, "text-anchor": anchor, "aria-hidden": "true" };
    return this.overlay.appendChild(svg("text", attributes, text));
  }
}

/** A plot with two axes, as wide as its host. */
export class Chart extends Plot {
  /**
   * @param {HTMLElement} host
   * @param {string} label
   * @param {Axis} x
   * @param {Axis} y
   * @param {{ right?: number, leastHeight?: number }} room In pixels; `right` is the margin there.
   */
  constructor(host, label, x, y, { right = 14, leastHeight = 280 } = {}) {
    const width = Math.max(200, host.clientWidth - 46 - right);
    const height = Math.round(
      Math.max(leastHeight, Math.min(0.62 * width, innerHeight - 540, 520)),
    );
    super(host, label, { left: 46, top: 10, width, height, below: 42 });
    this.xSpan = x.span;
    this.ySpan = y.span;

    const rules = [];
    for (const tick of x.ticks ?? ticks(x.span, width / 60)) {
      const [at] = this.point(tick, 0);
      rules.push(`M${at} 0V${height}`);
      this.caption([at, height + 17], x.label?.(tick) ?? figure(tick, 3));
    }
    for (const tick of ticks(y.span, height / 32)) {
      const [, at] = this.point(0, tick);
      rules.push(`M0 ${at}H${width}`);
      this.caption([-6, at + 4], figure(tick, 3), "end");
    }
    this.caption([width / 2, height + 36], x.title);
    this.caption([-height / 2, -35], y.title).setAttribute("transform", "rotate(-90)");
    this.marks.append(svg("path", { class: "grid", d: rules.join("") }));
    this.overlay.append(svg("rect", { class: "frame", width, height }));
  }

  /**
   * From values to pixels.
   * @param {number} x
   * @param {number} y
   */
  point(x, y) {
    const [[left, right], [bottom, top]] = [this.xSpan, this.ySpan];
    return [(this.width * (x - left)) / (right - left), (this.height * (top - y)) / (top - bottom)];
  }

  /**
   * A line through values, edged so that it shows on any colour. A missing value breaks it.
   * @param {(number[] | undefined)[]} values
   * @param {string} style
   */
  line(values, style = "") {
    /** @type {number[][][]} */
    const runs = [[]];
    for (const value of values) {
      if (value) runs[runs.length - 1].push(this.point(value[0], value[1]));
      else runs.push([]);
    }
    const d = runs.map(polyline).join("");
    this.marks.append(
      svg("path", { class: style.includes("thin") ? "halo slim" : "halo", d }),
      svg("path", { class: `line ${style}`, d }),
    );
  }
}

/** The shapes that charts and their legends share, each about the origin. */
const SHAPES = {
  line: "M-11 0h22",
  circle: "M-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
  triangle: "M0-8 7 4H-7z",
  box: "M-11-6h22v12h-22z",
  diamond: "M0-6 6 0 0 6-6 0z",
};

/**
 * @param {keyof typeof SHAPES} name
 * @param {string} style
 * @param {number[]} at
 */
export function shape(name, style, [x, y] = [0, 0]) {
  return svg("path", { class: style, d: SHAPES[name], transform: `translate(${x} ${y})` });
}

/**
 * @param {Scale | undefined} scale
 * @param {[SVGElement, string][]} entries
 */
export function legend(scale, entries) {
  const items = entries.map(([sample, label]) => {
    const box = { width: 22, height: 14, viewBox: "-11 -7 22 14", "aria-hidden": "true" };
    return html("span", {}, svg("svg", box, sample), label);
  });
  return html("div", { class: "legend" }, ...(scale ? [colourBar(scale)] : []), ...items);
}

/** @param {Scale} scale */
function colourBar({ title, low, step, colours }) {
  const width = 180 / colours.length;
  const range = `from ${low} to ${low + step * colours.length}`;
  const bar = svg("svg", { width: 192, height: 26, role: "img", "aria-label": range });
  colours.forEach((colour, i) => {
    bar.append(
      svg("rect", { x: 4 + i * width, width: width + 0.5, height: 11, fill: `rgb(${colour})` }),
    );
  });
  bar.append(svg("rect", { class: "frame", x: 4, width: 180, height: 11 }));
  for (let i = 0; i <= colours.length; i += 2) {
    bar.append(
      svg("text", { x: 4 + i * width, y: 24, "text-anchor": "middle" }, figure(low + i * step)),
    );
  }
  return html("span", {}, title, bar);
}
