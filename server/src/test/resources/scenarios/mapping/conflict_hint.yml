"a conflict points to the migration call":
  - do:
      indices.create: {index: products, body: {mappings: {properties: {price: {type: long}}}}}
  - do:
      catch: bad_request
      indices.put_mapping: {index: products, body: {properties: {price: {type: double}}}}
  - match: {error.hint: /_migrate/}
  - do:
      catch: bad_request
      indices.put_mapping: {index: products, body: {properties: {price: {type: long, store: true}}}}
  - match: {error.hint: /_migrate/}
