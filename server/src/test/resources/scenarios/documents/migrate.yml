setup:
  - do:
      indices.create:
        index: products
        body:
          settings: {number_of_shards: 2}
          aliases: {shop: {}}
          mappings:
            properties:
              price: {type: keyword}
              desc: {type: text}
              summary: {type: alias, path: desc}
              legacy_code: {type: keyword}
              parts: {properties: {name: {type: keyword}, count: {type: long}}}
  - do:
      bulk:
        index: products
        refresh: true
        body:
          - {index: {_id: 1, routing: r, version: 9, version_type: external}}
          - {price: "9.50", desc: Running shoes, legacy_code: x, parts: [{name: a, count: 1}, {name: b, count: 2}]}
          - {index: {_id: 2}}
          - {price: "10.25", desc: Walking boots}
---
"a type changes, a field is renamed and one removed, and the rest stays":
  - do: {get: {index: products, id: 1, routing: r}}
  - set: {_seq_no: seq}
  - do:
      raw:
        method: POST
        path: /shop/_migrate
        body:
          properties: {price: {type: scaled_float, scaling_factor: 100}}
          rename: {desc: description, parts.name: parts.label}
          remove: [legacy_code]
  - match: {migrated: true, total: 2, processed: 2, failures: []}
  - do: {get: {index: shop, id: 1, routing: r}}
  - match: {_version: 9, _seq_no: $seq, _routing: r}
  - match: {_source: {price: "9.50", description: Running shoes, parts: [{label: a, count: 1}, {label: b, count: 2}]}}
  - do: {search: {index: shop, body: {query: {range: {price: {gt: 10}}}}}}
  - match: {hits.total.value: 1, hits.hits.0._id: "2"}
  - do: {count: {index: shop, q: "summary:shoes"}}
  - match: {count: 1}
  - do: {indices.get_mapping: {index: products}}
  - is_false: products.mappings.properties.legacy_code
  - do: {catch: bad_request, index: {index: products, id: 3, body: {price: free}}}
---
"an analyzer, a new multi-field and nesting reach old documents":
  - do:
      raw:
        method: POST
        path: /products/_migrate
        body:
          settings: {analysis: {analyzer: {stems: {tokenizer: standard, filter: [lowercase, porter_stem]}}}}
          properties: {desc: {analyzer: stems, fields: {raw: {type: keyword}}}, parts: {type: nested}}
  - do: {count: {index: products, q: "desc:run AND desc.raw:\"Running shoes\""}}
  - match: {count: 1}
  - do:
      count:
        index: products
        body: {query: {nested: {path: parts, query: {bool: {must: [{term: {parts.name: a}}, {term: {parts.count: 2}}]}}}}}
  - match: {count: 0}
---
"a document that does not fit is named, and the index stays as it was":
  - do: {raw: {method: POST, path: /products/_migrate, dry_run: true, body: {properties: {desc: {type: long}}}}}
  - match: {migrated: false, failed: 2}
  - do: {catch: bad_request, raw: {method: POST, path: /products/_migrate, body: {properties: {legacy_code: {type: ip}}}}}
  - match: {migrated: false, failures.0.id: "1", failures.0.field: legacy_code, failures.0.value: x}
  - do: {index: {index: products, id: 3, refresh: true, body: {legacy_code: y}}}
  - do: {count: {index: products, q: "legacy_code:(x OR y)"}}
  - match: {count: 2}
---
"an open scroll finishes on the old documents":
  - do: {search: {index: products, scroll: 1m, size: 1, body: {query: {exists: {field: desc}}, sort: [price]}}}
  - set: {_scroll_id: scroll}
  - do: {raw: {method: POST, path: /products/_migrate, body: {rename: {desc: text}, properties: {price: {type: double}}}}}
  - do: {scroll: {body: {scroll_id: $scroll, scroll: 1m}}}
  - match: {hits.hits.0._source.desc: Running shoes, hits.hits.0.sort: ["9.50"]}
---
"what cannot work is refused at the start":
  - do: {catch: '/has no field \[nothing\]/', raw: {method: POST, path: /products/_migrate, body: {remove: nothing}}}
  - do: {catch: /mapped already/, raw: {method: POST, path: /products/_migrate, body: {rename: {desc: price}}}}
  - do: {catch: '/unknown field \[renames\]/', raw: {method: POST, path: /products/_migrate, body: {renames: {}}}}
  - do: {catch: /only add or change analysis/, raw: {method: POST, path: /products/_migrate, body: {settings: {codec: default}}}}
  - do: {catch: bad_request, raw: {method: POST, path: /products/_migrate, body: {properties: {price: {type: nonsense}}}}}
  - do: {indices.create: {index: partial, body: {mappings: {_source: {excludes: [secret]}}}}}
  - do: {catch: /does not keep the whole/, raw: {method: POST, path: /partial/_migrate, body: {}}}
