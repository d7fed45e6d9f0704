"a phrase does not match across values unless the gap is closed":
  - do:
      indices.create:
        index: people
        body: {mappings: {properties: {names: {type: text, fields: {joined: {type: text, position_increment_gap: 0}}}}}}
  - do: {index: {index: people, refresh: true, body: {names: [Mary Ann, Lee Park]}}}
  - do: {count: {index: people, body: {query: {match_phrase: {names: ann lee}}}}}
  - match: {count: 0}
  - do: {count: {index: people, body: {query: {match_phrase: {names.joined: ann lee}}}}}
  - match: {count: 1}
---
"templates shape new fields":
  - do:
      indices.create:
        index: events
        body:
          mappings:
            numeric_detection: true
            dynamic_templates:
              - places: {match: "*_at", mapping: {type: geo_point}}
              - parts: {path_match: "parts", match_mapping_type: object, mapping: {type: nested}}
              - rest: {match_mapping_type: "*", path_match: "parts.*", mapping: {type: "{dynamic_type}", doc_values: false}}
  - do: {index: {index: events, body: {seen_at: [4.9, 52.3], count: "3", parts: [{size: 1.5}, {note: x}]}}}
  - do: {indices.get_mapping: {index: events}}
  - match:
      events.mappings.properties:
        count: {type: long}
        seen_at: {type: geo_point}
        parts: {type: nested, properties: {note: {type: text}, size: {type: float, doc_values: false}}}
---
"metadata fields serve queries, aggregations and sorts":
  - do:
      indices.create:
        index: notes
        body: {mappings: {_size: {enabled: true}, _source: {excludes: [secret]}, properties: {day: {type: date, ignore_malformed: true}}}}
  - do: {index: {index: notes, id: a, routing: north, body: {day: never, secret: 1}}}
  - do: {index: {index: notes, id: b, routing: south, refresh: true, body: {day: 1}}}
  - do:
      search:
        index: notes
        body:
          sort: {_size: desc}
          aggs: {routes: {terms: {field: _routing}}, names: {terms: {field: _field_names}}, ids: {terms: {field: _id}}}
  - match: {hits.hits.0._source: {day: never}}
  - match: {hits.hits.0._ignored: [day]}
  - match: {hits.hits.1.sort: [9]}
  - match: {aggregations.routes.buckets.1.key: south}
  - match: {aggregations.names.buckets: [{key: day, doc_count: 1}, {key: secret, doc_count: 1}]}
  - match: {aggregations.ids.buckets.0.key: a}
  - do: {search: {index: notes, body: {query: {terms: {_field_names: [secret]}}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: a}
---
"a similarity may be a script":
  - do:
      indices.create:
        index: scored
        body:
          settings:
            similarity.counted: {type: scripted, weight_script: {source: query.boost * term.docFreq}, script: {source: weight * doc.freq / doc.length}}
          mappings: {properties: {text: {type: text, similarity: counted}}}
  - do: {index: {index: scored, refresh: true, body: {text: a b a c}}}
  - do: {search: {index: scored, body: {query: {match: {text: {query: a, boost: 3}}}}}}
  - match: {hits.max_score: 1.5}
---
"a completion takes its context from another field":
  - do:
      indices.create:
        index: places
        body: {mappings: {properties: {name: {type: completion, contexts: [{name: kind, type: category, path: kind}]}}}}
  - do: {index: {index: places, id: cafe, body: {name: tim's, kind: cafe}}}
  - do: {index: {index: places, id: shop, refresh: true, body: {name: timber, kind: shop}}}
  - do: {search: {index: places, body: {suggest: {s: {prefix: tim, completion: {field: name, contexts: {kind: shop}}}}}}}
  - length: {suggest.s.0.options: 1}
  - match: {suggest.s.0.options.0.contexts: {kind: [shop]}}
