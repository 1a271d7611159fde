// The patterns of the two antennas, from the side and from above.

/** @import { AntennaResponse, View } from "../../types.js" */
import { answer } from "../answers.js";
import { legend, Plot, shape } from "../chart.js";
import { byId, html, polyline, svg } from "../dom.js";
import { ENDS, linkRequest } from "../requests.js";
import { loadPattern } from "../served.js";
import { RADIANS } from "../sphere.js";
import { figure } from "../words.js";

/** The gain from the centre of a diagram to its rim, and from one ring to the next. */
const [DEPTH_DB, RING_DB] = [30, 10];
const MARGIN_PX = 30;
/** The strongest rays carry nearly all of the signal. */
const MOST_RAYS = 4;
const ROLES = { tx: "Transmitting", rx: "Receiving" };

/** A polar diagram of gain. Angles run anticlockwise from the right, where the other end is. */
class Polar extends Plot {
  /**
   * @param {HTMLElement} host
   * @param {string} label
   * @param {number} rimDbi
   * @param {180 | 360} spanDeg
   */
  constructor(host, label, rimDbi, spanDeg) {
    const radius = Math.floor(
      Math.min(host.clientWidth / 2 - MARGIN_PX, spanDeg > 180 ? 130 : 200),
    );
    const [left, height] = [Math.floor(host.clientWidth / 2) - radius, (radius * spanDeg) / 180];
    super(host, label, { left, top: 28, width: 2 * radius, height, below: 24 });
    this.radius = radius;
    this.rimDbi = rimDbi;

    const angles = Array.from({ length: spanDeg / 3 + 1 }, (_, step) => 3 * step);
    const rules = angles.filter((deg) => deg % 30 === 0).map((deg) => this.spoke(deg));
    for (let dbi = rimDbi; dbi > rimDbi - DEPTH_DB; dbi -= RING_DB) {
      rules.push(polyline(angles.map((deg) => this.point(deg, dbi))));
      if (spanDeg === 180) this.caption([this.point(0, dbi)[0], radius + 16], figure(dbi));
    }
    this.overlay.append(svg("path", { class: "frame dotted", d: rules.join("") }));
  }

  /**
   * @param {number} angleDeg
   * @param {number} gainDbi
   */
  point(angleDeg, gainDbi) {
    const out = this.radius * Math.max(0, 1 + (gainDbi - this.rimDbi) / DEPTH_DB);
    const angle = angleDeg * RADIANS;
    return [this.radius + out * Math.cos(angle), this.radius - out * Math.sin(angle)];
  }

  /** @param {number} angleDeg */
  spoke(angleDeg) {
    return polyline([this.point(angleDeg, -Infinity), this.point(angleDeg, this.rimDbi)]);
  }

  /**
   * Writes an angle outside the rim.
   * @param {number} angleDeg
   * @param {number} shownDeg
   */
  graduate(angleDeg, shownDeg) {
    const [x, y] = this.point(angleDeg, this.rimDbi + (15 * DEPTH_DB) / this.radius);
    this.caption([x, y + 4], `${shownDeg}°`);
  }

  /** @param {number[][]} gains Angles, each with its gain. */
  lobe(gains) {
    const d = `${polyline(gains.map(([deg, dbi]) => this.point(deg, dbi)))}z`;
    this.overlay.append(svg("path", { class: "lobe", d }));
  }
}

/**
 * @param {HTMLElement} host
 * @param {AntennaResponse} pattern
 * @param {number} rimDbi
 * @param {{ name: string, elevationDeg: number }[]} rays
 */
function drawSide(host, { azimuth_deg, elevation_deg, gain_dbi }, rimDbi, rays) {
  const polar = new Polar(host, "Gain by elevation, along the path", rimDbi, 180);
  const [ahead, behind] = [0, 180].map((deg) => gain_dbi[azimuth_deg.indexOf(deg)]);
  polar.lobe([
    ...elevation_deg.map((deg, i) => [deg, ahead[i]]),
    ...elevation_deg.map((deg, i) => [180 - deg, behind[i]]).reverse(),
  ]);
  for (const deg of [30, 60, 90, 120, 150]) polar.graduate(deg, Math.min(deg, 180 - deg));
  polar.caption([polar.radius, polar.radius + 16], "dBi");
  const marks = rays.map(({ name, elevationDeg }) => {
    const d = polar.spoke(elevationDeg);
    const lines = ["grip", "ray used"].map((style) => svg("path", { class: style, d }));
    const gainDbi = ahead[elevation_deg.indexOf(Math.max(0, Math.round(elevationDeg)))];
    const text = `${name} at ${figure(elevationDeg)}°\nGain ${figure(gainDbi, 1)} dBi`;
    return { element: svg("g", {}, ...lines), text };
  });
  polar.overlay.append(...marks.map((mark) => mark.element));
  polar.inspect(marks);
}

/**
 * @param {HTMLElement} host
 * @param {AntennaResponse} pattern
 * @param {number} rimDbi
 */
function drawAbove(host, { azimuth_deg, elevation_deg, gain_dbi, peak }, rimDbi) {
  const label = `From above, at ${peak.elevation_deg}° elevation`;
  host.append(html("p", { class: "hint" }, label));
  const polar = new Polar(host, label, rimDbi, 360);
  const row = elevation_deg.indexOf(peak.elevation_deg);
  polar.lobe(azimuth_deg.map((deg, i) => [-deg, gain_dbi[i][row]]));
  for (const deg of [0, 90, 180, 270]) polar.graduate(-deg, deg);
}

/** @param {AntennaResponse} pattern */
function describe({ peak, frequency_mhz, serves }) {
  const band = serves
    ? ` The file serves ${figure(serves.from_mhz, 1)} to ${figure(serves.to_mhz, 1)} MHz.`
    : "";
  const offDeg = Math.min(peak.azimuth_deg, 360 - peak.azimuth_deg);
  const aside = offDeg > 0 ? ` and ${offDeg}° off the path` : "";
  return `Up to ${figure(peak.gain_dbi, 1)} dBi on ${figure(frequency_mhz, 3)} MHz, at ${peak.elevation_deg}° elevation${aside}.${band}`;
}

/** @type {View} */
export const antennas = {
  label: "Antennas",
  hint: "Each antenna's gain, with the other end to the right. Drop a VOACAP or NEC pattern file on either to use your own.",
  async load(state, signal) {
    const request = linkRequest(state);
    const [link, ...loaded] = await Promise.all([
      answer("link", request, signal),
      ...ENDS.map((end) => loadPattern(state, end, signal, request.frequency_mhz)),
    ]);
    const paths = link.frequencies[0].paths.slice(0, MOST_RAYS);
    const rimDbi = 5 * Math.ceil(Math.max(...loaded.map((one) => one.pattern.peak.gain_dbi)) / 5);
    return {
      draw(host) {
        const halves = ENDS.map((end, index) => {
          const kind = state[`${end}_antenna`];
          const options = [...byId(`${end}_antenna`).querySelectorAll("option")];
          const typeName = options.find((option) => option.value === kind)?.text ?? kind;
          return html(
            "div",
            { "data-file": end },
            html("h2", {}, `${ROLES[end]}: ${kind === "file" ? state[`${end}_name`] : typeName}`),
            html("p", { class: "hint" }, describe(loaded[index].pattern)),
          );
        });
        host.append(
          html("div", { class: "pair" }, ...halves),
          legend(undefined, [
            [shape("line", "lobe"), `gain, with rings ${RING_DB} dB apart`],
            [shape("line", "ray used"), "angles of the strongest rays"],
          ]),
        );
        ENDS.forEach((end, index) => {
          const rays = paths.map((path) => ({
            name: `${path.name}, ${path.mode} ray`,
            elevationDeg: end === "tx" ? path.elevation_deg : path.arrival_elevation_deg,
          }));
          drawSide(halves[index], loaded[index].pattern, rimDbi, rays);
          drawAbove(halves[index], loaded[index].pattern, rimDbi);
        });
      },
      sources: ENDS.map((end, index) => ({
        name: "antenna",
        request: loaded[index].request,
        label: ROLES[end].toLowerCase(),
        formats: ["json"],
      })),
      warnings: link.warnings,
    };
  },
};
