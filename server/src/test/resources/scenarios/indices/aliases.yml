setup:
  - do:
      indices.create:
        index: trees
        body:
          settings: {number_of_shards: 2}
          mappings: {properties: {kind: {type: keyword}}}
          aliases:
            oaks: {filter: {term: {kind: oak}}}
            pines: {filter: {term: {kind: pine}}}
            north: {routing: n}
  - do:
      bulk:
        index: trees
        refresh: true
        body: [{index: {}}, {kind: oak}, {index: {}}, {kind: pine}, {index: {}}, {kind: elm}]
---
"filters add up, and the index itself lifts them":
  - do: {count: {index: oaks}}
  - match: {count: 1}
  - do: {count: {index: "oaks,pines"}}
  - match: {count: 2}
  - do: {count: {index: "oaks,trees"}}
  - match: {count: 3}
  - do: {count: {index: "o*"}}
  - match: {count: 1}
---
"an alias routes writes and searches":
  - do: {index: {index: north, id: fir, body: {kind: fir}}}
  - do: {get: {index: north, id: fir}}
  - match: {_routing: n}
  - do: {count: {index: north}}
  - match: {_shards.total: 1}
  - do: {catch: /rejecting operation/, index: {index: north, id: fir, routing: s, body: {}}}
---
"a write needs one write index":
  - do: {indices.create: {index: shrubs}}
  - do: {indices.put_alias: {index: "trees,shrubs", name: plants}}
  - do: {catch: /no write index is defined/, index: {index: plants, body: {}}}
  - do: {indices.put_alias: {index: shrubs, name: plants, body: {is_write_index: true}}}
  - do: {index: {index: plants, body: {}}}
  - match: {_index: shrubs}
  - do: {catch: /more than one write index/, indices.put_alias: {index: trees, name: plants, body: {is_write_index: true}}}
  - do: {catch: /more than one index associated/, get: {index: plants, id: 1}}
---
"a request whose last step fails changes nothing":
  - do:
      catch: /failed to parse filter for alias/
      indices.update_aliases:
        body:
          actions:
            - remove: {index: trees, alias: oaks}
            - add: {index: trees, alias: broken, filter: {no_such_query: {}}}
  - do: {indices.exists_alias: {name: oaks}}
  - is_true: ""
---
"a removal sees what an earlier step added":
  - do:
      indices.update_aliases:
        body: {actions: [{add: {index: trees, alias: brief}}, {remove: {index: trees, alias: "br*"}}]}
  - do: {indices.exists_alias: {name: brief}}
  - is_false: ""
  - do:
      catch: missing
      indices.update_aliases: {body: {actions: [{remove: {index: trees, alias: brief, must_exist: true}}]}}
---
"rollover counts up, keeps the old index readable and keeps the filter":
  - do:
      indices.create:
        index: events-9
        body: {aliases: {events: {is_write_index: true, filter: {exists: {field: shown}}}}}
  - do: {index: {index: events, refresh: true, body: {shown: 1}}}
  - do: {indices.rollover: {alias: events, body: {conditions: {max_age: 7d, max_docs: 1}}}}
  - match: {new_index: events-000010}
  - match: {conditions: {"[max_age: 7d]": false, "[max_docs: 1]": true}}
  - do: {index: {index: events, refresh: true, body: {secret: 1}}}
  - match: {_index: events-000010}
  - do: {count: {index: events}}
  - match: {count: 1}
  - do: {catch: /does not match pattern/, indices.rollover: {alias: oaks}}
