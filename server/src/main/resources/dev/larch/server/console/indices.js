// The indices page: a list, and the fields of the chosen one.

import {call} from './api.js';
import {byId, element, redraw, showProblem, table} from './dom.js';
import {count, size} from './format.js';

const MAX_ROWS = 500;

let indices = [];

byId('index-filter').addEventListener('input', showList);
byId('mapping').append(element('p', {class: 'quiet'}, 'Choose an index to see its mapping.'));

export async function refresh() {
  const [health, stats, state] = await Promise.all([
    call('GET', '/_cluster/health?level=indices'),
    call('GET', '/_stats/docs,store?expand_wildcards=open,hidden'),
    call('GET', '/_cluster/state/metadata?filter_path=metadata.indices.*.state'),
  ]);
  indices = Object.keys(health.indices ?? {}).sort().map((name) => ({
    name,
    status: state.metadata?.indices[name]?.state === 'close' ? 'closed' : health.indices[name].status,
    shards: health.indices[name].number_of_shards,
    replicas: health.indices[name].number_of_replicas,
    documents: stats.indices[name]?.primaries.docs?.count,
    bytes: stats.indices[name]?.total.store?.size_in_bytes,
  }));
  showList();
}

function showList() {
  const matching = indices.filter((index) => index.name.includes(byId('index-filter').value.trim()));
  redraw(byId('index-list'), matching, () => {
    const list = table(['Name', 'Health', 'Shards', 'Replicas', 'Documents', 'Size'], matching.slice(0, MAX_ROWS).map(row), 2);
    const note = matching.length === 0 ? 'No index.' : `Showing ${MAX_ROWS} of ${count(matching.length)}.`;
    return matching.length === 0 || matching.length > MAX_ROWS ? [list, element('p', {class: 'quiet'}, note)] : list;
  });
}

function row(index) {
  const onclick = () => showMapping(index.name).catch((failure) => showProblem(failure.message));
  return [
    element('button', {type: 'button', class: 'link', 'data-key': index.name, onclick}, index.name),
    element('span', {class: index.status}, index.status),
    count(index.shards),
    count(index.replicas),
    count(index.documents),
    size(index.bytes),
  ];
}

async function showMapping(name) {
  const {mappings} = (await call('GET', `/${encodeURIComponent(name)}/_mapping`))[name];
  // An old dialect has the names of types above the fields.
  const types = mappings.properties ? [mappings] : Object.values(mappings);
  const rows = types.flatMap((type) => fieldRows(type.properties, ''));
  byId('mapping').replaceChildren(
    element('h2', {}, `Mapping of ${name}`),
    rows.length > 0 ? table(['Field', 'Type', 'Options'], rows) : element('p', {class: 'quiet'}, 'No fields yet.'));
}

function fieldRows(fields, prefix) {
  return Object.entries(fields ?? {}).flatMap(([name, {type, properties, fields: variants, ...options}]) => {
    const described = Object.entries(options).map(([option, value]) => `${option}: ${JSON.stringify(value)}`);
    const row = [prefix + name, type ?? 'object', element('span', {class: 'quiet'}, described.join(', '))];
    return [row, ...fieldRows({...properties, ...variants}, `${prefix}${name}.`)];
  });
}
