// What the ray views need from the server: a fan, the rays that arrive, and the density under them.

/** @import { Path, TracedRay } from "../../types.js" */
/** @import { State } from "../state.js" */
import { answer } from "../answers.js";
import { ApiError } from "../api.js";
import { environment, linkRequest, skyRequest, numeric } from "../requests.js";

/** Each costs a request, and more would hide one another. */
const MOST_ARRIVALS = 8;

/** @typedef {Awaited<ReturnType<typeof loadFan>>} Fan */

/**
 * Launch angles that suit the length of the path.
 * @param {number} distanceKm
 */
function launches(distanceKm) {
  if (distanceKm < 500) return { elevation_deg: { from: 40, to: 88, step: 3 }, max_hops: 1 };
  if (distanceKm < 1500) return { elevation_deg: { from: 6, to: 66, step: 3 } };
  return { elevation_deg: { from: 2, to: 40, step: distanceKm > 10_000 ? 4 : 2 } };
}

/**
 * Traces one of a link's paths again, for its points, through the very fit that it was found in.
 * @param {State} state
 * @param {string | undefined} environmentId
 * @param {Path} path
 * @param {AbortSignal} signal
 * @returns {Promise<{ path: Path, ray: TracedRay }>}
 */
async function retrace(state, environmentId, path, signal) {
  const { mode, elevation_deg, azimuth_deg, hops } = path;
  const launch = {
    frequency_mhz: numeric(state.frequency),
    mode,
    elevation_deg,
    azimuth_deg,
    max_hops: hops,
  };
  const traced = await answer("trace", { environment_id: environmentId, ...launch }, signal).catch(
    (error) => {
      // The fit has expired, or another replica holds it.
      if (!(error instanceof ApiError && error.status === 404)) throw error;
      return answer("trace", { ...environment(state), ...launch }, signal);
    },
  );
  return { path, ray: traced.rays[0] };
}

/**
 * @param {State} state
 * @param {AbortSignal} signal
 */
async function loadArrivals(state, signal) {
  const link = await answer("link", linkRequest(state), signal);
  const strongest = link.frequencies[0].paths.slice(0, MOST_ARRIVALS);
  const arrivals = await Promise.all(
    strongest.map((path) => retrace(state, link.environment.id ?? undefined, path, signal)),
  );
  return { link, arrivals };
}

/**
 * @param {State} state
 * @param {AbortSignal} signal
 */
export async function loadFan(state, signal) {
  const { path } = await answer("sky", skyRequest(state), signal);
  const distanceKm = path.distance_km ?? 0;
  const reachKm = 10 * Math.ceil(Math.max(1.08 * distanceKm, distanceKm < 500 ? 600 : 0) / 10);
  const request = {
    ...environment(state),
    frequency_mhz: numeric(state.frequency),
    ...launches(distanceKm),
  };
  const grid = {
    range_km: { from: 0, to: reachKm, step: reachKm / 100 },
    height_km: { from: 60, to: 600, step: 5 },
  };
  const [trace, density, { link, arrivals }] = await Promise.all([
    answer("trace", request, signal),
    answer("section", { ...environment(state), ...grid }, signal),
    loadArrivals(state, signal),
  ]);
  // A ray of our own fan that runs off the fit past the edge of the picture is no news.
  const stoppedInSight = trace.rays.some(
    (ray) => ray.outcome === "left_grid" && Number(ray.end?.ground_range_km) < reachKm,
  );
  const ofFan = trace.warnings.filter(({ code }) => code !== "left_grid" || stoppedInSight);
  const warnings = [...ofFan, ...density.warnings, ...link.warnings];
  return {
    request,
    trace,
    section: density.sections[0],
    link,
    arrivals,
    distanceKm,
    reachKm,
    warnings,
  };
}
