"6.8 keys mappings by type and counts hits as a number":
  - do:
      dialect: "6.8"
      indices.create: {index: shop, body: {mappings: {item: {properties: {name: {type: keyword}}}}}}
  - do:
      dialect: "6.8"
      index: {index: shop, type: item, id: 1, refresh: true, body: {name: saw}}
  - do:
      dialect: "6.8"
      index: {index: shop, type: item, id: 1, version: 1, refresh: true, body: {name: axe}}
  - do:
      dialect: "6.8"
      indices.get_mapping: {index: shop}
  - match: {shop.mappings.item.properties.name.type: keyword}
  - do:
      dialect: "6.8"
      search: {index: shop}
  - match: {hits.total: 1}
  - match: {_shards.total: 5}
  - do:
      dialect: "6.8"
      count:
        index: shop
        body: {query: {constant_score: {filter: {bool: {must: {match_all: {}}, should: {term: {name: saw}}}}}}}
  - match: {count: 0}
---
"8 has no types, and is chosen by the media type":
  - do:
      dialect: "8"
      index: {index: shop, id: 1, refresh: true, body: {part: {_index: own, _type: kept}}}
  - is_false: _type
  - do:
      dialect: "8"
      search: {index: shop, body: {aggs: {best: {top_hits: {}}}}}
  - is_false: hits.hits.0._type
  - is_false: aggregations.best.hits.hits.0._type
  - match: {hits.hits.0._source.part._type: kept}
  - do:
      dialect: "8"
      catch: /names a type/
      get: {index: shop, type: item, id: 1}
  - do:
      headers: {Accept: "application/vnd.elasticsearch+json; compatible-with=9"}
      info: {}
  - match: {version.number: 8.0.0}
