"a stored _all is searched by default and highlighted as one text":
  - do: {indices.create: {index: people, body: {mappings: {_all: {enabled: true, store: true}}}}}
  - do: {index: {index: people, refresh: true, body: {first: John, last: Smith, born: "1970-10-24"}}}
  - do: {search: {index: people, body: {query: {match_phrase: {_all: john smith}}, highlight: {fields: {_all: {}}}}}}
  - match: {hits.hits.0.highlight._all: ["<em>John</em> <em>Smith</em> 1970-10-24"]}
  - do: {count: {index: people, q: "1970 AND john"}}
  - match: {count: 1}
---
"a template of the Logstash era gives each string a raw field":
  - do:
      indices.put_template:
        name: logs
        include_type_name: true
        body:
          index_patterns: logs-*
          settings: {index.mapping.single_type: false}
          mappings:
            _default_:
              _all: {enabled: true, omit_norms: true}
              dynamic_templates:
                - strings:
                    match: "*"
                    match_mapping_type: string
                    mapping:
                      type: string
                      index: analyzed
                      omit_norms: true
                      fielddata: {format: disabled}
                      fields: {raw: {type: string, index: not_analyzed, doc_values: true, ignore_above: 256}}
              properties:
                "@version": {type: string, index: not_analyzed}
                geoip: {type: object, dynamic: true, path: full, properties: {location: {type: geo_point}}}
  - do: {index: {index: logs-1, type: web, id: "1", body: {host: Web One, "@version": 1}}}
  - do: {index: {index: logs-1, type: mail, id: "1", refresh: true, body: {host: Web One}}}
  - do: {search: {index: logs-1, q: one, body: {sort: _uid, aggs: {hosts: {terms: {field: host.raw}}, types: {terms: {field: _type}}}}}}
  - match: {aggregations.hosts.buckets: [{key: Web One, doc_count: 2}]}
  - match: {aggregations.types.buckets.0.key: mail}
  - match: {hits.hits.1.sort: ["web#1"]}
  - do: {count: {index: logs-1, body: {query: {terms: {_uid: ["mail#1", "mail#2"]}}}}}
  - match: {count: 1}
---
"a modern index takes one type and no _default_":
  - do: {index: {index: one, type: first, body: {a: 1}}}
  - do:
      catch: /would have more than 1 type. \[first, second\]/
      index: {index: one, type: second, body: {a: 1}}
  - do:
      catch: bad_request
      indices.put_mapping: {index: one, type: _default_, include_type_name: true, body: {properties: {}}}
