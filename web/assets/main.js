// The dashboard: one state, and four lanes of requests that keep the page in step with it.

/** @import { Scene, View } from "../types.js" */
/** @import { Task } from "./lane.js" */
/** @import { State } from "./state.js" */
import { advise } from "./advice.js";
import { answer } from "./answers.js";
import { dark } from "./colours.js";
import { showConditions } from "./conditions.js";
import { connectControls, showErrors, showSettings } from "./controls.js";
import { loadDay } from "./day.js";
import { byId, html, withCode } from "./dom.js";
import { exportButtons } from "./exports.js";
import { connectFiles } from "./files.js";
import { Lane } from "./lane.js";
import { presentTime } from "./present.js";
import { frequencyMhz, linkRequest, skyRequest } from "./requests.js";
import { servedBand } from "./served.js";
import { coastlines } from "./sphere.js";
import { EVERYDAY, readAddress, writeAddress } from "./state.js";
import { presentFrequency } from "./summary.js";
import { connectTabs, showTab } from "./tabs.js";
import { antennas } from "./views/antennas.js";
import { compare } from "./views/compare.js";
import { coverage } from "./views/coverage.js";
import { forecast } from "./views/forecast.js";
import { ionogram } from "./views/ionogram.js";
import { ground, rays } from "./views/rays.js";
import { sites } from "./views/sites.js";
import { figure } from "./words.js";
import { WorldMap } from "./world-map.js";

/** @type {Record<string, View>} */
const VIEWS = { forecast, rays, ground, ionogram, coverage, sites, antennas, compare };

/** The top of the 6 m band. A file for a higher frequency is a mistake, and is left to be refused. */
const HIGHEST_RETUNE_MHZ = 54;

/** A window that has collapsed has no room for a chart. It is drawn when the window grows again. */
const LEAST_WIDTH_PX = 120;

/** Each lane is named for the element that it fills. @type {Record<string, (state: State) => Task>} */
const TASKS = { map: mapTask, view: viewTask, now: nowTask, lead: leadTask };

const lanes = new Map(Object.keys(TASKS).map((id) => [id, new Lane(showStatus)]));
const map = new WorldMap(byId("map"), (end, place, dragging) => {
  change({ [end ?? (state.pick === "tx" ? "tx" : "rx")]: place }, dragging);
});

let state = readAddress();
/** @type {Scene | undefined} */
let scene;
let drawnWidth = 0;
let refitMap = true;

/**
 * @param {Partial<State>} changes
 * @param {boolean} dragging Whether more changes are on their way.
 */
function change(changes, dragging = false) {
  const before = state;
  state = { ...state, ...changes };
  if (!Object.hasOwn(VIEWS, state.view)) state.view = "rays";
  if (state.view !== before.view) {
    scene = undefined;
    for (const id of ["view", "exports"]) byId(id).replaceChildren();
  }
  // Browsers limit how often the address may change.
  if (!dragging) writeAddress(state);
  if (JSON.stringify(state) !== JSON.stringify(before)) update(dragging);
  else if (!dragging) lanes.forEach((lane) => lane.hurry());
}

/** @param {Partial<State>} circuit */
function changeCircuit(circuit) {
  refitMap = true;
  change(circuit);
  update();
}

/**
 * Opens a preset or a link. The everyday circuit is for the present, if the server has its drivers.
 * @param {Partial<State>} circuit
 * @param {boolean} isEveryday
 */
async function openCircuit(circuit, isEveryday) {
  changeCircuit(circuit);
  if (!isEveryday) return;
  const opened = state;
  const { hasDrivers, settings } = await presentTime();
  // Whatever has been set in the meantime stands.
  if (hasDrivers && state === opened) change(settings);
}

/**
 * Uses a file. If it is an antenna for another band, the frequency moves there.
 * @param {Partial<State>} changes
 */
async function takeFile(changes) {
  const next = { ...state, ...changes };
  // The lanes report a file that is refused.
  const band = await servedBand(next, new AbortController().signal).catch(() => undefined);
  const retune =
    band?.holds(band.middleMhz) &&
    band.middleMhz <= HIGHEST_RETUNE_MHZ &&
    !band.holds(frequencyMhz(next));
  change(retune ? { ...changes, frequency: String(band?.middleMhz) } : changes);
}

function update(dragging = false) {
  showSettings(state);
  showTab(state.view);
  byId("hint").textContent = VIEWS[state.view].hint;
  for (const [id, lane] of lanes) lane.run(TASKS[id](state), dragging);
}

/** @type {(state: State) => Task} */
function mapTask(state) {
  return async (signal) => {
    const [result, rings] = await Promise.all([
      answer("sky", skyRequest(state), signal),
      coastlines(),
    ]);
    const show = () => {
      map.show(result, rings, refitMap);
      refitMap = false;
      showConditions(state, result.conditions);
      const { distance_km, bearing_deg } = result.path;
      byId("distance").textContent =
        `${figure(distance_km ?? 0)} km, bearing ${figure(bearing_deg)}°`;
    };
    return { show, warnings: result.warnings };
  };
}

/** @type {(state: State) => Task} */
function viewTask(state) {
  return async (signal) => {
    const loaded = await VIEWS[state.view].load(state, signal);
    const show = () => {
      scene = loaded;
      draw();
    };
    return { show, warnings: loaded.warnings };
  };
}

/** @type {(state: State) => Task} */
function nowTask(state) {
  return async (signal) => {
    const link = await answer("link", linkRequest(state), signal);
    // The sentence gives the MUF itself, and the advice names a frequency that works.
    const warnings = link.warnings.filter(({ code }) => code !== "above_muf");
    return { show: () => setText("now", presentFrequency(link)), warnings };
  };
}

/** @type {(state: State) => Task} */
function leadTask(state) {
  return async (signal) => {
    const day = await loadDay(state, signal);
    const { lead, next } = await advise(day, state, signal);
    const show = () => {
      setText("verdict", lead);
      setText("outlook", next);
    };
    return { show, warnings: day.warnings };
  };
}

/**
 * Leaves unchanged text alone, which a screen reader would otherwise say again.
 * @param {string} id
 * @param {string} text
 */
function setText(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

function draw() {
  const host = byId("view");
  if (!scene) return;
  drawnWidth = host.clientWidth;
  if (drawnWidth < LEAST_WIDTH_PX) return;
  // The page must not shrink, and so scroll, while the view is empty.
  host.style.minHeight = `${host.offsetHeight}px`;
  host.replaceChildren();
  scene.draw(host, (changes) => {
    change(changes);
    byId(`tab-${state.view}`).focus();
  });
  host.style.minHeight = "";
  byId("exports").replaceChildren(...exportButtons(scene.sources));
}

function showStatus() {
  const all = [...lanes.values()];
  for (const [id, lane] of lanes) {
    byId(id).setAttribute("aria-busy", String(lane.busy));
    byId(id).classList.toggle("failed", lane.error !== undefined);
  }
  if (lanes.get("lead")?.error) {
    setText("verdict", "There is no forecast for these settings.");
    setText("outlook", "");
  }
  if (lanes.get("now")?.error) setText("now", "");
  setText("busy", all.some((lane) => lane.busy) ? "Working…" : "");
  showErrors(
    all.flatMap((lane) => (lane.busy ? [] : (lane.error ?? []))),
    update,
  );
  // A lane repeats a warning of another with its own hours in it, so each code comes from one lane.
  const warnings = new Set(
    all.flatMap((lane) =>
      lane.warnings
        .filter(
          ({ code }) => lane === all.find((one) => one.warnings.some((its) => its.code === code)),
        )
        .map(({ message }) => message),
    ),
  );
  const items = [...warnings].map((message) =>
    html("li", {}, html("b", {}, "Note: "), ...withCode(message)),
  );
  byId("warnings").replaceChildren(...items);
}

const openAddress = () => openCircuit(readAddress(), location.hash.length <= 1);

connectControls(change, (preset) => openCircuit(preset, preset === EVERYDAY));
connectFiles(takeFile);
connectTabs(VIEWS, (view) => change({ view }));
byId("set-now").addEventListener("click", async () => change((await presentTime()).settings));
addEventListener("hashchange", openAddress);
addEventListener("resize", () => byId("view").clientWidth === drawnWidth || draw());
dark.addEventListener("change", draw);
void openAddress();
