setup:
  - do: {index: {index: lists, id: wanted, body: {colors: [red]}}}
  - do:
      indices.create:
        index: things
        body:
          mappings:
            properties:
              color: {type: keyword}
              parts: {type: nested, properties: {color: {type: keyword}, size: {type: long}}}
  - do: {index: {index: things, id: 1, body: {color: red, parts: [{color: red, size: 9}, {color: blue, size: 1}]}}}
  - do: {index: {index: things, id: 2, refresh: true, body: {color: blue, parts: [{color: red, size: 5}]}}}
---
"every query of a search may refer to a document":
  - do:
      search:
        index: things
        body:
          post_filter: {terms: {color: {index: lists, id: wanted, path: colors}}}
          rescore: {query: {rescore_query: {terms: {color: {index: lists, id: wanted, path: colors}}}}}
          highlight: {fields: {color: {highlight_query: {terms: {color: {index: lists, id: wanted, path: colors}}}}}}
          aggs:
            one: {filter: {terms: {color: {index: lists, id: wanted, path: colors}}}}
            several: {filters: {filters: [{terms: {color: {index: lists, id: wanted, path: colors}}}]}}
            unusual:
              significant_terms:
                field: color
                background_filter: {terms: {color: {index: lists, id: wanted, path: colors}}}
  - match: {hits.total.value: 1}
  - match: {hits.hits.0._score: 2.0}
  - match: {hits.hits.0.highlight.color: ["<em>red</em>"]}
  - match: {aggregations.one.doc_count: 1}
  - match: {aggregations.several.buckets.0.doc_count: 1}
  - match: {aggregations.unusual.bg_count: 1}
---
"the filter of a nested sort may refer to a document":
  - do:
      search:
        index: things
        body:
          sort:
            parts.size: {nested: {path: parts, filter: {terms: {parts.color: {index: lists, id: wanted, path: colors}}}}}
          aggs:
            first:
              top_hits:
                sort:
                  parts.size:
                    nested: {path: parts, filter: {terms: {parts.color: {index: lists, id: wanted, path: colors}}}}
  - match: {hits.hits.1.sort: [9]}
  - match: {aggregations.first.hits.hits.1.sort: [9]}
---
"the filter of an alias may refer to a document, whatever is asked of the alias":
  - do:
      indices.put_alias:
        index: things
        name: listed
        body: {filter: {terms: {color: {index: lists, id: wanted, path: colors}}}}
  - do: {search: {index: listed}}
  - match: {hits.total.value: 1}
  - do: {explain: {index: listed, id: 1, body: {query: {match_all: {}}}}}
  - match: {matched: true}
  - do: {explain: {index: listed, id: 2, body: {query: {match_all: {}}}}}
  - match: {matched: false}
  - do: {indices.validate_query: {index: listed, body: {query: {match_all: {}}}}}
  - match: {valid: true}
