setup:
  - do:
      indices.create:
        index: shop
        body:
          mappings:
            properties:
              title: {type: text}
              price: {type: scaled_float, scaling_factor: 100, meta: {unit: eur}}
              maker: {properties: {name: {type: keyword}}}
  - do: {indices.create: {index: stock, body: {mappings: {properties: {price: {type: long, doc_values: false}}}}}}
---
"a new multi-field serves the documents that follow":
  - do: {index: {index: shop, id: old, body: {title: Red Hat}}}
  - do: {indices.put_mapping: {index: shop, body: {properties: {title: {type: text, fields: {raw: {type: keyword}}}}}}}
  - do: {index: {index: shop, id: new, refresh: true, body: {title: Red Hat}}}
  - do: {search: {index: shop, body: {query: {term: {title.raw: Red Hat}}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: new}
---
"norms can be turned off on a field that has documents":
  - do: {index: {index: shop, id: long, refresh: true, body: {title: a red hat with a feather}}}
  - do: {indices.put_mapping: {index: shop, body: {properties: {title: {type: text, norms: false}}}}}
  - do: {index: {index: shop, id: short, refresh: true, body: {title: hat}}}
  - do: {search: {index: shop, body: {query: {match: {title: hat}}}}}
  - set: {hits.hits.0._score: first}
  - match: {hits.hits.1._score: $first}
---
"an update that fails for one index changes none":
  - do:
      catch: /mapper \[price\] cannot be changed from type \[long\] to \[scaled_float\]/
      indices.put_mapping:
        index: shop,stock
        body: {properties: {added: {type: ip}, price: {type: scaled_float, scaling_factor: 100}}}
  - do: {indices.get_mapping: {index: shop}}
  - is_false: shop.mappings.properties.added
---
"a refused document adds no field":
  - do:
      catch: "/failed to parse field \\[price\\] of type \\[scaled_float\\] in document with id '1'. Preview of field's value: 'free'/"
      index: {index: shop, id: "1", body: {colour: red, price: free}}
  - do: {indices.get_mapping: {index: shop}}
  - is_false: shop.mappings.properties.colour
---
"single fields are shown under their simple name":
  - do: {indices.get_field_mapping: {index: shop, fields: "*.name,missing", include_defaults: true}}
  - length: {shop.mappings: 1}
  - match: {shop.mappings.maker\.name.mapping.name.doc_values: true}
---
"capabilities list the indices that disagree":
  - do: {field_caps: {index: "shop,stock", fields: "price,maker.name", include_unmapped: true}}
  - match: {fields.price.long: {type: long, searchable: true, aggregatable: false, indices: [stock]}}
  - match: {fields.price.scaled_float.meta: {unit: [eur]}}
  - match: {fields.maker.object.indices: [shop]}
  - match: {fields.maker\.name.unmapped.indices: [stock]}
---
"capabilities can be limited to indices that have a match":
  - do: {index: {index: stock, refresh: true, body: {price: 5}}}
  - do: {field_caps: {index: "shop,stock", fields: price, body: {index_filter: {range: {price: {gte: 1}}}}}}
  - match: {indices: [stock]}
