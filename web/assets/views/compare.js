// One circuit through two models or two smoothers.

/** @import { View } from "../../types.js" */
/** @import { Fan } from "./fan.js" */
import { ApiError } from "../api.js";
import { html } from "../dom.js";
import { counted, figure, percent } from "../words.js";
import { loadFan } from "./fan.js";
import { densityScale, drawSide, rayLegend } from "./ray-charts.js";

const NAMES = ["A", "B"];

/**
 * Lays the second ionosphere's faults at the fields that chose it.
 * @param {unknown} error
 * @returns {never}
 */
function blameSecond(error) {
  if (!(error instanceof ApiError)) throw error;
  const field = { ionosphere: "model_b", smoothing: "smoothing_b" }[
    error.field?.split(".")[0] ?? ""
  ];
  throw field ? new ApiError(error.message, error.status, field) : error;
}

/**
 * @param {Fan} fan
 * @param {number} index
 */
function heading({ trace, link }, index) {
  const { model, fit } = trace.environment;
  const { paths, reliability } = link.frequencies[0];
  const muf = link.muf_mhz ? `MUF ${figure(link.muf_mhz, 1)} MHz` : "No MUF";
  return html(
    "div",
    {},
    html("h2", {}, `${NAMES[index]}: ${model} model, ${fit?.method} fit`),
    html(
      "p",
      { class: "hint" },
      `${muf}, ${counted(paths.length, "path")}, ${percent(reliability)} reliable`,
    ),
  );
}

/** @type {View} */
export const compare = {
  label: "Compare",
  hint: "A has the model and smoothing set under Advanced. B has those chosen here.",
  async load(state, signal) {
    const second = { ...state, model: state.model_b, smoothing: state.smoothing_b };
    // In turn, so that a fault in the shared settings is not laid on the second ionosphere.
    const fans = [await loadFan(state, signal), await loadFan(second, signal).catch(blameSecond)];
    return {
      draw(host) {
        const scale = densityScale(fans);
        const halves = fans.map(heading);
        host.append(html("div", { class: "pair" }, ...halves), rayLegend(scale));
        fans.forEach((fan, index) => drawSide(halves[index], fan, scale));
      },
      sources: fans.map(({ request }, index) => ({
        name: "trace",
        request,
        label: NAMES[index],
        formats: ["svg", "csv", "json"],
      })),
      warnings: fans.flatMap((fan) => fan.warnings),
    };
  },
};
