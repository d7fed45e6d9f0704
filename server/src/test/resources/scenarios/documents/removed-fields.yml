"a time to live comes from the request or from a default that can change":
  - do: {raw: {method: PUT, path: /offers, body: {mappings: {_ttl: {enabled: true, default: 5m}}}}}
  - do: {raw: {method: PUT, path: /offers/_doc/1, ttl: 10m, body: {text: ten}}}
  - do: {index: {index: offers, id: 2, body: {text: five}}}
  - do: {indices.put_mapping: {index: offers, body: {_ttl: {enabled: true, default: 1d}}}}
  - do: {bulk: {index: offers, body: [{index: {_id: 3}}, {}, {index: {_id: 4, _ttl: 90000}}, {}]}}
  - do: {mget: {index: offers, body: {ids: [1, 2, 3, 4]}}}
  - gt: {docs.0._ttl: 300000, docs.1._ttl: 90000, docs.2._ttl: 600000, docs.3._ttl: 0}
  - lte: {docs.0._ttl: 600000, docs.1._ttl: 300000, docs.3._ttl: 90000}
---
"a time to live is refused where nothing would expire":
  - do: {catch: '/needs \[_ttl\] to be enabled/', raw: {method: PUT, path: /plain/_doc/1, ttl: 1s, body: {}}}
  - do: {catch: /as a time value/, raw: {method: PUT, path: /plain/_doc/1, ttl: soon, body: {}}}
  - do: {index: {index: plain, id: 1, refresh: true, body: {_ttl: 5}}}
  - do: {count: {index: plain}}
  - match: {count: 1}
---
"a time to live counts from the timestamp":
  - do: {raw: {method: PUT, path: /stamped, body: {mappings: {_ttl: {enabled: true}, _timestamp: {enabled: true}}}}}
  - do: {raw: {method: PUT, path: /stamped/_doc/1, timestamp: "2015-01-01T00:00:00Z", refresh: true, body: {}}}
  - do: {get: {index: stamped, id: 1}}
  - match: {_timestamp: 1420070400000}
  - do: {count: {index: stamped, body: {query: {range: {_timestamp: {lt: "2015-01-02"}}}}}}
  - match: {count: 1}
  - do: {catch: /already_expired_exception/, raw: {method: PUT, path: /stamped/_doc/2, timestamp: 1420070400000, ttl: 1d, body: {}}}
