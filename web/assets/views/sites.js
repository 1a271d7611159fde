// One station against many: the sites ranked, on a map, and hour by hour.

/** @import { Hour, NetworkResponse, Scene, Site, View } from "../../types.js" */
import { answer } from "../answers.js";
import { ApiError } from "../api.js";
import { bandName, channelName, shortName } from "../bands.js";
import { legend, Plot, shape } from "../chart.js";
import { reliabilityScale } from "../colours.js";
import { best } from "../day.js";
import { button, html, svg, table } from "../dom.js";
import { placeLabels } from "../labels.js";
import { briefRequest } from "../requests.js";
import { servedChannels } from "../served.js";
import { coastlines } from "../sphere.js";
import { clock, minutesOf } from "../state.js";
import { counted, figure, fixed, percent } from "../words.js";
import { Disc } from "./disc.js";

/** @typedef {Parameters<Scene["draw"]>[1]} Open */

/** So many sites are listed and followed through the day. The downloads have them all. */
const MOST_LISTED = 12;
const ROW_PX = 24;
/** From this reliability up, a cell is nearer the colour of the text than that of the page. */
const STRONG_COLOUR_FROM = 0.6;
/** The distance to the antipode. */
const FARTHEST_KM = 20_015;

/** A heading under which the server reads each site's modes. */
const MODE_COLUMN = /(^|[,;\t])[ "]*(?:supported[ _]?)?(?:mode\(?s?\)?|signal)[ "]*(?=[,;\t]|$)/gim;

/** @param {Site} site */
function isOpen({ reliability, system }) {
  return reliability >= system.required_reliability;
}

/**
 * What an hour's cell says: its best frequency, if that works.
 * @param {Site} site
 * @param {Hour | undefined} hour
 */
function cellLabel({ system }, hour) {
  if (!hour || best(hour).reliability < system.required_reliability) return "";
  return bandName(hour.best_frequency_mhz) ?? fixed(hour.best_frequency_mhz);
}

/**
 * The settings for the circuit to one site.
 * @param {Site} site
 * @param {number} mhz
 */
function circuitTo({ at }, mhz) {
  const rx = `${Number(at.lat.toFixed(4))}, ${Number(at.lon.toFixed(4))}`;
  return { rx, path: "short", frequency: String(mhz), view: "forecast" };
}

/**
 * @param {Site[]} sites
 * @param {Open} open
 */
function ranking(sites, open) {
  const rows = sites.slice(0, MOST_LISTED).map((site, index) => {
    const mhz = site.best_frequency_mhz;
    const name = button(site.name, () => open(circuitTo(site, mhz)), { class: "link" });
    return [
      html("span", { class: "ranked" }, html("span", {}, `${index + 1}`), name),
      shortName(mhz),
      percent(site.reliability),
      figure(site.distance_km),
      `${figure(site.bearing_deg)}°`,
    ];
  });
  const titles = ["Site", "Use", "Reliable", "km", "Bearing"];
  return table("Sites, the most reliable first", titles, rows);
}

/**
 * @param {HTMLElement} host
 * @param {NetworkResponse} network
 * @param {number[][][]} rings
 * @param {Open} open
 */
function drawMap(host, { tx, sites: all }, rings, open) {
  // Distant sites that are out of reach would crowd the rest into the middle.
  const wanted = all.filter((site, index) => index < MOST_LISTED || isOpen(site));
  const farthestKm = Math.max(100, ...wanted.map((site) => site.distance_km));
  const disc = new Disc(host, "Map of the sites", tx, Math.min(FARTHEST_KM, 1.12 * farthestKm));
  disc.drawBase(rings);
  const sites = all.filter((site) => site.distance_km <= disc.reachKm);
  const beyond = `${all.length - sites.length} more beyond the rim, none of them open.`;
  if (sites.length < all.length) host.append(html("p", { class: "hint" }, beyond));
  const scale = reliabilityScale();
  const radius = sites.length > 60 ? 3.5 : 6;
  const marks = sites.map((site) => {
    const [cx, cy] = disc.point(site.at);
    const fill = `rgb(${scale.colour(100 * site.reliability)})`;
    return {
      element: svg("circle", { class: "site", cx, cy, r: radius, fill }),
      text: `${all.indexOf(site) + 1}. ${site.name}\n${percent(site.reliability)} reliable on ${channelName(site.best_frequency_mhz)}`,
      open: () => open(circuitTo(site, site.best_frequency_mhz)),
    };
  });
  // The best are drawn last, over the rest.
  disc.overlay.append(...marks.map((mark) => mark.element).reverse());
  disc.inspect(marks);
  const points = sites.map((site) => disc.point(site.at));
  const ranks = points.slice(0, MOST_LISTED).map((at, index) => ({ at, text: `${index + 1}` }));
  placeLabels(disc, ranks, points, radius);
}

/**
 * @param {HTMLElement} host
 * @param {Site[]} sites In the order of their ranks.
 * @param {Open} open
 */
function drawHours(host, sites, open) {
  const isWide = host.clientWidth >= 600;
  const [left, characters] = isWide ? [140, 18] : [84, 10];
  const [width, height] = [host.clientWidth - left - 4, ROW_PX * sites.length];
  const box = { left, top: 4, width, height, below: 40 };
  const plot = new Plot(host, "Reliability by site and hour", box);
  const [scale, { hours }] = [reliabilityScale(), sites[0]];
  const step = width / hours.length;
  const cells = hours.flatMap(({ time: instant }, column) => {
    const [date, time] = [instant.slice(0, 10), instant.slice(11, 16)];
    if (column % (isWide ? 2 : 3) === 0)
      plot.caption([(column + 0.5) * step, height + 16], time.slice(0, 2));
    // From the bottom up, as the arrow keys go.
    const upwards = sites.map((site, row) => {
      const { frequency_mhz, reliability } = best(site.hours[column]);
      const place = { x: column * step, y: row * ROW_PX, width: step, height: ROW_PX - 2 };
      const fill = `rgb(${scale.colour(100 * reliability)})`;
      const label = cellLabel(site, site.hours[column]);
      if (isWide && label && label !== cellLabel(site, site.hours[column - 1])) {
        const text = plot.caption([place.x + step / 2, place.y + 15], label);
        text.setAttribute(
          "class",
          reliability < STRONG_COLOUR_FROM ? "in-cell" : "in-cell inverse",
        );
      }
      return {
        element: svg("rect", { class: "cell", ...place, fill }),
        text: `${site.name} at ${time} UTC\n${percent(reliability)} reliable on ${channelName(frequency_mhz)}`,
        open: () => open({ ...circuitTo(site, frequency_mhz), date, time }),
      };
    });
    return upwards.reverse();
  });
  plot.marks.append(...cells.map((cell) => cell.element));
  plot.inspect(cells, sites.length, sites.length - 1);
  sites.forEach(({ name }, row) => {
    const letters = [...name];
    const short =
      letters.length > characters ? `${letters.slice(0, characters - 1).join("")}…` : name;
    plot.caption([-6, (row + 0.6) * ROW_PX], short, "end");
  });
  const past = Number(hours[0].time.slice(14, 16));
  plot.caption([width / 2, height + 34], `Hour, UTC${past ? `, at ${past} past` : ""}`);
}

/**
 * The same sites through the next 24 hours, in the same order, each with its best channel's signal.
 * @param {object} shared
 * @param {Site[]} sites
 * @param {AbortSignal} signal
 */
async function loadHours(shared, sites, signal) {
  const listed = sites.map(({ name, at, hours, system, other_signals = [] }, index) => ({
    // The answer is ranked anew, and names may repeat.
    name: `${index + 1}. ${name}`,
    at,
    frequency_mhz: hours[0].frequencies
      .map((one) => one.frequency_mhz)
      .filter((mhz) => !other_signals.some((other) => other.frequency_mhz.includes(mhz))),
    signal: { bandwidth_hz: system.bandwidth_hz, required_snr_db: system.required_snr_db },
  }));
  const request = {
    ...shared,
    frequency_mhz: undefined,
    signal: undefined,
    sites: listed,
    hours: 24,
  };
  const day = await answer("network", request, signal);
  return { request, sites: day.sites.toSorted((a, b) => parseInt(a.name) - parseInt(b.name)) };
}

/** @type {View} */
export const sites = {
  label: "Sites",
  hint: "Which of many sites to call from the transmitter, and on what. Choose one to plan its circuit.",
  async load(state, signal) {
    if (!state.sites.trim())
      throw new ApiError("paste or drop a list; a link carries only a short one", 0, "sites");
    const { channelsMhz, warnings } = await servedChannels(state, signal);
    const shared = { ...briefRequest(state, channelsMhz), rx: undefined, path: undefined };
    // The server passes over a column that has no heading.
    const sites =
      state.site_signal === "listed" ? state.sites : state.sites.replace(MODE_COLUMN, "$1");
    const request = { ...shared, sites };
    const [network, rings] = await Promise.all([answer("network", request, signal), coastlines()]);
    const day = await loadHours(shared, network.sites.slice(0, MOST_LISTED), signal);
    const count = network.sites.length;
    const open = network.sites.filter(isOpen).length;
    // A list's own frequencies are meant to take the place of the bands.
    const caveats = network.warnings.filter(
      ({ code, message }) => !(code === "unused_field" && message.includes("`frequency_mhz`")),
    );
    return {
      draw(host, choose) {
        const listed = count > MOST_LISTED ? ` The best ${MOST_LISTED} are listed.` : "";
        const halves = [html("div", {}, ranking(network.sites, choose)), html("div")];
        host.append(
          html(
            "h2",
            {},
            `${open} of ${counted(count, "site")} open at ${clock(minutesOf(state.time))} UTC.${listed}`,
          ),
          html("div", { class: "pair" }, ...halves),
          html("h2", {}, "The next 24 hours, each on its best frequency"),
        );
        drawMap(halves[1], network, rings, choose);
        drawHours(host, day.sites, choose);
        host.append(
          legend(reliabilityScale(), [[shape("diamond", "solid setting"), "transmitter"]]),
        );
      },
      sources: [
        { name: "network", request, label: "ranking", formats: ["svg", "csv", "geojson", "json"] },
        { name: "network", request: day.request, label: "hours", formats: ["svg", "csv", "json"] },
      ],
      warnings: [...warnings, ...caveats],
    };
  },
};
