setup:
  - do:
      indices.create:
        index: shop
        body:
          settings: {number_of_shards: 2}
          mappings:
            properties:
              name: {type: keyword}
              stock: {type: integer}
              weight: {type: float}
              place: {type: geo_point}
              offers: {type: nested, properties: {price: {type: long}, seller: {type: keyword}}}
  - do:
      bulk:
        index: shop
        refresh: true
        body:
          - {index: {_id: anvil}}
          - {name: anvil, stock: [1, 4], weight: [0.1, 0.2], place: [0, 1], offers: [{price: 9, seller: a}, {price: 2, seller: b}]}
          - {index: {_id: bell}}
          - {name: bell, stock: 2147483647, place: [0, 2], offers: {price: 5, seller: a}}
          - {index: {_id: cog}}
          - {}
---
"missing values go last and show as the extreme of their type":
  - do: {search: {index: shop, body: {sort: [stock, weight, name]}}}
  - match: {hits.max_score: null}
  - match: {hits.hits.0.sort: [1, 0.1, anvil]}
  - match: {hits.hits.1.sort: [2147483647, Infinity, bell]}
  - match: {hits.hits.2.sort: [9223372036854775807, Infinity, null]}
  - do: {search: {index: shop, body: {sort: [{name: {order: desc, missing: _first}}]}}}
  - match: {hits.hits.0._id: cog}
  - match: {hits.hits.1._id: bell}
---
"modes keep the type of the field":
  - do: {search: {index: shop, body: {sort: [{stock: {mode: avg}}, {stock: {mode: sum}}, {weight: {mode: avg}}]}}}
  - match: {hits.hits.0.sort: [3, 5, 0.15]}
---
"nested objects stand for their document":
  - do: {search: {index: shop, body: {sort: [{offers.price: {nested: {path: offers}}}]}}}
  - match: {hits.hits.0._id: anvil}
  - match: {hits.hits.0.sort: [2]}
  - do:
      search:
        index: shop
        body: {sort: [{offers.price: {nested: {path: offers, filter: {term: {offers.seller: a}}}}}]}
  - match: {hits.hits.0._id: bell}
  - match: {hits.hits.1.sort: [9]}
---
"distances and scripts":
  - do: {search: {index: shop, body: {sort: [{_geo_distance: {place: [0, 3], unit: km}}]}}}
  - match: {hits.hits.0._id: bell}
  - gt: {hits.hits.0.sort.0: 111}
  - lt: {hits.hits.0.sort.0: 112}
  - match: {hits.hits.2.sort: [Infinity]}
  - do:
      search:
        index: shop
        body: {sort: [{_script: {type: number, order: desc, script: "doc['stock'].size() * 10 + _score"}}]}
  - match: {hits.hits.0.sort: [21.0]}
---
"scores are tracked beside a sort on request":
  - do: {search: {index: shop, body: {sort: [name], track_scores: true}}}
  - match: {hits.max_score: 1.0}
  - match: {hits.hits.0._score: 1.0}
---
"an unmapped field needs a type":
  - do:
      catch: /No mapping found for \[colour\] in order to sort on/
      search: {index: shop, sort: colour}
  - do: {search: {index: shop, body: {sort: [{colour: {unmapped_type: keyword}}, name]}}}
  - match: {hits.hits.0.sort: [null, anvil]}
---
"numbers and strings do not sort together":
  - do: {index: {index: other, refresh: true, body: {name: 5}}}
  - do:
      catch: /numbers in some indices and strings in others/
      search: {index: "shop,other", sort: name}
---
"search_after must fit the sort":
  - do:
      catch: /search_after has 2 value\(s\) but sort has 1/
      search: {index: shop, body: {sort: [stock], search_after: [1, 2]}}
  - do:
      catch: /Failed to parse search_after value for field/
      search: {index: shop, body: {sort: [stock], search_after: [many]}}
