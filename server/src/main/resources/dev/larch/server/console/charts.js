// Live charts of how fast a counter rises.

import {element} from './dom.js';
import {count} from './format.js';

const WINDOW_MILLIS = 120_000;
const WIDTH = 600;
const HEIGHT = 100;

export class RateChart {
  #points = [];
  #last;

  constructor(container, title, unit) {
    Object.assign(this, {container, title, unit});
    this.#draw(0);
  }

  /** Takes each node's counter. A node that has just come, or restarted, adds nothing to this sample. */
  add(counters) {
    const now = performance.now();
    if (this.#last) {
      const rise = Object.entries(counters)
        .map(([node, total]) => Math.max(0, total - (this.#last.counters[node] ?? total)))
        .reduce((sum, part) => sum + part, 0);
      this.#points.push({time: now, rate: (1000 * rise) / (now - this.#last.time)});
    }
    this.#last = {time: now, counters};
    this.#points = this.#points.filter((point) => now - point.time <= WINDOW_MILLIS);
    this.#draw(now);
  }

  #draw(now) {
    const peak = Math.max(0, ...this.#points.map((point) => point.rate));
    const x = (point) => WIDTH * (1 - (now - point.time) / WINDOW_MILLIS);
    const y = (point) => HEIGHT - 1 - ((HEIGHT - 4) * point.rate) / Math.max(1, peak);
    const line = this.#points.map((point) => `${x(point)},${y(point)}`).join(' ');
    const latest = this.#points.at(-1);
    const area = latest ? `${x(this.#points[0])},${HEIGHT} ${line} ${WIDTH},${HEIGHT}` : '';
    this.container.replaceChildren(
      element('figcaption', {},
        element('strong', {}, this.title),
        element('span', {}, latest ? `${count(latest.rate)} ${this.unit}/s` : '')),
      element('svg', {viewBox: `0 0 ${WIDTH} ${HEIGHT}`, preserveAspectRatio: 'none', 'aria-hidden': 'true'},
        element('polygon', {points: area}),
        element('polyline', {points: line})),
      element('small', {class: 'quiet'},
        element('span', {}, 'Last 2 minutes'),
        element('span', {}, `Peak ${count(peak)}/s`)));
  }
}
