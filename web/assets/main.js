// The dashboard: one state, and four lanes of requests that keep the page in step with it.

/** @import { Scene, View } from "../types.js" */
/** @import { Task } from "./lane.js" */
/** @import { State } from "./state.js" */
import { answer } from "./answers.js";
import { dark } from "./colours.js";
import { connectControls, showErrors, showSettings } from "./controls.js";
import { byId, html, withCode } from "./dom.js";
import { exportButtons } from "./exports.js";
import { Lane } from "./lane.js";
import { forecastRequest, linkRequest, skyRequest } from "./requests.js";
import { coastlines } from "./sphere.js";
import { readAddress, writeAddress } from "./state.js";
import { bestFrequency, presentFrequency } from "./summary.js";
import { connectTabs, showTab } from "./tabs.js";
import { compare } from "./views/compare.js";
import { coverage } from "./views/coverage.js";
import { forecast } from "./views/forecast.js";
import { ionogram } from "./views/ionogram.js";
import { ground, rays } from "./views/rays.js";
import { figure } from "./words.js";
import { WorldMap } from "./world-map.js";

/** @type {Record<string, View>} */
const VIEWS = { rays, ground, forecast, ionogram, coverage, compare };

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
    return { show: () => setText("now", presentFrequency(link)), warnings: link.warnings };
  };
}

/** @type {(state: State) => Task} */
function leadTask(state) {
  return async (signal) => {
    const day = await answer("forecast", forecastRequest(state), signal);
    return { show: () => setText("lead", bestFrequency(day, state.time)), warnings: day.warnings };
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
  if (lanes.get("lead")?.error) setText("lead", "There is no forecast for these settings.");
  if (lanes.get("now")?.error) setText("now", "");
  setText("busy", all.some((lane) => lane.busy) ? "Working…" : "");
  showErrors(
    all.flatMap((lane) => (lane.busy ? [] : (lane.error ?? []))),
    update,
  );
  // The forecast repeats a warning of the other lanes with its own hours in it.
  const warnings = new Map(
    all
      .flatMap((lane) => lane.warnings)
      .reverse()
      .map((one) => [one.code, one.message]),
  );
  const items = [...warnings.values()].map((message) =>
    html("li", {}, html("b", {}, "Note: "), ...withCode(message)),
  );
  byId("warnings").replaceChildren(...items);
}

connectControls(change, changeCircuit);
connectTabs(VIEWS, (view) => change({ view }));
addEventListener("hashchange", () => changeCircuit(readAddress()));
addEventListener("resize", () => byId("view").clientWidth === drawnWidth || draw());
dark.addEventListener("change", draw);
changeCircuit({});
