# The expected hits and scores are those of Elasticsearch 7.10.2.
setup:
  - do:
      indices.create:
        index: test
        body:
          settings:
            number_of_shards: 1
            analysis:
              filter: {places: {type: synonym_graph, synonyms: ["ny, new york", "fox, bear"]}}
              analyzer: {places: {tokenizer: standard, filter: [lowercase, places]}}
          mappings:
            properties:
              title: {type: text, fields: {english: {type: text, analyzer: english}}}
              body: {type: text, analyzer: standard, search_analyzer: places}
              tag: {type: keyword}
              year: {type: long}
              need: {type: long}
              day: {type: date}
  - do:
      bulk:
        index: test
        refresh: true
        body:
          - {index: {_id: "1"}}
          - {title: The quick brown fox, body: A fox runs through New York at night, tag: [animal, city], year: 2001, need: 2, day: "2020-01-01"}
          - {index: {_id: "2"}}
          - {title: Brown bread, body: Quick recipes for brown bread and quick cakes, tag: [food], year: 2010, need: 1, day: "2020-02-10"}
          - {index: {_id: "3"}}
          - {title: NY pizza, body: The best pizza in NY, tag: [food, city], year: 2015, need: 2, day: "2020-03-05"}
          - {index: {_id: "4"}}
          - {title: Foxes of the world, body: "The red fox is quick, the brown bear is not", tag: [animal], year: 2020, need: 2}
          - {index: {_id: "5"}}
          - {title: New roads to York, body: Walking in the north, year: 1999, need: 1, day: "2019-12-24"}

---
"terms match exactly, and can come from a document":
  - do:
      search: {index: test, body: {query: {term: {tag: food}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "2"}
  - match: {hits.hits.1._id: "3"}
  - close_to: {hits.max_score: {value: 0.80259, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {term: {tag: {value: FOOD, case_insensitive: true}}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "2"}
  - match: {hits.hits.1._id: "3"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {terms: {year: [2001, 2020], boost: 2}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "4"}
  - close_to: {hits.max_score: {value: 2.00000, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {terms: {tag: {index: test, id: "3", path: tag}}}}}
  - length: {hits.hits: 3}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "2"}
  - match: {hits.hits.2._id: "3"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {ids: {values: ["5", "9"]}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "5"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {exists: {field: day}}}}
  - length: {hits.hits: 4}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "2"}
  - match: {hits.hits.2._id: "3"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {term: {absent: 1}}}}
  - length: {hits.hits: 0}

---
"terms_set asks each document how many terms it needs":
  - do:
      search:
        index: test
        body: {query: {terms_set: {tag: {terms: [animal, city], minimum_should_match_field: need}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "1"}
  - close_to: {hits.max_score: {value: 1.60518, error: 0.0001}}
  - do:
      search:
        index: test
        body:
          query:
            terms_set: {tag: {terms: [food, city], minimum_should_match_script: {source: params.num_terms}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "3"}
  - close_to: {hits.max_score: {value: 1.60518, error: 0.0001}}

---
"ranges and patterns":
  - do:
      search: {index: test, body: {query: {range: {year: {gt: 2001, lte: 2015}}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "2"}
  - match: {hits.hits.1._id: "3"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {range: {day: {gte: "2020-02-15||/M"}}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "2"}
  - match: {hits.hits.1._id: "3"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {prefix: {tag: ani}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "4"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {wildcard: {title: "BR*D"}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "2"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {regexp: {tag: "~(food)&c.*"}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "3"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {fuzzy: {tag: fodo}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "2"}
  - match: {hits.hits.1._id: "3"}
  - close_to: {hits.max_score: {value: 0.60194, error: 0.0001}}

---
"compound queries":
  - do:
      search:
        index: test
        body:
          query:
            bool:
              must: {match: {title: brown}}
              should: {term: {tag: animal}}
              filter: {range: {year: {lt: 2020}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "2"}
  - close_to: {hits.max_score: {value: 1.59683, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {bool: {must_not: {match: {title: brown}}}}}}
  - length: {hits.hits: 3}
  - match: {hits.hits.0._id: "3"}
  - match: {hits.hits.1._id: "4"}
  - match: {hits.hits.2._id: "5"}
  - close_to: {hits.max_score: {value: 0.00000, error: 0.0001}}
  - do:
      search:
        index: test
        body:
          query:
            bool:
              should: [{match: {title: brown}}, {term: {tag: city}}, {term: {tag: food}}]
              minimum_should_match: 2
  - length: {hits.hits: 3}
  - match: {hits.hits.0._id: "2"}
  - match: {hits.hits.1._id: "3"}
  - match: {hits.hits.2._id: "1"}
  - close_to: {hits.max_score: {value: 1.83670, error: 0.0001}}
  - do:
      search:
        index: test
        body:
          query: {dis_max: {queries: [{match: {title: brown}}, {match: {body: brown}}], tie_breaker: 0.5}}
  - length: {hits.hits: 3}
  - match: {hits.hits.0._id: "2"}
  - match: {hits.hits.1._id: "1"}
  - match: {hits.hits.2._id: "4"}
  - close_to: {hits.max_score: {value: 1.44768, error: 0.0001}}
  - do:
      search:
        index: test
        body:
          query:
            boosting: {positive: {match: {title: brown}}, negative: {term: {tag: food}}, negative_boost: 0.1}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "2"}
  - close_to: {hits.max_score: {value: 0.79424, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {wrapper: {query: "eyJ0ZXJtIjp7InRhZyI6ImZvb2QifX0="}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "2"}
  - match: {hits.hits.1._id: "3"}
  - close_to: {hits.max_score: {value: 0.80259, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {bool: {should: [{term: {tag: {value: city, _name: town}}}]}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "3"}
  - close_to: {hits.max_score: {value: 0.80259, error: 0.0001}}
  - match: {hits.hits.0.matched_queries: [town]}

---
"functions and scripts change scores":
  - do:
      search:
        index: test
        body:
          query:
            function_score: {query: {match: {title: brown}}, field_value_factor: {field: year, modifier: log1p}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "2"}
  - match: {hits.hits.1._id: "1"}
  - close_to: {hits.max_score: {value: 3.41609, error: 0.0001}}
  - do:
      search:
        index: test
        body:
          query:
            function_score:
              functions: [{gauss: {year: {origin: 2012, scale: 5}}}, {filter: {term: {tag: city}}, weight: 3}]
              score_mode: avg
              min_score: 0.5
  - length: {hits.hits: 3}
  - match: {hits.hits.0._id: "3"}
  - match: {hits.hits.1._id: "2"}
  - match: {hits.hits.2._id: "1"}
  - close_to: {hits.max_score: {value: 0.94479, error: 0.0001}}
  - do:
      search:
        index: test
        body:
          query: {function_score: {exp: {day: {origin: "2020-02-01", scale: "30d"}}, boost_mode: replace}}
  - length: {hits.hits: 5}
  - match: {hits.hits.0._id: "4"}
  - match: {hits.hits.1._id: "2"}
  - match: {hits.hits.2._id: "1"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      search:
        index: test
        body:
          query:
            script_score: {query: {match: {title: brown}}, script: {source: "_score + doc['need'].value"}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "2"}
  - close_to: {hits.max_score: {value: 2.79424, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {script: {script: "doc['year'].value % 5 == 0"}}}}
  - length: {hits.hits: 3}
  - match: {hits.hits.0._id: "2"}
  - match: {hits.hits.1._id: "3"}
  - match: {hits.hits.2._id: "4"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      search:
        index: test
        body: {query: {distance_feature: {field: day, origin: "2020-02-01", pivot: "10d"}}}
  - length: {hits.hits: 4}
  - match: {hits.hits.0._id: "2"}
  - match: {hits.hits.1._id: "1"}
  - match: {hits.hits.2._id: "3"}
  - close_to: {hits.max_score: {value: 0.55556, error: 0.0001}}
  - do:
      catch: "/non-negative score/"
      search:
        index: test
        body: {query: {script_score: {query: {match: {title: brown}}, script: {source: "-1"}}}}

---
"a malformed query is refused by name":
  - do:
      catch: "/unknown query \\[mtch\\] did you mean/"
      search: {index: test, body: {query: {mtch: {}}}}
  - do:
      catch: "/multiple fields/"
      search: {index: test, body: {query: {term: {a: 1, b: 2}}}}
  - do:
      catch: "/does not support \\[oprator\\]/"
      search: {index: test, body: {query: {match: {title: {query: x, oprator: and}}}}}
  - do:
      catch: "/negative \\[boost\\]/"
      search: {index: test, body: {query: {term: {tag: {value: x, boost: -1}}}}}
  - do:
      catch: "/analyzer \\[absent\\] not found/"
      search: {index: test, body: {query: {match: {title: {query: x, analyzer: absent}}}}}
