// A fan of rays drawn from the side and from above.

/** @import { Path, Section, TracedRay } from "../../types.js" */
/** @import { Fan } from "./fan.js" */
import { Chart, legend, shape } from "../chart.js";
import { Scale } from "../colours.js";
import { polyline, svg } from "../dom.js";
import { compass, counted, figure, fixed } from "../words.js";

/** The plasma frequency of one electron in a cubic centimetre. */
const PLASMA_MHZ = 0.008979;

/** @param {number} log10NeCm3 */
function plasmaMhz(log10NeCm3) {
  return PLASMA_MHZ * 10 ** (log10NeCm3 / 2);
}

/**
 * Bands of 1 MHz. The top stays put through most of a day, so that colours can be compared.
 * @param {Fan[]} fans
 */
export function densityScale(fans) {
  const peakMhz = plasmaMhz(
    Math.max(
      ...fans.flatMap((fan) => fan.section.log10_ne_cm3.map((column) => Math.max(...column))),
    ),
  );
  const topMhz = Math.max(10, 4 * Math.ceil((peakMhz - 2) / 4) + 2);
  return new Scale("density", "Plasma frequency, MHz", 0, topMhz, topMhz);
}

/**
 * @param {Chart} chart
 * @param {Section} section On even steps.
 * @param {Scale} scale
 */
function paintDensity(chart, section, scale) {
  const columns = section.log10_ne_cm3.map((column) => column.map(plasmaMhz));
  const [left, bottom] = chart.point(section.range_km[0], section.height_km[0]);
  const [right, top] = chart.point(section.range_km[1], section.height_km[1]);
  chart.paint((x, y) => {
    if (y > bottom) return undefined;
    const i = Math.max(0, Math.min((x - left) / (right - left), columns.length - 1.001));
    const k = Math.max(0, Math.min((y - bottom) / (top - bottom), columns[0].length - 1.001));
    const [near, far, row] = [columns[Math.floor(i)], columns[Math.floor(i) + 1], Math.floor(k)];
    const below = near[row] + (far[row] - near[row]) * (i % 1);
    const above = near[row + 1] + (far[row + 1] - near[row + 1]) * (i % 1);
    return scale.colour(below + (above - below) * (k % 1));
  });
}

/**
 * A ray's points in pixels, up to where it leaves the side view.
 * @param {Chart} chart
 * @param {Fan} fan
 * @param {TracedRay} ray
 * @param {"height_km" | "across_km"} upward
 */
function track(chart, fan, ray, upward) {
  const { points, outBy } = visible(fan, ray, upward);
  return { pixels: points.map(([along, up]) => chart.point(along, up)), outBy };
}

/**
 * @param {Fan} fan
 * @param {TracedRay} ray
 * @param {"height_km" | "across_km"} upward
 */
function visible({ section, reachKm }, { points: all }, upward) {
  const topKm = section.height_km[section.height_km.length - 1];
  const points = [];
  for (let i = 0; all && i < all.along_km.length; i++) {
    const part = (/** @type {number[]} */ values, /** @type {number} */ limit) =>
      values[i] > limit ? (limit - values[i - 1]) / (values[i] - values[i - 1]) : 1;
    const [toTop, toSide] = [part(all.height_km, topKm), part(all.along_km, reachKm)];
    const beyond = 1 - Math.min(toTop, toSide);
    points.push(
      [all.along_km, all[upward]].map(
        (values) => values[i] - beyond * (values[i] - (values[i - 1] ?? 0)),
      ),
    );
    if (beyond > 0) return { points, outBy: toTop < toSide ? "top" : "side" };
  }
  return { points, outBy: undefined };
}

/**
 * @param {TracedRay} ray
 * @param {Path} [path] If it reaches the receiver.
 */
function describe(ray, path) {
  const last = ray.hops.at(-1);
  const launch = `${ray.mode} ray launched at ${figure(ray.elevation_deg, 1)}°`;
  const lines = [path ? `${path.name}, ${launch}` : launch];
  if (path) lines.push(`Reaches the receiver with ${figure(path.field_strength_dbuvm)} dBµV/m`);
  else if (last)
    lines.push(
      `Lands at ${figure(last.ground_range_km)} km after ${counted(ray.hops.length, "hop")}`,
    );
  if (last) {
    const apogeeKm = Math.max(...ray.hops.map((hop) => hop.apogee_km));
    lines.push(`Apogee ${figure(apogeeKm)} km, group path ${figure(last.group_path_km)} km`);
    lines.push(`Absorption ${fixed(last.absorption_db)} dB`);
  }
  if (ray.outcome === "escaped")
    lines.push(`${last ? "Then passes" : "Passes"} through the ionosphere`);
  else if (ray.outcome !== "landed") lines.push(`Stopped: ${ray.outcome.replaceAll("_", " ")}`);
  return lines.join("\n");
}

/**
 * @param {Chart} chart
 * @param {Fan} fan
 * @param {"height_km" | "across_km"} upward
 */
function drawRays(chart, fan, upward) {
  const others = fan.trace.rays.map((ray) => ({ ray, path: undefined }));
  // The strongest is drawn last, over the rest.
  const marks = [...others, ...fan.arrivals.toReversed()].map(({ ray, path }) => {
    const { pixels, outBy } = track(chart, fan, ray, upward);
    const d = polyline(pixels);
    const style = `ray${path ? " hit" : ""}${ray.mode === "X" ? " dashed" : ""}`;
    const element = svg(
      "g",
      {},
      svg("path", { class: "grip", d }),
      svg("path", { class: style, d }),
    );
    chart.marks.append(element);
    if (ray.outcome === "escaped" && outBy !== "side")
      chart.overlay.append(shape("circle", "ring", pixels.at(-1)));
    return { element, text: describe(ray, path) };
  });
  chart.inspect(marks, 1, fan.arrivals.length > 0 ? marks.length - 1 : 0);
  chart.overlay.append(shape("triangle", "solid", chart.point(fan.distanceKm, 0)));
}

/** @param {Fan} fan */
function rangeAxis({ distanceKm, reachKm }) {
  // Rays that go straight up would otherwise be lost in the frame.
  return { span: [distanceKm < 50 ? -20 : 0, reachKm], title: "Distance along the path, km" };
}

/**
 * @param {HTMLElement} host
 * @param {Fan} fan
 * @param {Scale} scale
 */
export function drawSide(host, fan, scale) {
  const heights = { span: [0, Math.max(...fan.section.height_km)], title: "Height, km" };
  const chart = new Chart(host, "Rays from the side", rangeAxis(fan), heights);
  paintDensity(chart, fan.section, scale);
  drawRays(chart, fan, "height_km");
}

/**
 * @param {HTMLElement} host
 * @param {Fan} fan
 */
export function drawGround(host, fan) {
  const rays = [...fan.trace.rays, ...fan.arrivals.map(({ ray }) => ray)];
  const offsets = rays.flatMap((ray) =>
    visible(fan, ray, "across_km").points.map(([, km]) => Math.abs(km)),
  );
  const widestKm = 1.15 * Math.max(1, ...offsets);
  const across = { span: [-widestKm, widestKm], title: "Left of the path, km" };
  const chart = new Chart(host, "Rays from above", rangeAxis(fan), across);
  drawRays(chart, fan, "across_km");
  for (const { points } of rays) {
    points?.height_km.forEach((heightKm, i) => {
      if (i === 0 || heightKm > 0.01) return;
      chart.marks.append(
        shape("circle", "solid", chart.point(points.along_km[i], points.across_km[i])),
      );
    });
  }
  const bearingDeg = fan.trace.path.bearing_deg;
  chart.note([8, 18], `↑ ${compass(bearingDeg - 90)}`, "start");
  chart.note([8, chart.height - 10], `↓ ${compass(bearingDeg + 90)}`, "start");
}

/** @param {Scale} [scale] The side view's; the ground view marks landings instead. */
export function rayLegend(scale) {
  /** @type {[SVGElement, string][]} */
  const landing = scale ? [] : [[shape("circle", "solid"), "landing"]];
  return legend(scale, [
    [shape("line", "ray hit"), "arrives, ordinary wave (O)"],
    [shape("line", "ray hit dashed"), "extraordinary (X)"],
    [shape("line", "ray"), "other rays"],
    [shape("circle", "ring"), "escapes"],
    ...landing,
    [shape("triangle", "solid"), "receiver"],
  ]);
}
