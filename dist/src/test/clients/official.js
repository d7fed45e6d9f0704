// Drives npm's official client. Arguments: the package's name here, and the server's URL.
const assert = require("node:assert");
const [name, node] = process.argv.slice(2);
const { Client } = require(name);

// Version 7 wraps each reply in { body }, and takes a request's body under that key.
const bodyOf = (reply) => (name === "client7" ? reply.body : reply);

async function main() {
  const client = new Client({ node });
  const index = `npm-${name}`;
  const trees = Array.from({ length: 250 }, (_, height) => ({ height, kind: height % 2 ? "larch" : "pine" }));
  const loaded = await client.helpers.bulk({ datasource: trees, onDocument: () => ({ index: { _index: index } }) });
  assert.equal(loaded.successful, 250);
  await client.index({ index, id: "tall", refresh: true, body: { height: 900, kind: "larch" } });
  await client.update({ index, id: "tall", refresh: true, body: { script: { source: "ctx._source.height++" } } });

  const found = bodyOf(await client.search({ index, body: { query: { match: { kind: "larch" } }, sort: [{ height: "desc" }] } }));
  assert.equal(found.hits.total.value, 126);
  assert.equal(found.hits.hits[0]._source.height, 901);
  assert.equal("_type" in found.hits.hits[0], name === "client7");

  let scrolled = 0;
  for await (const _ of client.helpers.scrollDocuments({ index, size: 100, body: {} })) {
    scrolled++;
  }
  assert.equal(scrolled, 251);
  await assert.rejects(client.get({ index, id: "absent" }), (error) => error.meta.statusCode === 404);
  await client.close();
}

main();
