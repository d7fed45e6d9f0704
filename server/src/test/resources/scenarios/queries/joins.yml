# The expected hits and scores are those of Elasticsearch 7.10.2.
setup:
  - do:
      indices.create:
        index: test
        body:
          mappings:
            properties:
              text: {type: text}
              family: {type: join, relations: {question: [answer, comment]}}
              parts:
                type: nested
                properties:
                  color: {type: keyword}
                  size: {type: long}
                  screws: {type: nested, properties: {kind: {type: keyword}}}
          settings: {number_of_shards: 1}
  - do:
      bulk:
        index: test
        refresh: true
        body:
          - {index: {_id: "1", routing: a}}
          - {family: question, text: why, parts: [{color: red, size: 1}, {color: blue, size: 2, screws: [{kind: wood}]}]}
          - {index: {_id: "2", routing: a}}
          - {family: question, text: how and why, parts: [{color: red, size: 2}, {color: red, size: 3}]}
          - {index: {_id: "3", routing: a}}
          - {family: {name: answer, parent: "1"}, text: because}
          - {index: {_id: "4", routing: a}}
          - {family: {name: answer, parent: "2"}, text: because it is}
          - {index: {_id: "5", routing: a}}
          - {family: {name: answer, parent: "2"}, text: just because}
          - {index: {_id: "6", routing: a}}
          - {family: {name: comment, parent: "1"}, text: because}

---
"a nested query matches within one object":
  - do:
      search: {index: test, body: {query: {nested: {path: parts, query: {term: {parts.color: red}}}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "2"}
  - close_to: {hits.max_score: {value: 0.35667, error: 0.0001}}
  - do:
      search:
        index: test
        body: {query: {nested: {path: parts, query: {term: {parts.color: red}}, score_mode: sum}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "2"}
  - match: {hits.hits.1._id: "1"}
  - close_to: {hits.max_score: {value: 0.71335, error: 0.0001}}
  - do:
      search:
        index: test
        body:
          query:
            nested:
              path: parts
              query: {bool: {filter: [{term: {parts.color: red}}, {term: {parts.size: 2}}]}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "2"}
  - close_to: {hits.max_score: {value: 0.00000, error: 0.0001}}
  - do:
      search:
        index: test
        body:
          query:
            nested:
              path: parts
              query: {nested: {path: parts.screws, query: {term: {parts.screws.kind: wood}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "1"}
  - close_to: {hits.max_score: {value: 0.28768, error: 0.0001}}
  - do:
      search:
        index: test
        body: {query: {nested: {path: parts, query: {term: {parts.color: red}}, inner_hits: {}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "2"}
  - close_to: {hits.max_score: {value: 0.35667, error: 0.0001}}
  - match: {hits.hits.1.inner_hits.parts.hits.total.value: 2}
  - do:
      search: {index: test, body: {query: {term: {parts.color: red}}}}
  - length: {hits.hits: 0}
  - do:
      search: {index: test, body: {query: {ids: {values: ["1"]}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "1"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      search:
        index: test
        body: {query: {nested: {path: absent, query: {term: {parts.color: red}}, ignore_unmapped: true}}}
  - length: {hits.hits: 0}
  - do:
      catch: "/failed to find nested object/"
      search: {index: test, body: {query: {nested: {path: text, query: {term: {parts.color: red}}}}}}

---
"parents and children find each other":
  - do:
      search:
        index: test
        body: {query: {has_child: {type: answer, query: {match: {text: because}}, score_mode: sum}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "2"}
  - match: {hits.hits.1._id: "1"}
  - close_to: {hits.max_score: {value: 0.77656, error: 0.0001}}
  - do:
      search:
        index: test
        body: {query: {has_child: {type: answer, query: {match_all: {}}, min_children: 2}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "2"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      search:
        index: test
        body: {query: {has_child: {type: comment, query: {match_all: {}}, inner_hits: {}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "1"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - match: {hits.hits.0.inner_hits.comment.hits.hits.0._id: "6"}
  - do:
      search:
        index: test
        body:
          query:
            has_parent: {parent_type: question, query: {match: {text: why}}, score: true, inner_hits: {}}
  - length: {hits.hits: 4}
  - match: {hits.hits.0._id: "3"}
  - match: {hits.hits.1._id: "6"}
  - match: {hits.hits.2._id: "4"}
  - close_to: {hits.max_score: {value: 1.26481, error: 0.0001}}
  - match: {hits.hits.0.inner_hits.question.hits.hits.0._id: "1"}
  - do:
      search: {index: test, body: {query: {parent_id: {type: answer, id: "2"}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "4"}
  - match: {hits.hits.1._id: "5"}
  - close_to: {hits.max_score: {value: 0.69315, error: 0.0001}}
  - do:
      catch: "/as a child/"
      search: {index: test, body: {query: {has_child: {type: question, query: {match_all: {}}}}}}
