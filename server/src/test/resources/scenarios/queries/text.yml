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
"match counts words, allows typos and handles a text without words":
  - do:
      search: {index: test, body: {query: {match: {title: brown fox}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "2"}
  - close_to: {hits.max_score: {value: 2.05191, error: 0.0001}}
  - do:
      search:
        index: test
        body: {query: {match: {body: {query: quick brown bread, minimum_should_match: "75%"}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "2"}
  - match: {hits.hits.1._id: "4"}
  - close_to: {hits.max_score: {value: 3.29415, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {match: {title: {query: brown fox, operator: and}}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "1"}
  - close_to: {hits.max_score: {value: 2.05191, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {match: {title: {query: brwon, fuzziness: AUTO}}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "2"}
  - match: {hits.hits.1._id: "1"}
  - close_to: {hits.max_score: {value: 0.82729, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {match: {title.english: {query: the, zero_terms_query: all}}}}}
  - length: {hits.hits: 5}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "2"}
  - match: {hits.hits.2._id: "3"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {match: {year: {query: soon, lenient: true}}}}}
  - length: {hits.hits: 0}
  - do:
      catch: "/For input string/"
      search: {index: test, body: {query: {match: {year: soon}}}}

---
"synonyms of several words match as phrases":
  - do:
      search: {index: test, body: {query: {match: {body: ny}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "3"}
  - close_to: {hits.max_score: {value: 2.61950, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {match: {body: bear}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "4"}
  - match: {hits.hits.1._id: "1"}
  - close_to: {hits.max_score: {value: 1.07428, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {match_phrase: {body: through ny}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "1"}
  - close_to: {hits.max_score: {value: 5.23900, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {match_phrase: {body: {query: runs ny, slop: 1}}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "1"}
  - close_to: {hits.max_score: {value: 2.50183, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {match_phrase_prefix: {body: through new yor}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "1"}
  - close_to: {hits.max_score: {value: 3.92925, error: 0.0001}}

---
"the last word is a prefix only while it may be unfinished":
  - do:
      search: {index: test, body: {query: {match_phrase_prefix: {title: quick br}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "1"}
  - close_to: {hits.max_score: {value: 3.30958, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {match_bool_prefix: {title: pizza bro}}}}
  - length: {hits.hits: 3}
  - match: {hits.hits.0._id: "3"}
  - match: {hits.hits.1._id: "1"}
  - match: {hits.hits.2._id: "2"}
  - close_to: {hits.max_score: {value: 1.63750, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {match_bool_prefix: {title: "pizza bro "}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "3"}
  - close_to: {hits.max_score: {value: 1.63750, error: 0.0001}}
  - do:
      catch: "/Can only use phrase prefix/"
      search: {index: test, body: {query: {match_phrase_prefix: {tag: a b}}}}

---
"multi_match combines fields in each of its ways":
  - do:
      search:
        index: test
        body:
          query:
            multi_match: {query: quick brown, type: best_fields, fields: ["title^2", body], tie_breaker: 0.3}
  - length: {hits.hits: 3}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "2"}
  - match: {hits.hits.2._id: "4"}
  - close_to: {hits.max_score: {value: 4.10382, error: 0.0001}}
  - do:
      search:
        index: test
        body: {query: {multi_match: {query: quick brown, type: most_fields, fields: ["title^2", body]}}}
  - length: {hits.hits: 3}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "2"}
  - match: {hits.hits.2._id: "4"}
  - close_to: {hits.max_score: {value: 4.10382, error: 0.0001}}
  - do:
      search:
        index: test
        body: {query: {multi_match: {query: brown bread, type: phrase, fields: ["title^2", body]}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "2"}
  - close_to: {hits.max_score: {value: 5.34323, error: 0.0001}}
  - do:
      search:
        index: test
        body: {query: {multi_match: {query: bread qui, type: bool_prefix, fields: ["title^2", body]}}}
  - length: {hits.hits: 3}
  - match: {hits.hits.0._id: "2"}
  - match: {hits.hits.1._id: "1"}
  - match: {hits.hits.2._id: "4"}
  - close_to: {hits.max_score: {value: 5.58476, error: 0.0001}}
  - do:
      search:
        index: test
        body:
          query:
            multi_match:
              query: brown night
              type: cross_fields
              fields: ["title^2", body]
              operator: and
              analyzer: standard
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "1"}
  - close_to: {hits.max_score: {value: 2.89823, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {multi_match: {query: "2010"}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "2"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}

---
"query_string reads the syntax of Lucene":
  - do:
      search: {index: test, body: {query: {query_string: {query: "title:(brown -bread) OR tag:city"}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "3"}
  - close_to: {hits.max_score: {value: 1.59683, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {query_string: {query: "year:>=2015 AND _exists_:day"}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "3"}
  - close_to: {hits.max_score: {value: 2.00000, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {query_string: {query: "brwon~ title:FO?", default_field: title}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "2"}
  - close_to: {hits.max_score: {value: 1.63539, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {query_string: {query: NOT brown, default_field: title}}}}
  - length: {hits.hits: 3}
  - match: {hits.hits.0._id: "3"}
  - match: {hits.hits.1._id: "4"}
  - match: {hits.hits.2._id: "5"}
  - close_to: {hits.max_score: {value: 0.00000, error: 0.0001}}
  - do:
      search:
        index: test
        body:
          query: {query_string: {query: "\"fox world\"~2", fields: [title], quote_field_suffix: ".english"}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "4"}
  - close_to: {hits.max_score: {value: 1.19901, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {query_string: {query: "day:[2020-01-01 TO 2020-03-05}"}}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "2"}
  - close_to: {hits.max_score: {value: 1.00000, error: 0.0001}}
  - do:
      catch: "/Failed to parse query/"
      search: {index: test, body: {query: {query_string: {query: "title:("}}}}
  - do:
      catch: "/not allowed as first character/"
      search:
        index: test
        body: {query: {query_string: {query: "*ox", allow_leading_wildcard: false, default_field: title}}}

---
"simple_query_string never fails on syntax":
  - do:
      search: {index: test, body: {query: {simple_query_string: {query: "brown + -bread", fields: [title]}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "1"}
  - close_to: {hits.max_score: {value: 1.79424, error: 0.0001}}
  - do:
      search:
        index: test
        body: {query: {simple_query_string: {query: "\"red fox\" | piz* ((", fields: [title, body]}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "4"}
  - match: {hits.hits.1._id: "3"}
  - close_to: {hits.max_score: {value: 3.10387, error: 0.0001}}
  - do:
      search:
        index: test
        body: {query: {simple_query_string: {query: "quick -brown", fields: [title], flags: WHITESPACE}}}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "1"}
  - match: {hits.hits.1._id: "2"}
  - close_to: {hits.max_score: {value: 2.05191, error: 0.0001}}

---
"spans and intervals look at positions":
  - do:
      search:
        index: test
        body:
          query:
            span_near:
              clauses: [{span_term: {body: quick}}, {span_multi: {match: {prefix: {body: br}}}}]
              slop: 2
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "4"}
  - match: {hits.hits.1._id: "2"}
  - close_to: {hits.max_score: {value: 1.65457, error: 0.0001}}
  - do:
      search:
        index: test
        body:
          query:
            span_near: {clauses: [{span_term: {body: red}}, {span_gap: {body: 2}}, {span_term: {body: quick}}]}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "4"}
  - close_to: {hits.max_score: {value: 1.92437, error: 0.0001}}
  - do:
      search:
        index: test
        body:
          query: {span_not: {include: {span_term: {body: fox}}, exclude: {span_term: {body: red}}, pre: 1}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "1"}
  - close_to: {hits.max_score: {value: 0.82713, error: 0.0001}}
  - do:
      search: {index: test, body: {query: {span_first: {match: {span_term: {body: quick}}, end: 1}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "2"}
  - close_to: {hits.max_score: {value: 0.82713, error: 0.0001}}
  - do:
      search:
        index: test
        body:
          query:
            intervals:
              body:
                all_of:
                  ordered: true
                  max_gaps: 2
                  intervals: [{match: {query: quick}}, {prefix: {prefix: bro}}]
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "4"}
  - match: {hits.hits.1._id: "2"}
  - close_to: {hits.max_score: {value: 0.33333, error: 0.0001}}
  - do:
      search:
        index: test
        body:
          query:
            intervals: {body: {match: {query: quick brown, filter: {not_containing: {match: {query: the}}}}}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "2"}
  - close_to: {hits.max_score: {value: 0.40000, error: 0.0001}}

---
"more_like_this leaves out the document that it starts from":
  - do:
      search:
        index: test
        body:
          query: {more_like_this: {fields: [body], like: [{_id: "2"}], min_term_freq: 1, min_doc_freq: 2}}
  - length: {hits.hits: 1}
  - match: {hits.hits.0._id: "4"}
  - close_to: {hits.max_score: {value: 1.48975, error: 0.0001}}
  - do:
      search:
        index: test
        body:
          query:
            more_like_this: {fields: [title], like: brown pizza, unlike: pizza, min_term_freq: 1, min_doc_freq: 1}
  - length: {hits.hits: 2}
  - match: {hits.hits.0._id: "2"}
  - match: {hits.hits.1._id: "1"}
  - close_to: {hits.max_score: {value: 1.03411, error: 0.0001}}

---
"the old lowercase_expanded_terms decides the case of partial terms":
  - do:
      allowed_warnings:
        - "Deprecated field [lowercase_expanded_terms] used; without it, the field's analyzer normalizes such terms"
      search: {index: test, body: {query: {query_string: {query: "tag:FO*", lowercase_expanded_terms: true}}}}
  - length: {hits.hits: 2}
  - do:
      allowed_warnings:
        - "Deprecated field [lowercase_expanded_terms] used; without it, the field's analyzer normalizes such terms"
      search: {index: test, body: {query: {query_string: {query: "title:BRO*", lowercase_expanded_terms: false}}}}
  - length: {hits.hits: 0}
