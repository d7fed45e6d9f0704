setup:
  - do:
      indices.create:
        index: things
        body:
          mappings:
            properties: {d: {type: date}, k: {type: keyword}, t: {type: text}, ip: {type: ip}, g: {type: geo_point}, r: {type: integer_range}}
  - do:
      bulk:
        index: things
        refresh: true
        body:
          - {index: {_id: "0"}}
          - {d: "2021-01-10T04:05:06Z", k: "a", t: "x y", num: 0, b: true, ip: "10.0.0.0", g: [-100, 0], r: {gte: 0, lte: 3}}
          - {index: {_id: "1"}}
          - {d: "2021-03-11T04:05:06Z", k: b, t: "x y", num: 1, b: false, ip: "10.0.0.20", g: [-80, 3], r: {gte: 1, lte: 4}}
          - {index: {_id: "2"}}
          - {d: "2021-05-12T04:05:06Z", k: "c", t: "x y", num: 4, b: true, ip: "10.0.0.40", g: [-60, 6], r: {gte: 2, lte: 5}}
          - {index: {_id: "3"}}
          - {d: "2021-01-13T04:05:06Z", k: "a", t: "x y", num: 9, b: false, ip: "10.0.0.60", g: [-40, 9], r: {gte: 3, lte: 6}}
          - {index: {_id: "4"}}
          - {d: "2021-03-14T04:05:06Z", k: b, t: "x y", num: 16, b: true, ip: "10.0.0.80", g: [-20, 12], r: {gte: 4, lte: 7}}
          - {index: {_id: "5"}}
          - {d: "2021-05-15T04:05:06Z", k: "c", t: "x q", num: 25, b: false, ip: "10.0.0.100", g: [0, 15], r: {gte: 5, lte: 8}}
          - {index: {_id: "6"}}
          - {d: "2021-01-16T04:05:06Z", k: "a", t: "x q", num: 36, b: true, ip: "10.0.0.120", g: [20, 18], r: {gte: 6, lte: 9}}
          - {index: {_id: "7"}}
          - {d: "2021-03-10T04:05:06Z", k: b, t: "x q", num: 49, b: false, ip: "10.0.0.140", g: [40, 21], r: {gte: 7, lte: 10}}
          - {index: {_id: "8"}}
          - {d: "2021-05-11T04:05:06Z", k: "c", t: "x q", num: 64, b: true, ip: "10.0.0.160", g: [60, 24], r: {gte: 8, lte: 11}}
          - {index: {_id: "9"}}
          - {d: "2021-01-12T04:05:06Z", k: "a", t: "x q", num: 81, b: false, ip: "10.0.0.180", g: [80, 27], r: {gte: 9, lte: 12}}
          - {index: {_id: "10"}}
          - {d: "2021-03-13T04:05:06Z", k: "z", t: "x q", num: 100, b: true, ip: "10.0.0.200", g: [100, 30], r: {gte: 10, lte: 13}}
          - {index: {_id: "11"}}
          - {d: "2021-05-14T04:05:06Z", k: "z", t: "x q", num: 121, b: false, ip: "10.0.0.220", g: [120, 33], r: {gte: 11, lte: 14}}
---
"metrics print dates as text too, and null for no values":
  - do: {search: {body: {size: 0, aggs: {a: {max: {field: d, format: yyyy-MM}}}}}}
  - match: {aggregations.a.value_as_string: "2021-05"}
  - do: {search: {body: {size: 0, aggs: {a: {stats: {field: unmapped}}}}}}
  - match: {aggregations.a.count: 0}
  - match: {aggregations.a.min: null}
  - do: {search: {body: {size: 0, aggs: {a: {sum: {field: unmapped, missing: 3}}}}}}
  - match: {aggregations.a.value: 36.0}
---
"percentiles of few values interpolate between them":
  - do: {search: {body: {size: 0, aggs: {a: {percentiles: {field: num, percents: [50, 25], keyed: false}}}}}}
  - match: {aggregations.a.values: [{key: 25.0, value: 6.5}, {key: 50.0, value: 30.5}]}
  - do: {search: {body: {size: 0, aggs: {a: {percentile_ranks: {field: num, values: [5], keyed: false}}}}}}
  - match: {aggregations.a.values.0.value: 21.875}
  - do: {search: {body: {size: 0, aggs: {a: {median_absolute_deviation: {field: num}}}}}}
  - match: {aggregations.a.value: 28.0}
---
"an HDR percentile is the value of the nearest rank":
  - do: {search: {body: {size: 0, aggs: {a: {percentiles: {field: num, percents: [35], keyed: false, hdr: {}}}}}}}
  - close_to: {aggregations.a.values.0.value: {value: 9, error: 0.01}}
---
"terms have typed keys, a missing value and a filter":
  - do: {search: {body: {size: 0, aggs: {a: {terms: {field: b, size: 1}}}}}}
  - match: {aggregations.a.buckets: [{key: 0, key_as_string: "false", doc_count: 6}]}
  - match: {aggregations.a.sum_other_doc_count: 6}
  - do: {search: {body: {size: 0, aggs: {a: {terms: {field: unmapped, missing: 3, value_type: long}}}}}}
  - match: {aggregations.a.buckets: [{key: 3, doc_count: 12}]}
  - do: {search: {body: {size: 0, aggs: {a: {terms: {field: k, include: "[a-c]", exclude: "b", order: {_key: desc}}}}}}}
  - match: {aggregations.a.buckets: [{key: c, doc_count: 3}, {key: a, doc_count: 4}]}
---
"terms are ordered by a metric inside a filter, and those without it come last":
  - do: {search: {body: {size: 0, aggs: {a: {terms: {field: k, order: {"few>mean": desc}}, aggs: {few: {filter: {range: {num: {lt: 5}}}, aggs: {mean: {avg: {field: num}}}}}}}}}}
  - match: {aggregations.a.buckets.0.key: c}
  - match: {aggregations.a.buckets.3.key: z}
---
"terms without matches appear on request":
  - do: {search: {body: {size: 0, aggs: {a: {filter: {term: {k: z}}, aggs: {all: {terms: {field: k, min_doc_count: 0, size: 2}}}}}}}}
  - match: {aggregations.a.all.buckets: [{key: z, doc_count: 2}, {key: a, doc_count: 0}]}
---
"rare and significant terms":
  - do: {search: {body: {size: 0, aggs: {a: {rare_terms: {field: k, max_doc_count: 2}}}}}}
  - match: {aggregations.a.buckets: [{key: z, doc_count: 2}]}
  - do: {search: {body: {size: 0, aggs: {a: {filter: {match: {t: "y"}}, aggs: {s: {significant_text: {field: t}}}}}}}}
  - match: {aggregations.a.s.buckets.0.key: "y"}
  - close_to: {aggregations.a.s.buckets.0.score: {value: 1.4, error: 0.000001}}
---
"a range counts in every bucket that it touches, and an open one is refused":
  - do: {search: {body: {size: 0, aggs: {a: {histogram: {field: r, interval: 7}}}}}}
  - match: {aggregations.a.buckets: [{key: 0.0, doc_count: 7}, {key: 7.0, doc_count: 8}, {key: 14.0, doc_count: 1}]}
  - do: {index: {index: things, refresh: true, body: {r: {gte: 0}}}}
  - do: {catch: /hard_bounds/, search: {body: {aggs: {a: {histogram: {field: r, interval: 1}}}}}}
---
"bounds of a date histogram follow its zone and offset":
  - do: {search: {body: {size: 0, aggs: {a: {filter: {match_none: {}}, aggs: {h: {date_histogram: {field: d, calendar_interval: 1M, offset: -3d, time_zone: Europe/Paris, extended_bounds: {min: "2021-03-01", max: "2021-04-30"}}}}}}}}}
  - match: {aggregations.a.h.buckets.0.key_as_string: "2021-02-26T00:00:00.000+01:00"}
  - match: {aggregations.a.h.buckets.1.key_as_string: "2021-03-29T00:00:00.000+02:00"}
---
"intervals are chosen from the values":
  - do: {search: {body: {size: 0, aggs: {a: {auto_date_histogram: {field: d, buckets: 20}}}}}}
  - match: {aggregations.a.interval: 7d}
  - length: {aggregations.a.buckets: 18}
  - do: {search: {body: {size: 0, aggs: {a: {variable_width_histogram: {field: num, buckets: 3}}}}}}
  - match: {aggregations.a.buckets.0: {min: 0.0, key: 13.0, max: 36.0, doc_count: 7}}
---
"rings keep the order of the request and may overlap":
  - do: {search: {body: {size: 0, aggs: {a: {geo_distance: {field: g, origin: "0,0", unit: km, ranges: [{from: 3000}, {to: 3000}, {from: 0}]}}}}}}
  - match: {aggregations.a.buckets: [{key: "3000.0-*", from: 3000.0, doc_count: 9}, {key: "*-3000.0", from: 0.0, to: 3000.0, doc_count: 3}, {key: "*-*", from: 0.0, doc_count: 12}]}
  - do: {search: {body: {size: 0, aggs: {a: {ip_range: {field: ip, ranges: [{mask: 10.0.0.0/25}]}}}}}}
  - match: {aggregations.a.buckets: [{key: 10.0.0.0/25, from: 10.0.0.0, to: 10.0.0.128, doc_count: 7}]}
---
"a composite continues after a key that no document has":
  - do: {search: {body: {size: 0, aggs: {a: {composite: {size: 1, after: {k: bb}, sources: [{k: {terms: {field: k}}}]}, aggs: {most: {max: {field: num}}}}}}}}
  - match: {aggregations.a.buckets: [{key: {k: c}, doc_count: 3, most: {value: 64.0}}]}
---
"samples are diverse":
  - do: {search: {body: {size: 0, aggs: {a: {diversified_sampler: {field: k}, aggs: {total: {sum: {field: num}}}}}}}}
  - match: {aggregations.a.doc_count: 4}
  - match: {aggregations.a.total.value: 105.0}
---
"scripts give values and whole metrics":
  - do: {search: {body: {size: 0, aggs: {a: {terms: {script: "doc['num'].value % 2", value_type: long}}}}}}
  - match: {aggregations.a.buckets: [{key: 0, doc_count: 6}, {key: 1, doc_count: 6}]}
  - do: {search: {body: {size: 0, aggs: {a: {scripted_metric: {params: {step: 2}, init_script: "state.seen = [:]", map_script: "state.seen[doc['num'].value % 3] = params.step", combine_script: "state.seen", reduce_script: "states[0][1L] + states[0].size()"}}}}}}
  - match: {aggregations.a.value: 4}
---
"matrix statistics use the documents that have every field":
  - do: {search: {body: {size: 0, aggs: {a: {matrix_stats: {fields: [num, unmapped], missing: {unmapped: 2}}}}}}}
  - match: {aggregations.a.doc_count: 12}
  - match: {aggregations.a.fields.1.mean: 2.0}
---
"pipelines skip gaps":
  - do: {search: {body: {size: 0, aggs: {a: {date_histogram: {field: d, calendar_interval: month}, aggs: {mean: {avg: {field: num}}, total: {cumulative_sum: {buckets_path: mean}}, last: {moving_fn: {buckets_path: mean, window: 2, script: "MovingFunctions.unweightedAvg(values)"}}}}}}}}
  - match: {aggregations.a.buckets.4.total.value: 126.5}
  - match: {aggregations.a.buckets.4.last.value: 36.5}
  - is_false: aggregations.a.buckets.3.last
---
"every other bucket aggregation and metric can cross the network":
  - do: {search: {body: {size: 0, aggs: {a: {global: {}, aggs: {pairs: {adjacency_matrix: {filters: {a: {term: {k: a}}, q: {match: {t: q}}}}}, cells: {geotile_grid: {field: g, precision: 2, bounds: {top_left: "20,-50", bottom_right: "0,50"}}}, box: {geo_bounds: {field: g}}, center: {geo_centroid: {field: g}}, best: {top_hits: {size: 1, sort: [{num: desc}]}}, mean: {weighted_avg: {value: {field: num}, weight: {field: unmapped, missing: 1}}}, kinds: {cardinality: {field: k}}}}}}}}
  - match: {aggregations.a.pairs.buckets.1: {key: "a&q", doc_count: 2}}
  - match: {aggregations.a.cells.buckets: [{key: 2/2/1, doc_count: 2}, {key: 2/1/1, doc_count: 2}]}
  - match: {aggregations.a.center.count: 12}
  - match: {aggregations.a.best.hits.hits.0._id: "11"}
  - match: {aggregations.a.kinds.value: 4}
---
"mistakes are named":
  - do: {catch: "/not supported for aggregation .sum./", search: {body: {aggs: {a: {sum: {field: k}}}}}}
  - do: {catch: "/Invalid aggregation order path .nothing./", search: {body: {aggs: {a: {terms: {field: k, order: {nothing: asc}}}}}}}
  - do: {catch: bad_request, search: {body: {aggs: {a: {sum: {field: num}, aggs: {b: {sum: {field: num}}}}}}}}
  - do: {catch: "/calendar interval/", search: {body: {aggs: {a: {date_histogram: {field: d, calendar_interval: 2d}}}}}}
  - do: {catch: "/unknown field .sise./", search: {body: {aggs: {a: {terms: {field: k, sise: 3}}}}}}
  - do: {catch: "/min_doc_count of 0/", search: {body: {aggs: {a: {histogram: {field: num, interval: 1, min_doc_count: 1}, aggs: {b: {derivative: {buckets_path: _count}}}}}}}}
