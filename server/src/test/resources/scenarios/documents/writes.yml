"a document is written, read in real time, replaced and deleted":
  - do: {indices.create: {index: books, body: {settings: {refresh_interval: -1}}}}
  - do: {index: {index: books, id: "é/1", body: {title: Larch, pages: 1.10}}}
  - match: {result: created, _version: 1, _seq_no: 0}
  - do: {get: {index: books, id: "é/1"}}
  - match: {_source.title: Larch}
  - do: {catch: missing, get: {index: books, id: "é/1", realtime: false}}
  - do: {count: {index: books}}
  - match: {count: 0}
  - do: {catch: conflict, create: {index: books, id: "é/1", body: {}}}
  - do: {index: {index: books, id: "é/1", refresh: true, body: {title: Fir}}}
  - match: {result: updated, _version: 2, _seq_no: 1, forced_refresh: true}
  - do: {delete: {index: books, id: "é/1"}}
  - match: {result: deleted, _version: 3}
  - do: {catch: missing, delete: {index: books, id: "é/1"}}
  - match: {result: not_found}
---
"a generated id can be read, updated and deleted at once":
  - do: {index: {index: events, body: {n: 1}}}
  - set: {_id: id}
  - do: {update: {index: events, id: $id, body: {doc: {m: 2}}}}
  - do: {get: {index: events, id: $id}}
  - match: {_source: {n: 1, m: 2}, _version: 2}
  - do: {delete: {index: events, id: $id, refresh: true}}
  - do: {count: {index: events}}
  - match: {count: 0}
---
"conditions hold against sequence numbers and external versions, also of a deleted document":
  - do: {index: {index: stock, id: 1, version: 7, version_type: external, body: {}}}
  - set: {_seq_no: seq, _primary_term: term}
  - do: {catch: /is higher or equal to/, index: {index: stock, id: 1, version: 7, version_type: external, body: {}}}
  - do: {index: {index: stock, id: 1, if_seq_no: $seq, if_primary_term: $term, body: {}}}
  - do: {catch: /required seqNo/, delete: {index: stock, id: 1, if_seq_no: $seq, if_primary_term: $term}}
  - do: {delete: {index: stock, id: 1, version: 20, version_type: external}}
  - do: {indices.flush: {index: stock}}
  - do: {catch: conflict, index: {index: stock, id: 1, version: 19, version_type: external_gte, body: {}}}
  - do: {catch: /internal versioning can not be used/, index: {index: stock, id: 1, version: 20, body: {}}}
---
"an update merges, detects that nothing changed, upserts and runs a script":
  - do: {catch: /document missing/, update: {index: carts, id: 1, body: {doc: {a: 1}}}}
  - do: {update: {index: carts, id: 1, body: {doc: {who: {name: Ada}, n: 1}, doc_as_upsert: true}}}
  - match: {result: created}
  - do: {update: {index: carts, id: 1, _source: who, body: {doc: {who: {age: 36}}}}}
  - match: {get._source: {who: {name: Ada, age: 36}}}
  - do: {update: {index: carts, id: 1, body: {doc: {n: 1}}}}
  - match: {result: noop, _version: 2}
  - do: {update: {index: carts, id: 1, body: {script: {source: "ctx._source.n += params.by", params: {by: 4}}}}}
  - do: {get_source: {index: carts, id: 1, _source_includes: n}}
  - match: {n: 5}
  - do: {update: {index: carts, id: 1, body: {script: "ctx.op = 'delete'"}}}
  - match: {result: deleted}
---
"routing picks the shard that Elasticsearch picks":
  - do: {indices.create: {index: routed, body: {settings: {number_of_shards: 5}, mappings: {_routing: {required: true}}}}}
  - do: {catch: /routing_missing_exception/, index: {index: routed, id: 1, body: {}}}
  - do: {index: {index: routed, id: 1, routing: "中文", refresh: wait_for, body: {}}}
  - do: {search: {index: routed, body: {explain: true}}}
  - match: {hits.hits.0._shard: "[routed][2]", hits.hits.0._routing: "中文"}
  - do: {mget: {index: routed, body: {docs: [{_id: 1, routing: "中文"}, {_id: 1}]}}}
  - match: {docs.0.found: true, docs.1.error.type: routing_missing_exception}
---
"the writes of a bulk request to one id apply in order, and new fields take their first type":
  - do:
      bulk:
        index: mixed
        refresh: true
        body:
          - {index: {_id: 1}}
          - {n: 1}
          - {update: {_id: 1}}
          - {script: "ctx._source.n += 1"}
          - {index: {_id: 2}}
          - {n: many}
          - {update: {_id: 1}}
          - {script: "ctx._source.n *= 10"}
          - {create: {_id: 1}}
          - {n: 0}
          - {delete: {_id: 3}}
  - match: {errors: true, items.2.index.status: 400, items.3.update._version: 3, items.4.create.status: 409}
  - match: {items.5.delete.status: 404}
  - do: {get: {index: mixed, id: 1}}
  - match: {_source.n: 20}
