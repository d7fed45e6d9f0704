# The expected hits and scores are those of Elasticsearch 7.10.2.
setup:
  - do:
      indices.create:
        index: test
        body: {mappings: {properties: {spot: {type: geo_point}}}, settings: {number_of_shards: 1}}
  - do:
      bulk:
        index: test
        refresh: true
        body:
          - {index: {_id: "1"}}
          - {spot: [2.35, 48.86]}
          - {index: {_id: "2"}}
          - {spot: [-0.13, 51.51]}
          - {index: {_id: "3"}}
          - {spot: [178.44, -18.14]}
          - {index: {_id: "4"}}
          - {spot: [-171.77, -13.83]}

---
"points within a distance, box or polygon, also across the date line":
  - do:
      search: {index: test, body: {query: {geo_distance: {distance: "300km", spot: "49,2"}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "1"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {geo_distance: {distance: "700mi", spot: [180, -16]}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "3"}
  - match: {hits.hits.1._id: "4"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      search:
        index: test
        body: {query: {geo_bounding_box: {spot: {top_left: [170, 0], bottom_right: [-170, -20]}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "3"}
  - match: {hits.hits.1._id: "4"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {geo_bounding_box: {spot: {top_left: u0, bottom_right: u0}}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "1"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {geo_polygon: {spot: {points: [[-2, 50], [2, 50], [0, 53]]}}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "2"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {geo_shape: {spot: {shape: "BBOX (0, 5, 50, 45)"}}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "1"}
  - close_to: {hits.max_score: {value: 0.00000, error: 0.0001}}
  - do:
      search:
        index: test
        body: {query: {geo_distance: {distance: "300km", spot: [362, 49], validation_method: COERCE}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "1"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      catch: "/validate latitude/"
      search: {index: test, body: {query: {geo_distance: {distance: "1km", spot: [1, 99]}}}}
  - do:
      catch: "/failed to find geo_point field/"
      search: {index: test, body: {query: {geo_distance: {distance: "1km", absent: [1, 1]}}}}
