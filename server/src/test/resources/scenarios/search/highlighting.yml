setup:
  - do:
      indices.create:
        index: texts
        body:
          mappings:
            properties:
              body:
                type: text
                fields:
                  vectors: {type: text, term_vector: with_positions_offsets}
                  offsets: {type: text, index_options: offsets}
              label: {type: keyword}
  - do:
      index:
        index: texts
        refresh: true
        body:
          label: "A <b> tag. And more"
          body:
            - One two three. Four five six seven eight nine ten eleven twelve thirteen fourteen. Short one. Tiny.
            - second value two
---
"passages are sentences that fit, and never span values":
  - do: {search: {body: {query: {match: {body: short}}, highlight: {fragment_size: 30, fields: {body: {}}}}}}
  - match: {hits.hits.0.highlight.body: ["<em>Short</em> one. Tiny."]}
  - do: {search: {body: {query: {match: {body: two}}, highlight: {fragment_size: 20, fields: {body: {}}}}}}
  - match: {hits.hits.0.highlight.body: ["One <em>two</em> three.", "second value <em>two</em>"]}
---
"a long sentence is cut at words":
  - do: {search: {body: {query: {match: {body: nine}}, highlight: {fragment_size: 40, fields: {body: {}}}}}}
  - match: {hits.hits.0.highlight.body: ["Four five six seven eight <em>nine</em> ten eleven"]}
  - do: {search: {body: {query: {match: {body: nine}}, highlight: {fragment_size: 1, fields: {body: {}}}}}}
  - match: {hits.hits.0.highlight.body: ["<em>nine</em>"]}
---
"a phrase marks its words only where they stand together, from any source of offsets":
  - do:
      search:
        body:
          query: {multi_match: {query: value tw, type: phrase_prefix, fields: ["body*"]}}
          highlight: {fields: {"body*": {}}}
  - match:
      hits.hits.0.highlight:
        body: ["second <em>value</em> <em>two</em>"]
        body.offsets: ["second <em>value</em> <em>two</em>"]
        body.vectors: ["second <em>value</em> <em>two</em>"]
---
"the other two highlighters":
  - do: {search: {body: {query: {match: {body: three}}, highlight: {type: plain, fragment_size: 10, fields: {body: {}}}}}}
  - match: {hits.hits.0.highlight.body: [" <em>three</em>. Four"]}
  - do:
      search:
        body:
          query: {match_phrase: {body.vectors: value two}}
          highlight: {type: fvh, number_of_fragments: 0, fields: {body.vectors: {}}}
  - match: {hits.hits.0.highlight: {body.vectors: ["second <em>value two</em>"]}}
  - do:
      catch: /should be indexed with term vector/
      search: {body: {highlight: {type: fvh, fields: {body: {}}}}}
---
"the html encoder escapes text, with or without a match":
  - do: {search: {body: {query: {prefix: {label: A}}, highlight: {encoder: html, fields: {label: {}}}}}}
  - match: {hits.hits.0.highlight.label: ["<em>A &lt;b&gt; tag. And more</em>"]}
  - do: {search: {body: {highlight: {encoder: html, type: plain, no_match_size: 50, fields: {label: {}}}}}}
  - match: {hits.hits.0.highlight.label: ["A &lt;b&gt; tag. And more"]}
---
"excluded words are not marked":
  - do:
      search:
        body:
          query: {bool: {should: [{match: {body: tiny}}, {bool: {must_not: {match: {body: second}}}}]}}
          highlight: {fields: {body: {}}}
  - match: {hits.hits.0.highlight.body: ["<em>Tiny</em>."]}
---
"a terms query is highlighted":
  - do: {search: {body: {query: {terms: {body: [tiny, absent]}}, highlight: {fields: {body: {}}}}}}
  - match: {hits.hits.0.highlight.body: ["<em>Tiny</em>."]}
