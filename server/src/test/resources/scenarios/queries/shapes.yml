# A square from 0 to 10, a small square inside it, and a line far away.
setup:
  - do:
      indices.create:
        index: test
        body: {mappings: {properties: {area: {type: geo_shape}}}, settings: {number_of_shards: 1}}
  - do:
      bulk:
        index: test
        refresh: true
        body:
          - {index: {_id: "1"}}
          - {area: "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))"}
          - {index: {_id: "2"}}
          - {area: {type: envelope, coordinates: [[2, 4], [4, 2]]}}
          - {index: {_id: "3"}}
          - {area: "LINESTRING (50 50, 60 60)"}

---
"each relation between shapes":
  - do:
      search: {index: test, body: {query: {geo_shape: {area: {shape: "POINT (8 8)", relation: intersects}}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "1"}
  - do:
      search:
        index: test
        body: {query: {geo_shape: {area: {shape: "BBOX (1, 5, 5, 1)", relation: within}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "2"}
  - do:
      search:
        index: test
        body: {query: {geo_shape: {area: {shape: "BBOX (1, 5, 5, 1)", relation: contains}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "1"}
  - do:
      search:
        index: test
        body: {query: {geo_shape: {area: {shape: "BBOX (1, 5, 5, 1)", relation: disjoint}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "3"}
  - do:
      search:
        index: test
        body:
          query:
            geo_shape:
              area: {shape: {type: circle, coordinates: [55, 55.5], radius: "100km"}, relation: intersects}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "3"}
  - do:
      search:
        index: test
        body: {query: {geo_shape: {area: {indexed_shape: {index: test, id: "2", path: area}}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "2"}
  - do:
      catch: "/not found/"
      search: {index: test, body: {query: {geo_shape: {area: {indexed_shape: {index: test, id: "9"}}}}}}
