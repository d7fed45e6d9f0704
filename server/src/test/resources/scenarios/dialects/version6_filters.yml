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
---
"in 6.8 and 2.4, the rule holds in what a search template gives":
  - do:
      put_script:
        id: narrow
        body:
          script:
            lang: mustache
            source: {query: {bool: {filter: {bool: {must: {match_all: {}}, should: {term: {kind: "{{kind}}"}}}}}}}
  - do:
      search_template: {index: trees, body: {id: narrow, params: {kind: larch}}}
  - match: {hits.total.value: 4}
  - do:
      dialect: "6.8"
      search_template: {index: trees, body: {id: narrow, params: {kind: larch}}}
  - match: {hits.total: 2}
  - do:
      dialect: "2.4"
      search_template: {index: trees, body: {id: narrow, params: {kind: larch}}}
  - match: {hits.total: 2}
  - do:
      dialect: "6.8"
      msearch_template:
        body:
          - {index: trees}
          - {id: narrow, params: {kind: larch}}
          - {index: trees}
          - {source: {query: {bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}}}
  - match: {responses.0.hits.total: 2}
  - match: {responses.1.hits.total: 4}
  - do:
      dialect: "6.8"
      render_search_template: {body: {id: narrow, params: {kind: larch}}}
  - match: {template_output.query.bool.filter.bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}
---
"in 6.8 and 2.4, the rule holds in stored percolator queries":
  - do:
      indices.create:
        index: alerts
        body: {mappings: {properties: {kind: {type: keyword}, query: {type: percolator}}}}
  - do:
      dialect: "6.8"
      bulk:
        index: alerts
        type: _doc
        refresh: true
        body:
          - {index: {_id: filter}}
          - {query: {bool: {filter: {bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}}}}
          - {index: {_id: query}}
          - {query: {bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}}
  - do:
      dialect: "6.8"
      search: {index: alerts, body: {query: {percolate: {field: query, document: {kind: fir}}}}}
  - match: {hits.total: 1}
  - match: {hits.hits.0._id: query}
  - do:
      dialect: "2.4"
      search: {index: alerts, body: {query: {constant_score: {filter: {percolate: {field: query, document: {kind: fir}}}}}}}
  - match: {hits.total: 1}
  - do:
      search: {index: alerts, body: {query: {percolate: {field: query, document: {kind: fir}}}}}
  - match: {hits.total.value: 2}
  - do:
      dialect: "6.8"
      search: {index: alerts, body: {query: {percolate: {field: query, document: {kind: larch}}}}}
  - match: {hits.total: 2}
  - do:
      dialect: "6.8"
      get: {index: alerts, id: filter}
  - match: {_source.query.bool.filter.bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}
---
"in 2.4, the rule also holds in the old forms, in a post_filter and in the filter of a function":
  - do:
      dialect: "2.4"
      search:
        index: trees
        body: {query: {filtered: {filter: {and: [{bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}]}}}}
  - match: {hits.total: 2}
  - do:
      dialect: "2.4"
      search:
        index: trees
        body: {post_filter: {bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}}
  - match: {hits.total: 2}
  - do:
      dialect: "2.4"
      search_template:
        index: trees
        body: {inline: {filter: {bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}}}
  - match: {hits.total: 2}
  - do:
      dialect: "2.4"
      search:
        index: trees
        body:
          query:
            function_score:
              min_score: 5
              functions: [{boost_factor: 9, filter: {bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}}]
  - match: {hits.total: 2}
  - do:
      dialect: "2.4"
      search:
        index: trees
        body:
          query:
            function_score:
              filter: {bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}
              query: {term: {part: cone}}
  - match: {hits.total: 1}
  - do:
      dialect: "2.4"
      search:
        index: trees
        body: {query: {or: [{bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}]}}
  - match: {hits.total: 2}
---
"in 2.4, a filter does not reach into a template or a wrapper":
  - do:
      dialect: "2.4"
      search:
        index: trees
        body:
          query:
            constant_score:
              filter: {template: {inline: {bool: {must: {match_all: {}}, should: {term: {kind: "{{kind}}"}}}}, params: {kind: fir}}}
  - match: {hits.total: 4}
  - do:
      dialect: "2.4"
      search:
        index: trees
        body: {query: {bool: {filter: {wrapper: {query: "eyJib29sIjp7Im11c3QiOnsibWF0Y2hfYWxsIjp7fX0sInNob3VsZCI6eyJ0ZXJtIjp7ImtpbmQiOiJsYXJjaCJ9fX19"}}}}}
  - match: {hits.total: 4}
  - do:
      dialect: "2.4"
      search:
        index: trees
        body: {query: {template: {inline: {filtered: {filter: {bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}}}}}}
  - match: {hits.total: 2}
---
"6.8 ignores lowercase_expanded_terms, but passes on what 2.4 means by it":
  - do:
      dialect: "6.8"
      search: {index: trees, body: {query: {query_string: {query: "kind:LAR*", lowercase_expanded_terms: true}}}}
  - match: {hits.total: 0}
  - do:
      dialect: "2.4"
      search: {index: trees, body: {query: {query_string: {query: "kind:LAR*"}}}}
  - match: {hits.total: 2}
  - do:
      dialect: "2.4"
      search: {index: trees, body: {query: {query_string: {query: "kind:LAR*", lowercase_expanded_terms: false}}}}
  - match: {hits.total: 0}
---
"in 6.8, validation judges the query that a search would run":
  - do:
      dialect: "6.8"
      indices.validate_query: {index: trees, body: {query: {multi_match: {query: larch, fields: [kind], use_dis_max: true}}}}
  - match: {valid: true}
  - do:
      dialect: "6.8"
      indices.validate_query:
        index: trees
        explain: true
        body: {query: {bool: {filter: {bool: {must: {match_all: {}}, should: {term: {kind: larch}}}}}}}
  - match: {explanations.0.explanation: "/~1/"}
