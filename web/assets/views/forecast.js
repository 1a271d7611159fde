// Reliability by hour and frequency, under the MUF and its spread.

/** @import { Hour, Scene, View } from "../../types.js" */
/** @import { Day } from "../day.js" */
/** @import { State } from "../state.js" */
import { bandName, channelName } from "../bands.js";
import { Chart, legend, shape } from "../chart.js";
import { reliabilityScale } from "../colours.js";
import { best, loadDay } from "../day.js";
import { polyline, svg } from "../dom.js";
import { frequencyMhz } from "../requests.js";
import { clock, minutesOf } from "../state.js";
import { figure, percent } from "../words.js";

/** The chart grows to show the MUF's spread up to here. Beyond it the rows would be too thin. */
const HIGHEST_MHZ = 40;
/** A row speaks for no frequency further from its own. The bands from 20 to 10 m just meet. */
const HALF_ROW_MHZ = 2;

/**
 * Hatches the range that holds the MUF on eight days in ten. A tint would change the cells' colours.
 * @param {Chart} chart
 * @param {Hour[]} hours
 */
function drawSpread(chart, hours) {
  const [lower, upper] = /** @type {const} */ (["fot_mhz", "muf_upper_decile_mhz"]).map((name) =>
    hours.map((one, hour) => (one[name] ? [hour, one[name]] : undefined)),
  );
  const strips = hours.slice(1).map((_, hour) => {
    const corners = [lower[hour], lower[hour + 1], upper[hour + 1], upper[hour]];
    if (!corners.every((corner) => corner !== undefined)) return "";
    return `${polyline(corners.map(([x, y]) => chart.point(x, y)))}z`;
  });
  const tile = {
    width: 7,
    height: 7,
    patternUnits: "userSpaceOnUse",
    patternTransform: "rotate(45)",
  };
  chart.marks.append(
    svg("pattern", { id: "hatch", ...tile }, svg("path", { class: "hatch", d: "M1 0v7" })),
    svg("path", { class: "spread", d: strips.join("") }),
  );
  chart.line(upper, "thin");
  chart.line(lower, "thin");
}

/**
 * @param {Hour} hour
 * @param {number} row
 */
function describe({ time, frequencies, muf_mhz, fot_mhz, muf_upper_decile_mhz }, row) {
  const { frequency_mhz, reliability, snr_db, bandwidth_hz } = frequencies[row];
  const lines = [
    `${channelName(frequency_mhz)} at ${time.slice(11, 16)} UTC`,
    `${percent(reliability)} reliable`,
    `SNR ${figure(snr_db)} dB in ${figure(bandwidth_hz)} Hz`,
  ];
  if (muf_mhz && fot_mhz && muf_upper_decile_mhz) {
    const range = `${figure(fot_mhz, 1)} to ${figure(muf_upper_decile_mhz, 1)}`;
    lines.push(`MUF ${figure(muf_mhz, 1)} MHz (${range})`);
  }
  return lines.join("\n");
}

/**
 * @param {Day} day
 * @param {State} state
 * @returns {Scene["draw"]}
 */
function drawing({ hours, system, soundedFrom }, state) {
  const rows = hours[0].frequencies.map((one) => one.frequency_mhz);
  const bounds = rows.map((mhz, row) => ({
    low: Math.max(mhz - HALF_ROW_MHZ, (mhz + (rows[row - 1] ?? mhz - 1.6)) / 2),
    high: Math.min(mhz + HALF_ROW_MHZ, (mhz + (rows[row + 1] ?? mhz + 2)) / 2),
  }));
  const mufsMhz = hours.flatMap((hour) =>
    [hour.fot_mhz ?? [], hour.muf_upper_decile_mhz ?? []].flat(),
  );
  const span = [
    Math.max(0, Math.min(bounds[0].low, ...mufsMhz.map((mhz) => mhz - 1))),
    Math.max(bounds[rows.length - 1].high, Math.min(HIGHEST_MHZ, Math.max(...mufsMhz) + 1)),
  ];
  const [nowHour, nowMhz] = [minutesOf(state.time) / 60, frequencyMhz(state)];
  const hasBands = rows.some(bandName);
  return (host, open) => {
    const step = host.clientWidth < 600 ? 3 : 2;
    const ticks = hours.map((_, hour) => hour).filter((hour) => hour % step === 0);
    const chart = new Chart(
      host,
      "Reliability by hour and frequency",
      {
        span: [-0.5, hours.length - 0.5],
        title: `Hour, UTC, on ${state.date}`,
        ticks,
        label: (hour) => clock(60 * hour).slice(0, 2),
      },
      { span, title: "Frequency, MHz" },
      { right: hasBands ? 42 : undefined, leastHeight: 380 },
    );
    const scale = reliabilityScale();
    const cells = hours.flatMap((one, hour) =>
      one.frequencies.map(({ frequency_mhz, reliability }, row) => {
        const [[x, y], [right, bottom]] = [
          chart.point(hour - 0.5, bounds[row].high),
          chart.point(hour + 0.5, bounds[row].low),
        ];
        const fill = `rgb(${scale.colour(100 * reliability)})`;
        const setting = { time: one.time.slice(11, 16), frequency: String(frequency_mhz) };
        return {
          element: svg("rect", { class: "cell", x, y, width: right - x, height: bottom - y, fill }),
          text: describe(one, row),
          open: () => open({ ...setting, view: "rays" }),
        };
      }),
    );
    chart.marks.append(...cells.map((cell) => cell.element));
    const nowRow = Math.max(
      0,
      bounds.findLastIndex(({ low }) => low <= nowMhz),
    );
    chart.inspect(cells, rows.length, Math.floor(nowHour) * rows.length + nowRow);
    rows.forEach((mhz, row) => {
      const [, y] = chart.point(0, (bounds[row].low + bounds[row].high) / 2);
      if (hasBands) chart.caption([chart.width + 5, y + 4], bandName(mhz) ?? "", "start");
    });

    /** @type {[SVGElement, string][]} */
    const sounded = [];
    if (soundedFrom > 0) {
      chart.line(
        span.map((mhz) => [soundedFrom - 0.5, mhz]),
        "dotted",
      );
      sounded.push([shape("line", "line dotted"), "the latest soundings apply from here on"]);
    }
    drawSpread(chart, hours);
    chart.line(hours.map(({ muf_mhz }, hour) => (muf_mhz ? [hour, muf_mhz] : undefined)));
    chart.line(
      hours.map(({ luf_mhz }, hour) => (luf_mhz ? [hour, luf_mhz] : undefined)),
      "dashed",
    );
    hours.forEach((one, hour) => {
      if (best(one).reliability < system.required_reliability) return;
      chart.marks.append(shape("circle", "ring", chart.point(hour, one.best_frequency_mhz)));
    });
    if (Number.isFinite(nowMhz)) {
      chart.marks.append(
        shape("diamond", "solid setting", chart.point(Math.min(nowHour, 23.4), nowMhz)),
      );
    }
    host.append(
      legend(scale, [
        [shape("box", "frame"), "not compared"],
        [shape("circle", "ring"), "best"],
        [shape("diamond", "solid setting"), "your setting"],
        [shape("line", "line"), "maximum usable frequency (MUF)"],
        [shape("line", "line dashed"), "lowest usable frequency (LUF)"],
        [
          shape("box", "spread edged"),
          "the MUF on 8 days in 10; the lower edge is the optimum working frequency (FOT)",
        ],
        ...sounded,
      ]),
    );
  };
}

/** @type {View} */
export const forecast = {
  label: "24 hours",
  hint: "How often the circuit works, by hour and frequency. Choose a cell to see its rays.",
  async load(state, signal) {
    const day = await loadDay(state, signal);
    return {
      draw: drawing(day, state),
      sources: day.sources,
      warnings: day.warnings,
    };
  },
};
