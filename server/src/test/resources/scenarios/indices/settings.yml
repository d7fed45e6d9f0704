setup:
  - do: {indices.create: {index: notes, body: {settings: {refresh_interval: 5s, number_of_replicas: 0}}}}
---
"unknown, private, fixed and malformed settings are refused":
  - do: {catch: '/did you mean.*index.refresh_interval/', indices.put_settings: {index: notes, body: {refresh_intervall: 1s}}}
  - do: {catch: /private index setting/, indices.put_settings: {index: notes, body: {uuid: mine}}}
  - do: {catch: /non dynamic settings/, indices.put_settings: {index: notes, body: {codec: best_compression}}}
  - do: {catch: /invalid IP address/, indices.put_settings: {index: notes, body: {routing.allocation.exclude._ip: here}}}
  - do: {catch: /must be a factor/, indices.create: {index: odd, body: {settings: {number_of_shards: 3, number_of_routing_shards: 4}}}}
  - do:
      catch: /must have routing required/
      indices.create:
        index: odd
        body: {settings: {number_of_shards: 3, routing_partition_size: 2}, mappings: {properties: {}}}
---
"a reset by pattern leaves the fixed settings alone":
  - do: {indices.put_settings: {index: notes, body: {"index.*": null}}}
  - do: {indices.get_settings: {index: notes}}
  - is_false: notes.settings.index.refresh_interval
  - match: {notes.settings.index.number_of_replicas: "1"}
  - match: {notes.settings.index.number_of_shards: "1"}
  - is_true: notes.settings.index.uuid
---
"a closed index takes a new analyzer, but not a broken one":
  - do: {indices.close: {index: notes}}
  - do: {catch: /not updateable/, indices.put_settings: {index: notes, body: {number_of_shards: 2}}}
  - do: {catch: bad_request, indices.put_settings: {index: notes, body: {analysis.analyzer.whole.tokenizer: nothing}}}
  - do: {indices.put_settings: {index: notes, body: {analysis.analyzer.whole.tokenizer: keyword}}}
  - do: {indices.open: {index: notes}}
  - do: {indices.put_mapping: {index: notes, body: {properties: {title: {type: text, analyzer: whole}}}}}
  - do: {index: {index: notes, refresh: true, body: {title: Two Words}}}
  - do: {count: {index: notes, body: {query: {term: {title: Two Words}}}}}
  - match: {count: 1}
---
"each block forbids its own kind of access, and can be lifted":
  - do: {indices.add_block: {index: notes, block: read_only}}
  - match: {indices: [{name: notes, blocked: true}]}
  - do: {catch: forbidden, index: {index: notes, body: {}}}
  - do: {catch: forbidden, indices.delete: {index: notes}}
  - do: {catch: forbidden, indices.forcemerge: {index: notes}}
  - do: {indices.refresh: {index: notes}}
  - do: {indices.put_settings: {index: notes, body: {blocks.read_only: null, blocks.metadata: true, blocks.read: true}}}
  - do: {catch: forbidden, indices.get: {index: notes}}
  - do: {catch: forbidden, search: {index: notes}}
  - do: {indices.put_settings: {index: notes, body: {blocks.metadata: null}}}
  - do: {indices.delete: {index: notes}}
---
"the limit on shards counts replicas":
  - do: {cluster.put_settings: {body: {transient: {cluster.max_shards_per_node: 2}}}}
  - do: {catch: '/would add \[8\] total shards/', indices.create: {index: wide, body: {settings: {number_of_shards: 4}}}}
  - do: {catch: '/would add \[9\] total shards/', indices.put_settings: {index: notes, body: {number_of_replicas: 9}}}
