// The row of tabs that chooses the view.

import { ARROWS, button, byId } from "./dom.js";

/**
 * @param {Record<string, { label: string }>} views
 * @param {(view: string) => void} choose
 */
export function connectTabs(views, choose) {
  const tabs = Object.entries(views).map(([name, { label }]) =>
    button(label, () => choose(name), { id: `tab-${name}`, role: "tab", "aria-controls": "panel" }),
  );
  byId("tabs").append(...tabs);
  tabs.forEach((tab, index) => {
    tab.addEventListener("keydown", (event) => {
      const step = ARROWS[event.key]?.[0];
      const next =
        { Home: tabs[0], End: tabs.at(-1) }[event.key] ??
        (step && tabs.at((index + step) % tabs.length));
      if (!next) return;
      event.preventDefault();
      next.focus();
      next.click();
    });
  });
}

/** @param {string} view */
export function showTab(view) {
  for (const tab of byId("tabs").querySelectorAll("button")) {
    const chosen = tab.id === `tab-${view}`;
    tab.setAttribute("aria-selected", String(chosen));
    tab.tabIndex = chosen ? 0 : -1;
  }
  byId("panel").setAttribute("aria-labelledby", `tab-${view}`);
  for (const options of byId("panel").querySelectorAll("div")) {
    if (options.dataset.view) options.hidden = options.dataset.view !== view;
  }
}
