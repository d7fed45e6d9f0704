setup:
  - do:
      indices.create:
        index: posts
        body:
          settings: {number_of_shards: 2}
          mappings:
            properties:
              author: {type: keyword}
              text: {type: text, store: true}
              likes: {type: long}
              day: {type: date}
              replies: {type: nested, properties: {votes: {type: nested, properties: {by: {type: keyword}}}}}
  - do:
      bulk:
        index: posts
        refresh: true
        body:
          - {index: {_id: 1}}
          - {author: ann, text: red fox, likes: 1, day: 2020-03-01, replies: [{votes: {by: x}}, {votes: [{by: x}, {by: y}]}]}
          - {index: {_id: 2}}
          - {author: ann, text: red hen, likes: 5}
          - {index: {_id: 3}}
          - {author: bob, text: red red ant, likes: 3}
          - {index: {_id: 4}}
          - {text: blue jay, likes: 4}
---
"fields come from storage, doc values, the source and scripts":
  - do:
      search:
        body:
          query: {ids: {values: [1]}}
          stored_fields: [text]
          docvalue_fields: [{field: day, format: yyyy}, {field: day, format: MM}]
          fields: ["auth*"]
          script_fields: {twice: {script: "doc['likes'].value * 2"}}
  - match: {hits.hits.0.fields: {text: [red fox], day: ["2020", "03"], author: [ann], twice: [2]}}
  - is_false: hits.hits.0._source
---
"inner hits say where they lie":
  - do:
      search:
        body:
          query: {nested: {path: replies.votes, query: {term: {replies.votes.by: y}}, inner_hits: {name: votes}}}
  - match: {hits.hits.0.inner_hits.votes.hits.hits.0._source: {by: y}}
  - match:
      hits.hits.0.inner_hits.votes.hits.hits.0._nested: {field: replies, offset: 1, _nested: {field: votes, offset: 1}}
---
"collapsing keeps one hit of a group, and can list the others":
  - do:
      search:
        body:
          sort: [{likes: desc}]
          collapse: {field: author, inner_hits: {name: least, size: 1, sort: [likes]}}
  - match: {hits.total.value: 4}
  - length: {hits.hits: 3}
  - match: {hits.hits.0.fields.author: [ann]}
  - match: {hits.hits.0.inner_hits.least.hits.total.value: 2}
  - match: {hits.hits.0.inner_hits.least.hits.hits.0._id: "1"}
  - match: {hits.hits.1.inner_hits.least.hits.hits.0._id: "4"}
---
"a rescore changes scores and says how":
  - do:
      search:
        body:
          explain: true
          rescore: {query: {rescore_query: {constant_score: {filter: {term: {author: bob}}, boost: 3}}, query_weight: 0.5}}
  - match: {hits.hits.0._id: "3"}
  - match: {hits.max_score: 3.5}
  - match: {hits.hits.0._explanation.value: 3.5}
  - match: {hits.hits.1._score: 0.5}
---
"a post filter narrows the hits but not the aggregations":
  - do:
      search:
        body: {post_filter: {term: {author: {value: bob, _name: his}}}, aggs: {likes: {sum: {field: likes}}}}
  - match: {hits.total.value: 1}
  - match: {hits.hits.0.matched_queries: [his]}
  - match: {aggregations.likes.value: 13}
---
"totals are counted as far as asked":
  - do: {search: {body: {track_total_hits: 2}}}
  - match: {hits.total: {value: 2, relation: gte}}
  - do: {search: {body: {track_total_hits: 4}}}
  - match: {hits.total: {value: 4, relation: eq}}
  - do: {search: {body: {track_total_hits: false}}}
  - is_false: hits.total
  - do: {count: {index: posts, q: "text:red"}}
  - match: {count: 3}
---
"dfs scores as one shard would":
  - do: {search: {search_type: dfs_query_then_fetch, body: {query: {match: {text: red}}}}}
  - match: {hits.hits.0._id: "3"}
  - match: {hits.hits.1._score: 0.37365946}
  - match: {hits.hits.2._score: 0.37365946}
---
"a shard that fails is reported, or fails the search on request":
  - do: {index: {index: plain, refresh: true, body: {other: 1}}}
  - do: {search: {index: "posts,plain", sort: likes}}
  - match: {_shards.failed: 1}
  - match: {_shards.failures.0.index: plain}
  - length: {hits.hits: 4}
  - do:
      catch: /Partial shards failure/
      search: {index: "posts,plain", sort: likes, allow_partial_search_results: false}
---
"a cached result ends with the next refresh":
  - do: {search: {index: posts, body: {size: 0, aggs: {likes: {sum: {field: likes}}}}}}
  - do: {index: {index: posts, refresh: true, body: {likes: 100}}}
  - do: {search: {index: posts, body: {size: 0, aggs: {likes: {sum: {field: likes}}}}}}
  - match: {aggregations.likes.value: 113}
---
"one search of several fails alone":
  - do:
      msearch:
        body:
          - {index: posts}
          - {size: 0}
          - {index: posts}
          - {query: {nonsense: {}}}
  - match: {responses.0.hits.total.value: 4}
  - match: {responses.1.status: 400}
---
"a profile times queries and collectors":
  - do: {search: {body: {profile: true, query: {match: {text: red fox}}, min_score: 0.01}}}
  - length: {profile.shards: 2}
  - match: {profile.shards.0.searches.0.query.0.description: "/text:red.text:fox/"}
  - match: {profile.shards.0.searches.0.collector.0.reason: search_min_score}
  - match: {profile.shards.0.searches.0.collector.0.children.0.reason: search_top_hits}
---
"explain, validate and term vectors":
  - do: {explain: {index: posts, id: 4, q: "text:red"}}
  - is_false: matched
  - do: {indices.validate_query: {index: posts, explain: true, body: {query: {term: {likes: many}}}}}
  - is_false: valid
  - match: {explanations.0.error: /query_shard_exception/}
  - do: {termvectors: {index: posts, id: 3, fields: text}}
  - match: {term_vectors.text.terms.red.term_freq: 2}
  - match: {term_vectors.text.terms.ant.tokens: [{position: 2, start_offset: 8, end_offset: 11}]}
  - do: {termvectors: {index: posts, body: {doc: {unseen: new words}, fields: [unseen]}}}
  - match: {term_vectors.unseen.terms.words.term_freq: 1}
