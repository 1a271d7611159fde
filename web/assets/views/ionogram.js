// The oblique ionogram: the delay of every path, against frequency.

/** @import { LinkResponse, View } from "../../types.js" */
import { answer } from "../answers.js";
import { Chart, legend, shape } from "../chart.js";
import { placeLabels } from "../labels.js";
import { frequencyMhz, linkRequest } from "../requests.js";
import { servedBand } from "../served.js";
import { figure, fixed } from "../words.js";

/** Echoes this far below the strongest are drawn faintly. */
const FAINT_DB = 30;

/**
 * @param {HTMLElement} host
 * @param {LinkResponse} link
 * @param {number} settingMhz
 */
function draw(host, { frequencies, muf_mhz }, settingMhz) {
  const echoes = frequencies.flatMap(({ frequency_mhz, paths }) =>
    paths.toSorted((a, b) => a.delay_ms - b.delay_ms).map((path) => ({ frequency_mhz, ...path })),
  );
  const delays = echoes.length > 0 ? echoes.map((echo) => echo.delay_ms) : [1];
  const [soonest, latest] = [Math.min(...delays), Math.max(...delays)];
  const margin = Math.max(0.1, 0.08 * (latest - soonest));
  const chart = new Chart(
    host,
    "Ionogram",
    {
      span: [0, 1.1 * frequencies[frequencies.length - 1].frequency_mhz],
      title: "Frequency, MHz",
    },
    { span: [Math.max(0, soonest - margin), latest + margin], title: "Delay, ms" },
    { leastHeight: 380 },
  );
  const rule = (/** @type {number} */ mhz, /** @type {string} */ style) =>
    chart.line(
      chart.ySpan.map((delay) => [mhz, delay]),
      `thin ${style}`,
    );
  if (muf_mhz) rule(muf_mhz, "");
  if (settingMhz > 0) rule(settingMhz, "dotted");

  const strongest = Math.max(...echoes.map((echo) => echo.field_strength_dbuvm));
  const marks = echoes.map((echo) => {
    const faint = echo.field_strength_dbuvm < strongest - FAINT_DB;
    const style = `echo${echo.mode === "X" ? " extraordinary" : ""}${faint ? " faint" : ""}`;
    const element = shape("circle", style, chart.point(echo.frequency_mhz, echo.delay_ms));
    const text = [
      `${echo.name}, ${echo.mode} ray on ${figure(echo.frequency_mhz, 2)} MHz`,
      `Delay ${fixed(echo.delay_ms, 2)} ms, launched at ${fixed(echo.elevation_deg)}°`,
      `Field ${figure(echo.field_strength_dbuvm)} dBµV/m`,
    ];
    return { element, text: text.join("\n") };
  });
  chart.marks.append(...marks.map((mark) => mark.element));
  chart.inspect(marks);

  // Each trace is named at its highest frequency. Mixed modes are too many to name.
  const point = (/** @type {(typeof echoes)[number]} */ echo) =>
    chart.point(echo.frequency_mhz, echo.delay_ms);
  const unmixed = echoes.filter((echo) => !echo.name.includes("+"));
  const noses = [...new Map(unmixed.map((echo) => [echo.name, echo])).values()];
  const labels = noses
    .toSorted((a, b) => b.frequency_mhz - a.frequency_mhz)
    .map((echo) => ({ at: point(echo), text: echo.name }));
  placeLabels(chart, labels, echoes.map(point), 4);
  if (echoes.length === 0)
    chart.note([chart.width / 2, chart.height / 2], "No ray reaches the receiver");
  host.append(
    legend(undefined, [
      [shape("circle", "echo"), "ordinary (O) ray"],
      [shape("circle", "echo extraordinary"), "extraordinary (X) ray"],
      [shape("circle", "echo faint"), `over ${FAINT_DB} dB weaker`],
      [shape("line", "line thin"), muf_mhz ? `MUF, ${figure(muf_mhz, 1)} MHz` : "no MUF"],
      [shape("line", "line thin dotted"), "your frequency"],
    ]),
  );
}

/** @type {View} */
export const ionogram = {
  label: "Ionogram",
  hint: "The delay of each ray that arrives, across the band. 2F2 is two hops off the F2 layer.",
  async load(state, signal) {
    // The MUF is the same whatever frequency is asked about, and says how far to sweep.
    const { muf_mhz } = await answer("link", linkRequest(state), signal);
    const topMhz = 4 * Math.ceil((1.05 * (muf_mhz ?? 12)) / 4);
    const step = topMhz > 20 ? 0.5 : 0.25;
    const { fromMhz, toMhz } = await servedBand(state, signal);
    const from = Math.max(2, step * Math.ceil(fromMhz / step));
    const to = Math.max(from + step, Math.min(topMhz, step * Math.floor(toMhz / step)));
    const request = { ...linkRequest(state), frequency_mhz: { from, to, step } };
    const link = await answer("link", request, signal);
    return {
      draw: (host) => draw(host, link, frequencyMhz(state)),
      sources: [{ name: "link", request, formats: ["svg", "csv", "json"] }],
      warnings: link.warnings,
    };
  },
};
