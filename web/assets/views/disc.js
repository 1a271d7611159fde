// A round map about the transmitter, on which ranges and bearings are true.

/** @import { Coordinates } from "../../types.js" */
import { Plot, shape, ticks } from "../chart.js";
import { polyline, svg } from "../dom.js";
import { azimuthal, destination, RADIANS } from "../sphere.js";
import { figure } from "../words.js";

/** Room for the points of the compass, and under the map for the ruler. */
const [MARGIN_PX, RULER_PX] = [16, 36];
const DIGIT_PX = 7;
/** Next to the antipode, neighbouring points of a coast lie far apart on the rim. */
const LONGEST_STEP_KM = 2000;

export class Disc extends Plot {
  /**
   * @param {HTMLElement} host
   * @param {string} label
   * @param {Coordinates} centre
   * @param {number} reachKm
   */
  constructor(host, label, centre, reachKm) {
    const tallest = Math.max(640, innerHeight - 200);
    const radius = Math.floor(Math.min(host.clientWidth - 2 * MARGIN_PX, tallest) / 2);
    const [left, size] = [Math.floor(host.clientWidth / 2) - radius, 2 * radius];
    const below = MARGIN_PX + RULER_PX;
    super(host, label, { left, top: MARGIN_PX + 2, width: size, height: size, below });
    this.centre = centre;
    this.reachKm = reachKm;
    this.radius = radius;
    this.kmPerPx = reachKm / radius;
  }

  /**
   * From a place to pixels.
   * @param {Coordinates} place
   */
  point(place) {
    const [east, north] = azimuthal(this.centre, place);
    return [this.radius + east / this.kmPerPx, this.radius - north / this.kmPerPx];
  }

  /** @param {number[]} point */
  holds([x, y]) {
    return Math.hypot(x - this.radius, y - this.radius) <= this.radius;
  }

  /**
   * From pixels to a place, if they are on the map.
   * @param {number} x
   * @param {number} y
   */
  place(x, y) {
    const [east, north] = [x - this.radius, this.radius - y];
    const rangeKm = Math.hypot(east, north) * this.kmPerPx;
    if (rangeKm > this.reachKm) return undefined;
    return destination(this.centre, Math.atan2(east, north) / RADIANS, rangeKm);
  }

  /**
   * The coasts, the range rings and the transmitter. All lettering is outside the rim.
   * @param {number[][][]} coastlines
   */
  drawBase(coastlines) {
    const { radius, kmPerPx } = this;
    const stroke = (/** @type {number[][]} */ coast) =>
      coast.map(([x, y], i) => {
        const [lastX, lastY] = coast[i - 1] ?? [Infinity, Infinity];
        const isJoined = Math.hypot(x - lastX, y - lastY) * kmPerPx < LONGEST_STEP_KM;
        return `${isJoined ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`;
      });
    const d = coastlines
      .map((ring) => ring.map(([lon, lat]) => this.point({ lon, lat })))
      .filter((coast) => coast.some((point) => this.holds(point)))
      .flatMap(stroke)
      .join("");
    const rim = { cx: radius, cy: radius, r: radius };
    this.marks.append(
      svg("clipPath", { id: "disc" }, svg("circle", rim)),
      svg(
        "g",
        { "clip-path": "url(#disc)" },
        svg("path", { class: "halo slim", d }),
        svg("path", { class: "coast", d }),
      ),
    );
    this.overlay.append(
      svg("circle", { class: "frame", ...rim }),
      shape("diamond", "solid setting", [radius, radius]),
    );
    this.note([radius, -5], "N");
    this.note([2 * radius + 9, radius + 4], "E");
    this.note([radius, 2 * radius + 14], "S");
    this.note([-9, radius + 4], "W");
    this.#drawRanges();
  }

  #drawRanges() {
    const { radius } = this;
    const y = 2 * radius + MARGIN_PX + 8;
    const ruler = [
      polyline([
        [radius, y],
        [2 * radius, y],
      ]),
    ];
    for (const km of ticks([0, this.reachKm], Math.min(5, radius / 52))) {
      const r = km / this.kmPerPx;
      ruler.push(`M${radius + r} ${y}v5`);
      this.overlay.append(svg("circle", { class: "range dotted", cx: radius, cy: radius, r }));
      const text = figure(km);
      const lastX = 2 * radius + MARGIN_PX - (DIGIT_PX * text.length) / 2;
      this.caption([Math.min(radius + r, lastX), y + 18], text);
    }
    this.overlay.append(svg("path", { class: "frame", d: ruler.join("") }));
    this.caption([radius - 16, y + 18], "Range rings, km", "end");
  }
}
