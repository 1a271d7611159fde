// Reliability by hour and frequency.

/** @import { ForecastResponse, Scene, View } from "../../types.js" */
/** @import { State } from "../state.js" */
import { answer } from "../answers.js";
import { Chart, legend, shape } from "../chart.js";
import { reliabilityScale } from "../colours.js";
import { svg } from "../dom.js";
import { forecastRequest, numeric } from "../requests.js";
import { clock, minutesOf } from "../state.js";
import { bestRow } from "../summary.js";
import { figure, percent } from "../words.js";

/**
 * @param {ForecastResponse} day
 * @param {State} state
 * @returns {Scene["draw"]}
 */
function drawing({ hours, system }, state) {
  const rows = hours[0].frequencies.map((one) => one.frequency_mhz);
  const edges = [rows[0] - 0.5, ...rows.map((mhz, row) => (mhz + (rows[row + 1] ?? mhz + 2)) / 2)];
  const [nowHour, nowMhz] = [minutesOf(state.time) / 60, Number(numeric(state.frequency))];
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
      { span: [edges[0], edges[rows.length]], title: "Frequency, MHz" },
    );
    const scale = reliabilityScale();
    const cells = hours.flatMap(({ frequencies }, hour) =>
      frequencies.map(({ frequency_mhz, reliability, snr_db, bandwidth_hz }, row) => {
        const [[x, y], [right, bottom]] = [
          chart.point(hour - 0.5, edges[row + 1]),
          chart.point(hour + 0.5, edges[row]),
        ];
        const fill = `rgb(${scale.colour(100 * reliability)})`;
        const time = clock(60 * hour);
        return {
          element: svg("rect", { class: "cell", x, y, width: right - x, height: bottom - y, fill }),
          text: `${frequency_mhz} MHz at ${time} UTC\n${percent(reliability)} reliable\nSNR ${figure(snr_db)} dB in ${figure(bandwidth_hz)} Hz`,
          open: () => open({ time, frequency: String(frequency_mhz), view: "rays" }),
        };
      }),
    );
    chart.marks.append(...cells.map((cell) => cell.element));
    const nowRow = Math.max(
      0,
      edges.slice(0, -1).findLastIndex((edge) => edge <= nowMhz),
    );
    chart.inspect(cells, rows.length, (Math.floor(nowHour) || 0) * rows.length + nowRow);

    chart.line(hours.map(({ muf_mhz }, hour) => (muf_mhz ? [hour, muf_mhz] : undefined)));
    chart.line(
      hours.map(({ luf_mhz }, hour) => (luf_mhz ? [hour, luf_mhz] : undefined)),
      "dashed",
    );
    hours.forEach((one, hour) => {
      if (one.frequencies[bestRow(one)].reliability < system.required_reliability) return;
      chart.marks.append(shape("circle", "ring", chart.point(hour, one.best_frequency_mhz)));
    });
    if (Number.isFinite(nowHour + nowMhz)) {
      chart.marks.append(
        shape("diamond", "solid setting", chart.point(Math.min(nowHour, 23.4), nowMhz)),
      );
    }
    host.append(
      legend(scale, [
        [shape("line", "line"), "MUF, highest usable"],
        [shape("line", "line dashed"), "LUF, lowest usable"],
        [shape("circle", "ring"), "best"],
        [shape("diamond", "solid setting"), "your setting"],
      ]),
    );
  };
}

/** @type {View} */
export const forecast = {
  label: "24 hours",
  hint: "How often the circuit works, by hour and frequency. Choose a cell to see its rays.",
  async load(state, signal) {
    const request = forecastRequest(state);
    const day = await answer("forecast", request, signal);
    return {
      draw: drawing(day, state),
      sources: [{ name: "forecast", request, formats: ["svg", "csv", "json"] }],
      warnings: day.warnings,
    };
  },
};
