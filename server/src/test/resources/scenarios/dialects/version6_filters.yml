setup:
  - do:
      dialect: "6.8"
      indices.create:
        index: trees
        body:
          settings: {number_of_shards: 1}
          mappings: {_doc: {properties: {kind: {type: keyword}, part: {type: join, relations: {tree: cone}}}}}
          aliases: {created: {filter: {bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}}}
  - do:
      bulk:
        index: trees
        refresh: true
        body:
          - {index: {_id: 1}}
          - {kind: larch, part: tree}
          - {index: {_id: 2}}
          - {kind: fir, part: tree}
          - {index: {_id: 3, routing: 1}}
          - {kind: larch, part: {name: cone, parent: 1}}
          - {index: {_id: 4, routing: 2}}
          - {kind: fir, part: {name: cone, parent: 2}}
---
"in 6.8, whatever stands inside a filter needs a should clause":
  - do:
      dialect: "6.8"
      search:
        index: trees
        body: {query: {bool: {filter: {dis_max: {queries: [{bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}]}}}}}
  - match: {hits.total: 2}
  - do:
      dialect: "6.8"
      search:
        index: trees
        body: {query: {bool: {filter: {boosting: {positive: {bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}, negative: {match_none: {}}, negative_boost: 0.5}}}}}
  - match: {hits.total: 2}
  - do:
      dialect: "6.8"
      search:
        index: trees
        body: {query: {bool: {filter: {has_child: {type: cone, query: {bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}}}}}}
  - match: {hits.total: 1}
  - do:
      dialect: "6.8"
      search:
        index: trees
        body: {query: {bool: {filter: {wrapper: {query: "eyJib29sIjp7Im11c3QiOnsibWF0Y2hfYWxsIjp7fX0sInNob3VsZCI6eyJ0ZXJtIjp7ImtpbmQiOiJsYXJjaCJ9fX19"}}}}}
  - match: {hits.total: 2}
  - do:
      dialect: "6.8"
      search:
        index: trees
        body: {aggs: {all: {global: {}, aggs: {some: {filter: {bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}}}}}}
  - match: {aggregations.all.some.doc_count: 2}
  - do:
      dialect: "6.8"
      search:
        index: trees
        body: {aggs: {some: {filters: {filters: [{bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}]}}}}
  - match: {aggregations.some.buckets.0.doc_count: 2}
---
"in 6.8, a query and a post_filter need no should clause":
  - do:
      dialect: "6.8"
      search:
        index: trees
        body: {query: {dis_max: {queries: [{bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}]}}}
  - match: {hits.total: 4}
  - do:
      dialect: "6.8"
      search:
        index: trees
        body: {post_filter: {bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}}
  - match: {hits.total: 4}
---
"in 6.8, the filter of an alias needs a should clause":
  - do:
      dialect: "6.8"
      indices.put_alias: {index: trees, name: put, body: {filter: {bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}}}
  - do:
      dialect: "6.8"
      indices.update_aliases:
        body: {actions: [{add: {index: trees, alias: added, filter: {bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}}}]}
  - do:
      dialect: "6.8"
      search:
        index: created
        body: {}
  - match: {hits.total: 2}
  - do:
      dialect: "6.8"
      search:
        index: put
        body: {}
  - match: {hits.total: 2}
  - do:
      dialect: "6.8"
      search:
        index: added
        body: {}
  - match: {hits.total: 2}
