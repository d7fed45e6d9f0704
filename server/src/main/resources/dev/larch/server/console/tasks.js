// The tasks page. Rows are updated in place, so that typing and focus survive a refresh.

import {call} from './api.js';
import {byId, element} from './dom.js';
import {count, duration} from './format.js';

const rows = new Map();

export async function refresh() {
  const {tasks} = await call('GET', '/_tasks?detailed=true&group_by=parents');
  const shown = Object.entries(tasks).filter(([, task]) => !task.action.startsWith('cluster:monitor/'));
  const ids = new Set(shown.map(([id]) => id));
  for (const [id, row] of rows) {
    if (!ids.has(id)) {
      row.item.remove();
      rows.delete(id);
    }
  }
  for (const [id, task] of shown) {
    if (!rows.has(id)) {
      rows.set(id, new TaskRow(id, task));
      byId('task-list').append(rows.get(id).item);
    }
    rows.get(id).update(task);
  }
  byId('no-tasks').hidden = rows.size > 0;
}

class TaskRow {
  #paused = false;
  #summary = element('p');
  #problem = element('p', {class: 'red', role: 'alert'});
  #bar = element('progress', {max: 100, 'aria-label': 'Progress'});
  #pause = element('button', {type: 'button', onclick: () => this.#order(this.#paused ? '_resume' : '_pause')});
  #rate = element('input', {type: 'number', min: 0.1, step: 'any', placeholder: 'no limit'});

  constructor(id, task) {
    this.id = encodeURIComponent(id);
    this.isJob = task.status?.requests_per_second !== undefined;
    const throttle = element('form', {onsubmit: (event) => this.#throttle(event)},
      element('label', {}, 'Documents a second ', this.#rate),
      element('button', {}, 'Throttle'));
    const cancel = element('button', {type: 'button', class: 'red', onclick: () => this.#cancel()}, 'Cancel');
    this.#bar.hidden = !this.isJob;
    this.item = element('li', {},
      element('strong', {}, task.description || task.action),
      element('p', {class: 'quiet'}, `${task.action} · ${id}`),
      this.#bar,
      this.#summary,
      element('div', {class: 'controls'}, this.isJob ? [this.#pause, throttle] : [], task.cancellable ? cancel : []),
      this.#problem);
  }

  update(task) {
    const status = task.status ?? {};
    this.#paused = status.paused === true;
    this.#pause.textContent = this.#paused ? 'Resume' : 'Pause';
    const facts = [`${this.#paused ? 'paused, started' : 'started'} ${duration(task.running_time_in_nanos / 1e6)} ago`];
    if (status.percent_done !== undefined) {
      this.#bar.value = status.percent_done;
      facts.unshift(`${status.percent_done}% of ${count(status.total)} documents`);
    }
    if (status.time_left_millis !== undefined) {
      facts.push(`about ${duration(status.time_left_millis)} left`);
    }
    if (status.requests_per_second > 0) {
      facts.push(`at most ${status.requests_per_second} a second`);
    }
    this.#summary.textContent = facts.join(' · ');
  }

  #throttle(event) {
    event.preventDefault();
    this.#post(`/_reindex/${this.id}/_rethrottle?requests_per_second=${this.#rate.value || -1}`);
  }

  #cancel() {
    if (confirm('Cancel this task? What it has done stays done.')) {
      this.#order('_cancel');
    }
  }

  #order(verb) {
    this.#post(`/_tasks/${this.id}/${verb}`);
  }

  #post(path) {
    this.#problem.textContent = '';
    call('POST', path).then(refresh).catch((failure) => {
      this.#problem.textContent = failure.message;
    });
  }
}
