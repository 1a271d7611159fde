// Short names for the types that `npm run types` generates from openapi.yaml, and the views' own.

import type { Source } from "./assets/exports.js";
import type { State } from "./assets/state.js";
import type { components } from "./generated/openapi.js";

type Schemas = components["schemas"];

export type Coordinates = Schemas["Coordinates"];
export type Warning = Schemas["Warning"];
export type Section = Schemas["Section"];
export type TracedRay = Schemas["TracedRay"];
export type SkyResponse = Schemas["SkyResponse"];
export type LinkResponse = Schemas["LinkResponse"];
export type ForecastResponse = Schemas["ForecastResponse"];
export type CoverageResponse = Schemas["CoverageResponse"];
export type NetworkResponse = Schemas["NetworkResponse"];
export type AntennaResponse = Schemas["AntennaResponse"];
export type Site = Schemas["NetworkSite"];
export type Hour = Schemas["ForecastHour"];
export type Conditions = Schemas["Conditions"];
export type Ionosonde = Schemas["LatestSounding"];
export type Origin = Schemas["IndexOrigin"];
export type Frequency = LinkResponse["frequencies"][number];
export type Path = Frequency["paths"][number];

/** What each `POST /v1/…` gives back. */
export interface Answers {
  sky: SkyResponse;
  trace: Schemas["TraceResponse"];
  section: Schemas["SectionResponse"];
  link: LinkResponse;
  forecast: ForecastResponse;
  coverage: CoverageResponse;
  network: NetworkResponse;
  antenna: AntennaResponse;
}

/** One tab of the dashboard. */
export interface View {
  label: string;
  /** What it shows and how to use it, in a line. */
  hint: string;
  load(state: State, signal: AbortSignal): Promise<Scene>;
}

/** A view's answers, ready to be drawn at any size. */
export interface Scene {
  draw(host: HTMLElement, open: (changes: Partial<State>) => void): void;
  sources: Source[];
  warnings: Warning[];
}
