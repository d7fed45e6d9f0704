setup:
  - do:
      dialect: "2.4"
      raw:
        method: POST
        path: /shop
        body:
          settings:
            number_of_shards: 1
            index.translog.flush_threshold_ops: 500
            analysis: {analyzer: {plain: {tokenizer: standard, filter: [standard, lowercase]}}}
          mappings:
            item:
              properties:
                name: {type: string}
                colour: {type: string, index: not_analyzed}
                added: {type: date, format: YYYY-MM-dd}
  - do:
      dialect: "2.4"
      raw:
        method: POST
        path: /shop/item/_bulk?refresh=1
        body:
          - {index: {_id: 1}}
          - {name: Hand saw, colour: Red, price: 12, added: 2015-12-31, maker: {city: Oslo}}
          - {index: {_id: 2}}
          - {name: Chain saw, colour: Blue, price: 250, added: 2016-02-01}
          - {index: {_id: 3}}
          - {name: Axe, price: 30, added: 2016-03-01}
---
"a mapping is shown as it was given":
  - do:
      dialect: "2.4"
      indices.create:
        index: shown
        body:
          mappings:
            item:
              properties:
                a: {type: string, norms: {enabled: false}, fields: {raw: {type: string, index: not_analyzed}}}
                b: {type: string, fielddata: {format: disabled}}
                c: {properties: {d: {type: long, index: "no"}}}
  - do:
      dialect: "2.4"
      raw: {path: /shown/_mapping}
  - match:
      shown.mappings.item:
        properties:
          a: {type: string, norms: {enabled: false}, fields: {raw: {type: string, index: not_analyzed}}}
          b: {type: string, fielddata: {format: disabled}}
          c: {properties: {d: {type: long, index: "no"}}}
---
"the removed search endpoints pass their parameters on":
  - do:
      dialect: "2.4"
      catch: missing
      raw: {path: "/shop/_search/exists?min_score=1000"}
  - do:
      dialect: "2.4"
      raw: {path: "/shop,nowhere/_search/exists?ignore_unavailable=true&q=name:AX*"}
  - match: {exists: true}
  - do:
      dialect: "2.4"
      raw: {path: "/shop,nowhere/_field_stats?fields=colour&ignore_unavailable=true"}
  - is_true: indices._all.fields.colour.doc_count
---
"a template query cannot give another":
  - do:
      dialect: "2.4"
      raw: {method: PUT, path: /_search/template/loop, body: {template: {filtered: {query: {template: {id: loop}}}}}}
  - do:
      dialect: "2.4"
      catch: /cannot.give.another/
      search: {index: shop, body: {query: {template: {id: loop}}}}
---
"filters of old":
  - do:
      dialect: "2.4"
      search:
        index: shop
        body:
          query:
            filtered:
              query: {match: {_all: saw}}
              filter: {and: [{not: {missing: {field: colour}}}, {or: {filters: [{in: {colour: [Red]}}], _cache: true}}]}
  - match: {hits.total: 1}
  - match: {hits.hits.0._id: "1"}
  - do:
      dialect: "2.4"
      search:
        index: shop
        body: {filter: {bool: {must: {exists: {field: price}}, should: {term: {colour: Blue}}}}}
  - match: {hits.total: 1}
  - do:
      dialect: "2.4"
      search:
        body: {query: {indices: {indices: [sh*], query: {match: {name: {query: chain s, type: phrase_prefix}}}, no_match_query: none}}}
  - match: {hits.total: 1}
---
"fields come from the source, on every page of a scan":
  - do:
      dialect: "2.4"
      search: {index: shop, search_type: scan, scroll: 1m, body: {fields: [maker.city], query: {ids: {values: ["1"]}}}}
  - match: {hits.total: 1}
  - length: {hits.hits: 0}
  - set: {_scroll_id: id}
  - do:
      dialect: "2.4"
      raw: {method: POST, path: /_search/scroll?scroll=1m, body: $id}
  - match: {hits.hits.0.fields: {maker.city: [Oslo]}}
  - is_false: hits.hits.0._source
---
"aggregations and scripts of old":
  - do:
      dialect: "2.4"
      search:
        index: shop
        search_type: count
        body:
          aggs:
            colours: {terms: {field: colour, size: 0, order: {_term: asc}}}
            years: {date_histogram: {field: added, interval: year, format: YYYY}}
            taxed: {sum: {script: "doc['price'].value * rate", params: {rate: 2}}}
  - length: {hits.hits: 0}
  - match: {aggregations.colours.buckets.0.key: Blue}
  - match: {aggregations.years.buckets.0.key_as_string: "2015"}
  - match: {aggregations.taxed.value: 584}
---
"names of 1.x":
  - do:
      dialect: "2.4"
      raw: {path: /shop/_search?q=city:oslo}
  - match: {hits.total: 1}
  - do:
      dialect: "2.4"
      raw: {path: /shop/_search?q=item.name:axe}
  - match: {hits.total: 1}
  - do:
      dialect: "2.4"
      raw: {method: DELETE, path: /shop/item/_query?q=axe}
  - match: {deleted: 1}
---
"removed endpoints":
  - do:
      dialect: "2.4"
      catch: missing
      raw: {path: /shop/_search/exists?q=hammer}
  - do:
      dialect: "2.4"
      raw:
        method: POST
        path: /_field_stats?level=indices
        body: {fields: [price], index_constraints: {added: {max_value: {gte: 2016-01-01}, min_value: {lte: 2016-01-31}}}}
  - match: {indices.shop.fields.price.max_value: 250}
  - do:
      dialect: "2.4"
      raw: {method: PUT, path: /shop/_warmer/prices, body: {sort: price}}
  - do:
      dialect: "2.4"
      raw: {path: /shop}
  - match: {shop.warmers.prices.source: {sort: price}}
  - match: {shop.mappings.item.properties.colour: {type: string, index: not_analyzed}}
  - do:
      dialect: "2.4"
      catch: /percolate API.* is not implemented/
      raw: {method: POST, path: /shop/item/_percolate, body: {doc: {}}}
---
"an unknown parameter is ignored, with a warning":
  - do:
      dialect: "2.4"
      warnings: [no effect]
      raw: {path: /shop/_count?cache_buster=1}
  - match: {count: 3}
---
"a Logstash template gives each string a raw sub-field":
  - do:
      dialect: "2.4"
      raw:
        method: PUT
        path: /_template/logstash
        body:
          template: logstash-*
          settings: {index.refresh_interval: 5s}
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
                "@timestamp": {type: date, doc_values: true}
                geoip: {type: object, dynamic: true, properties: {location: {type: geo_point, doc_values: true}}}
  - do:
      dialect: "2.4"
      raw: {path: /_template/logstash}
  - match: {logstash.template: logstash-*}
  - match: {logstash.settings: {index: {refresh_interval: 5s}}}
  - do:
      dialect: "2.4"
      raw:
        method: POST
        path: /_bulk?refresh=true
        body:
          - {index: {_index: logstash-2016.01.01, _type: apache}}
          - {"@timestamp": "2016-01-01T10:00:00Z", agent: Curl Seven}
          - {index: {_index: logstash-2016.01.01, _type: syslog}}
          - {"@timestamp": "2016-01-01T11:00:00Z", program: cron}
  - is_false: errors
  - do:
      dialect: "2.4"
      search: {index: logstash-*, q: seven, body: {aggs: {agents: {terms: {field: agent.raw}}}}}
  - match: {hits.hits.0._type: apache}
  - match: {aggregations.agents.buckets.0.key: Curl Seven}
---
"a time to live counts from a given timestamp even if none is kept":
  - do:
      dialect: "2.4"
      raw: {method: PUT, path: /shop/_mapping/session, body: {_ttl: {enabled: true}}}
  - do:
      dialect: "2.4"
      catch: /already_expired_exception/
      raw: {method: PUT, path: /shop/session/1?ttl=1h&timestamp=2015-01-01, body: {}}
