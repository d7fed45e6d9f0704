setup:
  - do:
      indices.create:
        index: plots
        body:
          mappings:
            properties: {kind: {type: keyword}, parts: {type: nested}}
  - do:
      bulk:
        index: plots
        refresh: true
        body:
          - {index: {_id: "0"}}
          - {row: 0, height: 5, kind: oak, rings: [3, 3], parts: [{weight: 1}, {weight: 2}]}
          - {index: {_id: "1"}}
          - {row: 1, width: 1, kind: elm, rings: [3, 4, 4]}
          - {index: {_id: "3"}}
          - {row: 3, height: -2, width: 4, kind: elm}
          - {index: {_id: "4"}}
          - {row: 4, height: 9, kind: ash}
---
"bucket_sort puts gaps last, and drops a bucket that has nothing else":
  - do:
      search:
        filter_path: aggregations.*.buckets.key
        body:
          aggs:
            alone:
              histogram: {field: row, interval: 1}
              aggs: {h: {max: {field: height}}, s: {bucket_sort: {sort: [h]}}}
            up:
              histogram: {field: row, interval: 1}
              aggs: {h: {max: {field: height}}, s: {bucket_sort: {sort: [h, _key]}}}
            down:
              histogram: {field: row, interval: 1}
              aggs: {h: {max: {field: height}}, s: {bucket_sort: {sort: [{h: desc}, {_key: desc}]}}}
            both:
              histogram: {field: row, interval: 1}
              aggs: {h: {max: {field: height}}, w: {max: {field: width}}, s: {bucket_sort: {sort: [{w: desc}, {h: desc}]}}}
            unsorted:
              histogram: {field: row, interval: 1}
              aggs: {s: {bucket_sort: {from: 2}}}
  - match: {aggregations.alone.buckets: [{key: 3.0}, {key: 0.0}, {key: 4.0}]}
  - match: {aggregations.up.buckets: [{key: 3.0}, {key: 0.0}, {key: 4.0}, {key: 1.0}, {key: 2.0}]}
  - match: {aggregations.down.buckets: [{key: 4.0}, {key: 0.0}, {key: 3.0}, {key: 2.0}, {key: 1.0}]}
  - match: {aggregations.both.buckets: [{key: 3.0}, {key: 1.0}, {key: 4.0}, {key: 0.0}]}
  - match: {aggregations.unsorted.buckets: [{key: 2.0}, {key: 3.0}, {key: 4.0}]}
---
"a composite counts a document once though it repeats a number":
  - do: {search: {body: {aggs: {a: {composite: {sources: [{r: {terms: {field: rings, order: desc}}}]}}}}}}
  - match: {aggregations.a.buckets: [{key: {r: 4}, doc_count: 1}, {key: {r: 3}, doc_count: 2}]}
---
"what is inside a nested rare_terms sees its own bucket's documents":
  - do:
      search:
        body:
          aggs:
            a:
              histogram: {field: row, interval: 2, min_doc_count: 1}
              aggs: {r: {rare_terms: {field: kind}, aggs: {t: {top_hits: {}}}}}
  - match: {aggregations.a.buckets.0.r.buckets.0.t.hits.hits.0._id: "1"}
  - match: {aggregations.a.buckets.0.r.buckets.1.t.hits.hits.0._id: "0"}
  - match: {aggregations.a.buckets.1.r.buckets.0.t.hits.hits.0._id: "3"}
  - match: {aggregations.a.buckets.2.r.buckets.0.t.hits.hits.0._id: "4"}
---
"nested buckets keep their counts around a metric of an unmapped field":
  - do: {search: {body: {aggs: {a: {nested: {path: parts}, aggs: {r: {reverse_nested: {}, aggs: {m: {min: {field: absent}}}}}}}}}}
  - match: {aggregations.a.doc_count: 2}
  - match: {aggregations.a.r.doc_count: 1}
---
"what is inside a nested adjacency_matrix sees its own bucket's documents":
  - do:
      search:
        filter_path: aggregations.a.buckets.m.buckets
        body:
          aggs:
            a:
              terms: {field: kind, order: {_key: desc}}
              aggs: {m: {adjacency_matrix: {filters: {tall: {exists: {field: height}}}}, aggs: {h: {max: {field: height}}}}}
  - match: {aggregations.a.buckets.0.m.buckets: [{key: tall, doc_count: 1, h: {value: 5.0}}]}
  - match: {aggregations.a.buckets.1.m.buckets: [{key: tall, doc_count: 1, h: {value: -2.0}}]}
  - match: {aggregations.a.buckets.2.m.buckets: [{key: tall, doc_count: 1, h: {value: 9.0}}]}
