// The two views of one fan: over the density section, and from above.

/** @import { View } from "../../types.js" */
/** @import { Fan } from "./fan.js" */
import { table } from "../dom.js";
import { fixed } from "../words.js";
import { loadFan } from "./fan.js";
import { densityScale, drawGround, drawSide, rayLegend } from "./ray-charts.js";

/** @param {Fan} fan */
function arrivalsTable({ arrivals, link }) {
  const all = link.frequencies[0].paths.length;
  const first = all > arrivals.length ? `Strongest ${arrivals.length} of ${all}` : "Path";
  const titles = [first, "Launch,\u00a0°", "Delay, ms", "Absorbed, dB", "Field, dBµV/m"];
  const rows = arrivals.map(({ path }) => [
    `${path.name},\u00a0${path.mode}`,
    fixed(path.elevation_deg),
    fixed(path.delay_ms, 2),
    fixed(path.absorption_db),
    fixed(path.field_strength_dbuvm),
  ]);
  return table("Rays that reach the receiver", titles, rows);
}

/**
 * @param {(host: HTMLElement, fan: Fan) => void} drawChart
 * @returns {View["load"]}
 */
function showing(drawChart) {
  return async (state, signal) => {
    const fan = await loadFan(state, signal);
    return {
      draw(host) {
        drawChart(host, fan);
        if (fan.arrivals.length > 0) host.append(arrivalsTable(fan));
      },
      sources: [
        { name: "trace", request: fan.request, formats: ["svg", "csv", "geojson", "json"] },
      ],
      warnings: fan.warnings,
    };
  };
}

/** @type {View} */
export const rays = {
  label: "Rays",
  hint: "Rays from the side, over the ionosphere. Point at one, or use the arrow keys, for its figures.",
  load: showing((host, fan) => {
    const scale = densityScale([fan]);
    drawSide(host, fan, scale);
    host.append(rayLegend(scale));
  }),
};

/** @type {View} */
export const ground = {
  label: "Ground view",
  hint: "The same rays from above. Tilts and the magnetic field push them off the great circle.",
  load: showing((host, fan) => {
    drawGround(host, fan);
    host.append(rayLegend());
  }),
};
