// Shows the page that the address names, and keeps it fresh while it is in sight.

import * as cluster from './cluster.js';
import {byId, showProblem} from './dom.js';
import * as indices from './indices.js';
import './requests.js';
import * as tasks from './tasks.js';

const REFRESH_MILLIS = 2000;
const THEME_KEY = 'larch.theme';
const THEMES = ['system', 'light', 'dark'];
const PAGES = new Map([['cluster', cluster], ['indices', indices], ['tasks', tasks], ['requests', {}]]);

let visit = 0;

function navigate() {
  const name = PAGES.has(location.hash.slice(1)) ? location.hash.slice(1) : 'cluster';
  for (const link of document.querySelectorAll('nav a')) {
    const isCurrent = link.hash === `#${name}`;
    link.ariaCurrent = isCurrent ? 'page' : null;
    byId(`page-${link.hash.slice(1)}`).hidden = !isCurrent;
  }
  showProblem('');
  keepFresh(PAGES.get(name), ++visit);
}

async function keepFresh(page, thisVisit) {
  while (page.refresh && visit === thisVisit) {
    const problem = document.hidden ? '' : await page.refresh().then(() => '', (failure) => failure.message);
    if (visit === thisVisit) {
      showProblem(problem);
    }
    await new Promise((resolve) => setTimeout(resolve, REFRESH_MILLIS));
  }
}

function setTheme(theme) {
  document.documentElement.dataset.theme = theme;
  byId('theme').textContent = `Theme: ${theme}`;
  localStorage.setItem(THEME_KEY, theme);
}

byId('theme').addEventListener('click', () => {
  setTheme(THEMES[(THEMES.indexOf(document.documentElement.dataset.theme) + 1) % THEMES.length]);
});
addEventListener('hashchange', navigate);
setTheme(localStorage.getItem(THEME_KEY) ?? 'system');
navigate();
