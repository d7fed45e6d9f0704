setup:
  - do: {indices.create: {index: books, body: {settings: {number_of_shards: 2, number_of_replicas: 0}, aliases: {shelf: {}}}}}
  - do: {indices.create: {index: empty, body: {settings: {number_of_replicas: 0}}}}
  - do: {index: {index: books, id: "1", refresh: true, body: {title: one}}}
---
"statistics add up over shards and can be narrowed":
  - do: {search: {index: books, body: {stats: [mine]}}}
  - do: {indices.stats: {index: books, metric: [docs, search], groups: mine, level: shards}}
  - match: {_all.total.docs.count: 1}
  - match: {indices.books.primaries.search.groups.mine.query_total: 2}
  - length: {indices.books.shards: 2}
  - is_false: _all.total.store
  - do: {cluster.stats: {human: true}}
  - match: {indices.count: 2}
  - match: {indices.shards.primaries: 3}
  - match: {indices.docs.count: 1}
  - match: {indices.store.size: "/b$/"}
---
"a misspelled metric is refused with a suggestion":
  - do: {catch: "/did you mean .fielddata./", indices.stats: {metric: fieldata}}
  - do: {catch: "/indices stats not requested/", nodes.stats: {metric: os, index_metric: docs}}
  - do: {catch: bad_request, nodes.hot_threads: {interval: 2h}}
---
"nodes are selected, and so are their sections":
  - do: {nodes.stats: {node_id: _master, metric: [jvm, fs, os, process, thread_pool, breaker, ingest, script, transport, discovery]}}
  - match: {_nodes: {total: 1, successful: 1, failed: 0}}
  - do: {nodes.info: {}}
  - match: {_nodes.failed: 0}
  - do: {nodes.info: {node_id: nobody}}
  - match: {nodes: {}}
---
"segments, recoveries and stores are listed by shard":
  - do: {indices.segments: {index: books}}
  - match: {_shards.successful: 2}
  - do: {indices.recovery: {index: books}}
  - match: {books.shards.1.stage: DONE}
  - do: {indices.shard_stores: {index: books, status: all}}
  - match: {indices.books.shards.1.stores.0.allocation: primary}
  - do: {indices.clear_cache: {index: books}}
  - match: {_shards.successful: 2}
---
"a table is picked, sorted and aligned":
  - do: {cat.indices: {v: true, h: "i,docs.*", s: "docs.count:desc"}}
  - match: {$body: "i     docs.count docs.deleted\nbooks          1            0\nempty          0            0\n"}
  - do: {cat.aliases: {format: json, h: "alias,index"}}
  - match: {$body: [{alias: shelf, index: books}]}
  - do: {cat.shards: {index: empty, h: "shard,prirep,state,docs,flush.total_time", time: d}}
  - match: {$body: "0 p STARTED 0 0\n"}
  - do: {cat.count: {index: shelf, h: count}}
  - match: {$body: "1\n"}
  - do: {catch: bad_request, cat.indices: {s: nothing}}
---
"the 2.4 dialect has its own columns":
  - do: {dialect: "2.4", cat.aliases: {v: true}}
  - match: {$body: "alias index filter routing.index routing.search \nshelf books -      -             -              \n"}
  - do: {dialect: "2.4", cat.recovery: {index: empty, h: "type,total_files"}}
  - match: {$body: "store 0 \n"}
