// The coverage map, on the azimuthal equidistant projection about the transmitter.

/** @import { Coordinates, CoverageResponse, View } from "../../types.js" */
/** @import { Plot } from "../chart.js" */
import { answer } from "../answers.js";
import { legend, shape } from "../chart.js";
import { reliabilityScale, Scale } from "../colours.js";
import { ARROWS, svg } from "../dom.js";
import { linkRequest, numeric, skyRequest } from "../requests.js";
import { coastlines, wrapped } from "../sphere.js";
import { figure, percent } from "../words.js";
import { Disc } from "./disc.js";

/** @typedef {CoverageResponse["cells"][number]} Cell */

const KEY_STEP_PX = 12;

/**
 * @param {string} name
 * @param {CoverageResponse} area
 * @returns {[Scale, (cell: Cell) => number | null]}
 */
function metric(name, { system }) {
  if (name === "field") {
    return [
      new Scale("signal", "Field strength, dBµV/m", -30, 50, 8),
      (cell) => cell.field_strength_dbuvm,
    ];
  }
  if (name === "muf") return [new Scale("signal", "MUF, MHz", 0, 40, 8), (cell) => cell.muf_mhz];
  if (name === "elevation")
    return [new Scale("signal", "Take-off angle, °", 0, 60, 12), (cell) => cell.elevation_deg];
  if (name === "snr") {
    const low = 10 * Math.round(system.required_snr_db / 10) - 20;
    const title = `SNR in ${figure(system.bandwidth_hz)} Hz, dB`;
    return [new Scale("signal", title, low, low + 80, 8), (cell) => cell.snr_db];
  }
  return [reliabilityScale(), (cell) => 100 * cell.reliability];
}

/**
 * Gives the cells round a place, each with its weight there.
 * @param {CoverageResponse} area
 */
function neighbours({ cells, grid_deg }) {
  const columns = Math.round(360 / grid_deg);
  const key = (/** @type {number} */ row, /** @type {number} */ column) =>
    row * columns + ((column + columns) % columns);
  const byKey = new Map(
    cells.map((cell) => [
      key(Math.round(cell.lat / grid_deg), Math.round(cell.lon / grid_deg)),
      cell,
    ]),
  );
  return (/** @type {Coordinates} */ place) => {
    const [row, column] = [place.lat / grid_deg, wrapped(place.lon) / grid_deg];
    const found = [];
    for (let corner = 0; corner < 4; corner++) {
      const [i, j] = [Math.floor(row) + (corner >> 1), Math.floor(column) + (corner & 1)];
      const cell = byKey.get(key(i, j));
      if (cell) found.push({ cell, weight: (1 - Math.abs(row - i)) * (1 - Math.abs(column - j)) });
    }
    return found;
  };
}

/**
 * @param {Cell} cell
 * @param {CoverageResponse} area
 */
function describe(cell, { system }) {
  return [
    `${figure(cell.lat, 2)}, ${figure(cell.lon, 2)}, at ${figure(cell.distance_km)} km`,
    `${percent(cell.reliability)} reliable`,
    `SNR ${figure(cell.snr_db)} dB in ${figure(system.bandwidth_hz)} Hz`,
    `Field ${figure(cell.field_strength_dbuvm)} dBµV/m${cell.method === "estimate" ? " (an estimate)" : ""}`,
    ...(cell.muf_mhz === null ? [] : [`MUF ${figure(cell.muf_mhz, 1)} MHz`]),
    ...(cell.elevation_deg === null ? [] : [`Take-off angle ${figure(cell.elevation_deg)}°`]),
  ].join("\n");
}

/**
 * Reads out the figures under the pointer, or under a cursor that the arrow keys move.
 * @param {Plot} plot
 * @param {(x: number, y: number) => string | undefined} textAt
 */
function addProbe(plot, textAt) {
  let [x, y] = [plot.width / 2, plot.height / 2];
  const cursor = plot.overlay.appendChild(svg("circle", { class: "probe", cx: x, cy: y, r: 5 }));
  const show = () => {
    const box = plot.svg.getBoundingClientRect();
    cursor.setAttribute("cx", String(x));
    cursor.setAttribute("cy", String(y));
    plot.tell(textAt(x, y), { clientX: box.left + plot.left + x, clientY: box.top + plot.top + y });
  };
  const point = (/** @type {PointerEvent} */ event) => {
    const box = plot.svg.getBoundingClientRect();
    plot.tell(
      textAt(event.clientX - box.left - plot.left, event.clientY - box.top - plot.top),
      event,
    );
  };
  plot.svg.tabIndex = 0;
  plot.root.ariaLive = "polite";
  plot.svg.addEventListener("pointermove", point);
  plot.svg.addEventListener("pointerup", point);
  plot.svg.addEventListener(
    "pointerleave",
    (event) => event.pointerType === "touch" || plot.tell(),
  );
  plot.svg.addEventListener("focus", show);
  plot.svg.addEventListener("blur", () => plot.tell());
  plot.svg.addEventListener("keydown", (event) => {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const [toX, toY] = [x + KEY_STEP_PX * arrow[0], y - KEY_STEP_PX * arrow[1]];
    if (textAt(toX, toY)) [x, y] = [toX, toY];
    show();
  });
}

/**
 * @param {HTMLElement} host
 * @param {CoverageResponse} area
 * @param {{ metricName: string, rings: number[][][], rx?: Coordinates | null }} extras
 */
function draw(host, area, { metricName, rings, rx }) {
  const plot = new Disc(
    host,
    "Coverage map; the arrow keys move a cursor",
    area.tx,
    area.max_range_km,
  );
  const around = neighbours(area);
  const cellsAt = (/** @type {number} */ x, /** @type {number} */ y) => {
    const place = plot.place(x, y);
    return place ? around(place) : [];
  };

  const [scale, valueOf] = metric(metricName, area);
  plot.paint((x, y) => {
    let [sum, weights, missing] = [0, 0, 0];
    for (const { cell, weight } of cellsAt(x, y)) {
      const value = valueOf(cell);
      if (value === null) missing += weight;
      else [sum, weights] = [sum + weight * value, weights + weight];
    }
    return weights > missing ? scale.colour(sum / weights) : undefined;
  }, 1);

  plot.drawBase(rings);
  if (rx && plot.holds(plot.point(rx)))
    plot.overlay.append(shape("triangle", "solid", plot.point(rx)));
  addProbe(plot, (x, y) => {
    const [nearest] = cellsAt(x, y).sort((a, b) => b.weight - a.weight);
    return nearest && describe(nearest.cell, area);
  });
  host.append(
    legend(scale, [
      [shape("diamond", "solid setting"), "transmitter"],
      [shape("triangle", "solid"), "receiver"],
    ]),
  );
}

/** @type {View} */
export const coverage = {
  label: "Coverage",
  hint: "Where this frequency is heard, with the antennas turned to each place. Point at one for its figures.",
  async load(state, signal) {
    const radiusKm = Number(state.radius);
    const grid = {
      max_range_km: numeric(state.radius),
      grid_deg: radiusKm > 5000 ? 3 : radiusKm / 2500 || 2,
    };
    const request = { ...linkRequest(state), rx: undefined, path: undefined, ...grid };
    const [area, sky, rings] = await Promise.all([
      answer("coverage", request, signal),
      answer("sky", skyRequest(state), signal),
      coastlines(),
    ]);
    return {
      draw: (host) => draw(host, area, { metricName: state.metric, rings, rx: sky.path.rx }),
      sources: [{ name: "coverage", request, formats: ["svg", "csv", "geojson", "json"] }],
      warnings: area.warnings,
    };
  },
};
