setup:
  - do:
      indices.create:
        index: shop
        body:
          settings: {number_of_shards: 2}
          mappings:
            properties:
              tags: {type: keyword}
              link: {type: join, relations: {product: review}}
              offers: {type: nested, properties: {seller: {type: keyword}}}
  - do:
      bulk:
        index: shop
        refresh: true
        body:
          - {index: {_id: p1}}
          - {link: product, tags: [new, sale], offers: [{seller: ann, price: 5}, {seller: ann, price: 7}, {seller: bob, price: 6}]}
          - {index: {_id: p2}}
          - {link: product, tags: [new], offers: [{seller: ann, price: 9}]}
          - {index: {routing: p1}}
          - {link: {name: review, parent: p1}, stars: 4}
          - {index: {routing: p1}}
          - {link: {name: review, parent: p1}, stars: 4}
          - {index: {routing: p2}}
          - {link: {name: review, parent: p2}, stars: 1}
---
"nested objects count in every bucket of their document, and lead back to it once":
  - do:
      search:
        body:
          aggs:
            tags:
              terms: {field: tags}
              aggs:
                offers:
                  nested: {path: offers}
                  aggs:
                    sellers: {terms: {field: offers.seller}, aggs: {products: {reverse_nested: {}}}}
                    cheapest: {top_hits: {size: 1, sort: [offers.price]}}
  - match: {aggregations.tags.buckets.0.offers.sellers.buckets.0: {key: ann, doc_count: 3, products: {doc_count: 2}}}
  - match: {aggregations.tags.buckets.1.offers.doc_count: 3}
  - match: {aggregations.tags.buckets.1.offers.cheapest.hits.hits.0._source: {seller: ann, price: 5}}
---
"children and parents are reached from each bucket":
  - do:
      search:
        body:
          aggs:
            tags: {terms: {field: tags}, aggs: {reviews: {children: {type: review}, aggs: {stars: {sum: {field: stars}}}}}}
            stars: {terms: {field: stars}, aggs: {products: {parent: {type: review}}}}
  - match: {aggregations.tags.buckets.0.reviews: {doc_count: 3, stars: {value: 9.0}}}
  - match: {aggregations.tags.buckets.1.reviews: {doc_count: 2, stars: {value: 8.0}}}
  - match: {aggregations.stars.buckets.0: {key: 4, doc_count: 2, products: {doc_count: 1}}}
---
"indices that map a field differently, or not at all, are merged":
  - do: {index: {index: other, refresh: true, body: {stars: 4.0}}}
  - do: {index: {index: third, refresh: true, body: {name: none}}}
  - do: {search: {body: {aggs: {stars: {terms: {field: stars}}}}}}
  - match: {aggregations.stars.buckets: [{key: 4.0, doc_count: 3}, {key: 1.0, doc_count: 1}]}
