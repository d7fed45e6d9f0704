# The expected hits and scores are those of Elasticsearch 7.10.2.
setup:
  - do:
      indices.create:
        index: test
        body:
          mappings:
            properties:
              query: {type: percolator}
              text: {type: text}
              price: {type: long}
              parts: {type: nested, properties: {color: {type: keyword}}}
          settings: {number_of_shards: 1}
  - do:
      bulk:
        index: test
        refresh: true
        body:
          - {index: {_id: "1"}}
          - {query: {match: {text: {query: bonsai tree, operator: and}}}}
          - {index: {_id: "2"}}
          - {query: {range: {price: {lt: 10}}}}
          - {index: {_id: "3"}}
          - {query: {bool: {must_not: {match: {text: tree}}}}}
          - {index: {_id: "4"}}
          - {query: {nested: {path: parts, query: {term: {parts.color: red}}}}}
          - {index: {_id: "5"}}
          - {query: {match_phrase: {text: old oak}}}
          - {index: {_id: "6"}}
          - {text: an old oak tree}

---
"finds the stored queries that match":
  - do:
      search:
        index: test
        body: {query: {percolate: {field: query, document: {text: A bonsai tree, price: 50, unmapped: 1}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "1"}
  - close_to: {hits.max_score: {value: 0.26153, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {percolate: {field: query, document: {text: oak old, price: 5}}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "2"}
  - match: {hits.hits.1._id: "3"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      search:
        index: test
        body:
          query: {percolate: {field: query, document: {text: tree, parts: [{color: blue}, {color: red}]}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "4"}
  - close_to: {hits.max_score: {value: 0.31507, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {percolate: {field: query, index: test, id: "6"}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "5"}
  - close_to: {hits.max_score: {value: 0.26153, error: 0.0001}}
  - do:
      search:
        index: test
        body:
          query:
            percolate: {field: query, documents: [{text: tree}, {text: old oak tree}, {text: "tree, old oak"}]}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "5"}
  - close_to: {hits.max_score: {value: 0.38256, error: 0.0001}}
  - match: {hits.hits.0.fields._percolator_document_slot: [1, 2]}
  - do:
      search:
        index: test
        body:
          query: {percolate: {field: query, document: {text: bonsai tree}}}
          highlight: {fields: {text: {}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "1"}
  - close_to: {hits.max_score: {value: 0.26153, error: 0.0001}}
  - match: {hits.hits.0.highlight: {text: ["<em>bonsai</em> <em>tree</em>"]}}
  - do:
      catch: "/to be of type/"
      search: {index: test, body: {query: {percolate: {field: text, document: {}}}}}

---
"refuses to store a query that could not run":
  - do:
      catch: "/No field mapping can be found/"
      index: {index: test, body: {query: {match: {absent: x}}}}
  - do:
      catch: "/unknown query/"
      index: {index: test, body: {query: {mtch: {}}}}
  - do:
      catch: "/For input string/"
      index: {index: test, body: {query: {term: {price: x}}}}

---
"a stored query that picks its words from the document is tried on every document":
  - do:
      index:
        index: test
        id: "similar"
        refresh: true
        body: {query: {more_like_this: {fields: [text], like: "ash elm", min_term_freq: 1, min_doc_freq: 1}}}
  - do:
      search: {index: test, body: {query: {percolate: {field: query, document: {text: ash tree}}}}}
  - match: {hits.hits.0._id: similar}
  - do:
      search: {index: test, body: {query: {percolate: {field: query, document: {text: elm tree}}}}}
  - match: {hits.hits.0._id: similar}
