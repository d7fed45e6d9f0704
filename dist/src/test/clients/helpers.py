"""Drives the official Python client and its helpers. Argument: the server's URL."""
import sys

from elasticsearch import Elasticsearch, helpers

client = Elasticsearch([sys.argv[1]], http_compress=True)
loaded, errors = helpers.bulk(client, ({"_index": "python", "_id": n, "height": n} for n in range(1500)), refresh=True)
assert (loaded, errors) == (1500, [])

scanned = [hit["_source"]["height"] for hit in helpers.scan(client, index="python", size=400)]
assert sorted(scanned) == list(range(1500))

helpers.reindex(client, "python", "python-tall", query={"query": {"range": {"height": {"gte": 1000}}}})
client.indices.refresh(index="python-tall")
assert client.count(index="python-tall")["count"] == 500
