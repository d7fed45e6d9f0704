// The cluster page: health, rates, where the shards are, and why some are nowhere.

import {call} from './api.js';
import {RateChart} from './charts.js';
import {byId, element, redraw, table} from './dom.js';
import {count, size} from './format.js';

const MAX_INDICES = 200;
const MAX_EXPLAINED = 20;

const indexing = new RateChart(byId('indexing-chart'), 'Indexing', 'writes');
const searching = new RateChart(byId('search-chart'), 'Search', 'shard queries');
let explained = {version: undefined, rows: []};

export async function refresh() {
  const [health, state, stats] = await Promise.all([
    call('GET', '/_cluster/health'),
    call('GET', '/_cluster/state/version,master_node,nodes,routing_table'),
    call('GET', '/_nodes/stats/indices/indexing,search,store'),
  ]);
  const byNode = (read) => Object.fromEntries(Object.entries(stats.nodes).map(([id, node]) => [id, read(node.indices)]));
  indexing.add(byNode((node) => node.indexing.index_total));
  searching.add(byNode((node) => node.search.query_total));
  const stored = Object.values(byNode((node) => node.store.size_in_bytes)).reduce((sum, bytes) => sum + bytes, 0);
  redraw(byId('health'), {health, stored}, drawHealth);
  redraw(byId('shard-map'), state, drawMap);
  await showUnassigned(state);
}

function drawHealth({health, stored}) {
  const tile = (name, value, colour = '') =>
    element('div', {class: 'card'}, element('dt', {}, name), element('dd', {class: colour}, value));
  return [
    tile('Cluster', health.cluster_name),
    tile('Health', health.status, health.status),
    tile('Nodes', count(health.number_of_nodes)),
    tile('Active shards', count(health.active_shards)),
    tile('Unassigned', count(health.unassigned_shards)),
    tile('On disk', size(stored)),
  ];
}

const copiesOf = (index) => Object.values(index.shards).flat();

function drawMap(state) {
  const indices = Object.entries(state.routing_table.indices).sort(([left], [right]) => left.localeCompare(right));
  if (indices.length === 0) {
    return element('p', {class: 'quiet'}, 'There are no indices yet.');
  }
  const columns = Object.entries(state.nodes)
    .map(([id, node]) => ({id, title: id === state.master_node ? `${node.name} (master)` : node.name}))
    .sort((left, right) => left.title.localeCompare(right.title));
  if (indices.some(([, index]) => copiesOf(index).some((copy) => !copy.node))) {
    columns.push({id: null, title: 'Unassigned'});
  }
  const rows = indices.slice(0, MAX_INDICES).map(([name, index]) =>
    [name, ...columns.map(({id}) => copiesOf(index).filter((copy) => copy.node === id).map(drawCopy))]);
  return [table(['Index', ...columns.map(({title}) => title)], rows), ...more(indices.length - rows.length)];
}

function drawCopy(copy) {
  const role = copy.primary ? 'primary' : 'replica';
  const look = {STARTED: role, UNASSIGNED: 'unassigned'}[copy.state] ?? 'moving';
  const label = `Shard ${copy.shard}, ${role}, ${copy.state.toLowerCase()}`;
  return element('span', {class: `shard ${look}`, role: 'img', title: label, 'aria-label': label}, copy.shard);
}

function more(hidden) {
  return hidden > 0 ? [element('p', {class: 'quiet'}, `And ${count(hidden)} more.`)] : [];
}

/** The reasons are asked for again only when the cluster state has changed. */
async function showUnassigned(state) {
  const waiting = Object.values(state.routing_table.indices).flatMap(copiesOf).filter((copy) => !copy.node);
  waiting.sort((left, right) => right.primary - left.primary);
  if (explained.version !== state.version) {
    explained = {version: state.version, rows: await Promise.all(waiting.slice(0, MAX_EXPLAINED).map(explain))};
  }
  byId('unassigned').hidden = waiting.length === 0;
  redraw(byId('unassigned'), explained.rows, (rows) => [
    element('h2', {}, 'Why shards are unassigned'),
    table(['Index', 'Shard', 'Since', 'Reason'], rows),
    ...more(waiting.length - rows.length),
  ]);
}

async function explain({index, shard, primary, unassigned_info: cause}) {
  const reason = await call('POST', '/_cluster/allocation/explain', {index, shard, primary}).then((reply) => {
    const refusals = (reply.node_allocation_decisions ?? [])
      .flatMap((node) => (node.deciders ?? []).map((decider) => `${node.node_name}: ${decider.explanation}`));
    return refusals.length > 0 ? refusals.join('; ') : reply.allocate_explanation ?? '';
  }, (failure) => failure.message);
  const since = (cause?.reason ?? '').toLowerCase().replaceAll('_', ' ');
  return [index, `${shard} (${primary ? 'primary' : 'replica'})`, since, reason];
}
