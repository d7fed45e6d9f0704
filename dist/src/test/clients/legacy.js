// Drives npm's old client as an application for Elasticsearch 2.4 would. Argument: the URL of the 2.4 port.
const assert = require("node:assert");
const { Client } = require("elasticsearch");

async function main() {
  const client = new Client({ host: process.argv[2], apiVersion: "2.4" });
  const index = "npm-legacy";
  await client.indices.create({ index, body: { mappings: { session: { _ttl: { enabled: true, default: "1h" } } } } });
  const written = await client.index({ index, type: "session", id: 1, body: { user: "Ada", visits: 1 } });
  assert.equal(written.created, true);
  await client.bulk({ refresh: true, body: [{ index: { _index: index, _type: "note", _id: 1 } }, { text: "Ada was here" }] });
  await client.update({ index, type: "session", id: 1, refresh: true, body: { script: "ctx._source.visits += by", params: { by: 2 } } });

  const found = await client.search({ index, body: { query: { filtered: { query: { match: { _all: "ada" } } } } } });
  assert.equal(found.hits.total, 2);
  const session = await client.get({ index, type: "session", id: 1 });
  assert.equal(session._source.visits, 3);
  assert.ok(session._ttl > 0);

  const scan = await client.search({ index, searchType: "scan", scroll: "1m" });
  const page = await client.scroll({ scrollId: scan._scroll_id, scroll: "1m" });
  assert.equal(page.hits.hits.length, 2);
  client.close();
}

main();
