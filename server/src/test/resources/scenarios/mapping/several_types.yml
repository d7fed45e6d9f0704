setup:
  - do:
      indices.create:
        index: forum
        include_type_name: true
        body:
          settings: {index.mapping.single_type: false, index.mapping.legacy_defaults: true, number_of_shards: 2}
          mappings:
            topic:
              _index: {enabled: true}
              _timestamp: {enabled: true, format: YYYY-MM-dd, path: opened, default: "1999-01-01"}
              _routing: {path: board}
              properties: {opened: {type: date, include_in_all: false}}
            reply:
              _parent: {type: topic, fielddata: {loading: eager_global_ordinals}}
              _all: {enabled: false}
              _source: {enabled: false}
  - do: {index: {index: forum, type: topic, id: "1", body: {text: larch cones, opened: "2015-06-01", board: "1"}}}
  - do: {index: {index: forum, type: topic, id: "2", body: {text: oak leaves, board: "2"}}}
  - do: {raw: {method: PUT, path: /forum/reply/1, parent: "1", refresh: true, body: {text: larch needles}}}
---
"_all and _source are a matter of each type":
  - do: {search: {index: forum, q: larch}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._source.text: larch cones}
  - do: {search: {index: forum, q: "text:needles"}}
  - match: {hits.hits.0._type: reply}
  - is_false: hits.hits.0._source
---
"an id matches under every type":
  - do: {search: {index: forum, body: {query: {terms: {_id: ["1"]}}, sort: {_type: desc}}}}
  - match: {hits.hits.0.sort: [topic]}
  - match: {hits.hits.1.sort: [reply]}
---
"_parent serves queries, aggregations, sorts and joins":
  - do:
      search:
        index: forum
        body: {query: {terms: {_parent: ["1"]}}, sort: {_parent: desc}, aggs: {parents: {terms: {field: _parent}}}}
  - match: {hits.hits.0.sort: ["1"]}
  - match: {aggregations.parents.buckets: [{key: "1", doc_count: 1}]}
  - do: {search: {index: forum, body: {query: {has_child: {type: reply, query: {match: {text: needles}}}}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._type: topic}
---
"_timestamp and _routing come from their paths":
  - do: {search: {index: forum, body: {query: {range: {_timestamp: {gte: "1998-01-01"}}}, sort: {_timestamp: desc}}}}
  - match: {hits.hits.0.sort: [1433116800000]}
  - match: {hits.hits.1.sort: [915148800000]}
  - match: {hits.hits.1._routing: "2"}
---
"scripts read the metadata fields":
  - do:
      search:
        index: forum
        body:
          query: {term: {_uid: "reply#1"}}
          script_fields:
            all: {script: "[doc['_uid'].value, doc['_type'].value, doc['_id'].value, doc['_parent'].value, doc['_index'].value, doc['_field_names'].value]"}
  - match: {hits.hits.0.fields.all: ["reply#1", reply, "1", "1", forum, text]}
---
"a type may not give a shared field another analyzer":
  - do:
      catch: /Cannot update parameter \[analyzer\]/
      indices.put_mapping: {index: forum, type: poll, include_type_name: true, body: {properties: {text: {type: string, analyzer: english}}}}
---
"a match on _all highlights the fields that it came from":
  - do: {search: {index: forum, body: {query: {match: {_all: oak}}, highlight: {fields: {"t*": {require_field_match: false}}}}}}
  - match: {hits.hits.0.highlight.text: ["<em>oak</em> leaves"]}
