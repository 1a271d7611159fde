// The form: settings in and out of its fields, and errors beside them.

/** @import { State } from "./state.js" */
import { ApiError } from "./api.js";
import { BANDS, channelName } from "./bands.js";
import { button, byId, html, withCode } from "./dom.js";
import { ENDS, frequencyMhz, hasHeight, numeric } from "./requests.js";
import { clock, minutesOf, PRESETS } from "./state.js";

const TYPING_PAUSE_MS = 700;

/** What each control that stands beside a field sets it to. @type {Record<string, (value: string) => Partial<State>>} */
const SHORTCUTS = {
  "time-slider": (minutes) => ({ time: clock(Number(minutes)) }),
  "frequency-slider": (mhz) => ({ frequency: mhz }),
  "power-slider": (dbw) => ({ power: String(Number((10 ** (Number(dbw) / 10)).toPrecision(2))) }),
  band: (mhz) => (mhz ? { frequency: mhz } : {}),
};

/** The field for each request member that has another name here. @type {Record<string, string>} */
const FIELDS = {
  time: "date",
  clock: "time",
  frequency_mhz: "frequency",
  power_w: "power",
  "tx_antenna.height_m": "tx_height",
  "rx_antenna.height_m": "rx_height",
  ionosphere: "model",
  max_range_km: "radius",
  xray_w_m2: "xray",
  protons_pfu: "protons",
};

const form = /** @type {HTMLFormElement} */ (byId("planner"));
const input = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * @param {(changes: Partial<State>, dragging?: boolean) => void} change
 * @param {(preset: Partial<State>) => void} choose
 */
export function connectControls(change, choose) {
  for (const select of form.querySelectorAll("select")) {
    if (!select.dataset.options) continue;
    select.append(
      /** @type {HTMLTemplateElement} */ (byId(select.dataset.options)).content.cloneNode(true),
    );
  }
  const presets = Object.entries(PRESETS);
  byId("presets").append(...presets.map(([name, preset]) => button(name, () => choose(preset))));
  for (const [service, bands] of Object.entries(BANDS)) {
    const options = bands.map(([metres, mhz]) =>
      html("option", { value: mhz, title: channelName(mhz) }, `${metres} m`),
    );
    byId("band").append(html("optgroup", { label: `${service} bands` }, ...options));
  }

  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let typing;
  const read = (/** @type {Event} */ event) => {
    const field = /** @type {HTMLInputElement} */ (event.target);
    const unfinished = event.type === "input";
    if (field.type === "file") return;
    clearTimeout(typing);
    if (Object.hasOwn(SHORTCUTS, field.id)) change(SHORTCUTS[field.id](field.value), unfinished);
    else if (!unfinished) change({ [field.name]: field.value });
    else typing = setTimeout(() => change({ [field.name]: field.value }), TYPING_PAUSE_MS);
  };
  form.addEventListener("input", read);
  form.addEventListener("change", read);
  form.addEventListener("submit", (event) => event.preventDefault());
}

/** @param {State} state */
export function showSettings(state) {
  for (const [name, value] of Object.entries(state)) {
    const field = /** @type {HTMLInputElement | RadioNodeList | null} */ (
      form.elements.namedItem(name)
    );
    if (field && field.value !== value) field.value = value;
  }
  input("time-slider").value = String(minutesOf(state.time));
  input("time-slider").ariaValueText = `${state.time} UTC`;
  input("frequency-slider").value = String(frequencyMhz(state));
  input("frequency-slider").ariaValueText = `${frequencyMhz(state)} MHz`;
  input("band").value = String(frequencyMhz(state));
  input("band").value ||= "";
  input("power-slider").value = String(10 * Math.log10(Number(numeric(state.power))));
  input("power-slider").ariaValueText = `${state.power} W`;
  for (const end of ENDS) {
    const type = state[`${end}_antenna`];
    input(`${end}_height`).disabled = !hasHeight(type);
    byId(`${end}-file`).hidden = type !== "file";
    byId(`${end}-name`).textContent = state[`${end}_file`] ? state[`${end}_name`] : "";
  }
  if (state.model !== "auto" || state.smoothing) byId("advanced").setAttribute("open", "");
  for (const chip of byId("presets").children) {
    const settings = Object.entries(PRESETS[chip.textContent ?? ""]);
    const chosen = settings.every(
      ([name, value]) => state[/** @type {keyof State} */ (name)] === value,
    );
    chip.ariaPressed = String(chosen);
  }
}

/** @param {Error} error */
function fieldAtFault(error) {
  const path = (error instanceof ApiError && error.field) || "";
  const member = path.split(/[.[]/)[0];
  const field = form.elements.namedItem(FIELDS[path] ?? FIELDS[member] ?? member);
  return field instanceof HTMLInputElement ||
    field instanceof HTMLSelectElement ||
    field instanceof HTMLTextAreaElement
    ? field
    : undefined;
}

/** @type {Error[]} */
let shown = [];

/**
 * Puts each error beside its field, and also above the view, since the field may be off screen.
 * @param {Error[]} errors
 * @param {() => void} retry
 */
export function showErrors(errors, retry) {
  const distinct = [
    ...new Map(errors.map((error) => [fieldAtFault(error) ?? error.message, error])).values(),
  ];
  const same = (/** @type {Error} */ error, /** @type {number} */ index) => error === shown[index];
  if (distinct.length === shown.length && distinct.every(same)) return;
  shown = distinct;

  for (const note of form.querySelectorAll(".error")) note.remove();
  for (const field of form.querySelectorAll("[aria-invalid]")) {
    field.removeAttribute("aria-invalid");
    field.removeAttribute("aria-describedby");
  }
  const banners = distinct.map((error) => {
    const field = fieldAtFault(error);
    if (!field)
      return html(
        "p",
        {},
        ...withCode(`${error.message} `),
        button("Try again", () => retry(), { class: "link" }),
      );
    const [name, id] = [field.labels?.[0]?.textContent ?? field.name, `${field.id}-error`];
    const note = html("p", { id, class: "error" }, ...withCode(`${name}: ${error.message}`));
    (field.closest(".slider, .row, .options, fieldset") ?? form).append(note);
    field.setAttribute("aria-invalid", "true");
    field.setAttribute("aria-describedby", id);
    field.closest("details")?.setAttribute("open", "");
    return html(
      "p",
      {},
      button(name, () => field.focus(), { class: "link" }),
      ...withCode(`: ${error.message}`),
    );
  });
  byId("problems").replaceChildren(...banners);
}
