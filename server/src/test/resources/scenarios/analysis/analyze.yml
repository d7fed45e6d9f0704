# The expected tokens are those of Elasticsearch 7.10.2.
---
"tokenizers":
  - do:
      indices.analyze:
        filter_path: "tokens.token,tokens.position,tokens.start_offset"
        body: {tokenizer: path_hierarchy, text: "/usr/local/bin"}
  - match:
      tokens:
        - {token: "/usr", start_offset: 0, position: 0}
        - {token: "/usr/local", start_offset: 0, position: 0}
        - {token: "/usr/local/bin", start_offset: 0, position: 0}
  - do:
      indices.analyze:
        filter_path: "tokens.token,tokens.position,tokens.start_offset"
        body: {tokenizer: {type: edge_ngram, max_gram: 3, token_chars: [letter]}, text: "ab 1 cd"}
  - match:
      tokens:
        - {token: a, start_offset: 0, position: 0}
        - {token: ab, start_offset: 0, position: 1}
        - {token: c, start_offset: 5, position: 2}
        - {token: cd, start_offset: 5, position: 3}
  - do:
      indices.analyze:
        filter_path: "tokens.token,tokens.position,tokens.start_offset"
        body: {tokenizer: lowercase, text: "Don't STOP"}
  - match:
      tokens:
        - {token: don, start_offset: 0, position: 0}
        - {token: t, start_offset: 4, position: 1}
        - {token: stop, start_offset: 6, position: 2}
  - do:
      indices.analyze:
        filter_path: "tokens.token,tokens.position,tokens.start_offset"
        body: {tokenizer: {type: char_group, tokenize_on_chars: ["-", whitespace]}, text: "a-b c_d"}
  - match:
      tokens:
        - {token: a, start_offset: 0, position: 0}
        - {token: b, start_offset: 2, position: 1}
        - {token: c_d, start_offset: 4, position: 2}
  - do:
      indices.analyze:
        filter_path: "tokens.token,tokens.position,tokens.start_offset"
        body: {tokenizer: uax_url_email, text: "mail a@b.org"}
  - match:
      tokens: [{token: mail, start_offset: 0, position: 0}, {token: "a@b.org", start_offset: 5, position: 1}]

---
"analyzers":
  - do:
      indices.analyze:
        filter_path: "tokens.token,tokens.position,tokens.start_offset"
        body: {analyzer: standard, text: "It's 3.5 U.S. Cafés"}
  - match:
      tokens:
        - {token: "it's", start_offset: 0, position: 0}
        - {token: "3.5", start_offset: 5, position: 1}
        - {token: u.s, start_offset: 9, position: 2}
        - {token: "cafés", start_offset: 14, position: 3}
  - do:
      indices.analyze:
        filter_path: "tokens.token,tokens.position,tokens.start_offset"
        body: {analyzer: english, text: "The dog's running"}
  - match:
      tokens: [{token: dog, start_offset: 4, position: 1}, {token: run, start_offset: 10, position: 2}]
  - do:
      indices.analyze:
        filter_path: "tokens.token,tokens.position,tokens.start_offset"
        body: {analyzer: french, text: "L'été est magnifique"}
  - match:
      tokens: [{token: magnif, start_offset: 10, position: 2}]
  - do:
      indices.analyze:
        filter_path: "tokens.token,tokens.position,tokens.start_offset"
        body: {analyzer: romanian, text: "absenţa"}
  - match:
      tokens: [{token: "absenţ", start_offset: 0, position: 0}]
  - do:
      indices.analyze:
        filter_path: "tokens.token,tokens.position,tokens.start_offset"
        body: {analyzer: fingerprint, text: "b é a b"}
  - match:
      tokens: [{token: a b e, start_offset: 0, position: 0}]

---
"filters":
  - do:
      indices.analyze:
        filter_path: "tokens.token,tokens.position,tokens.start_offset"
        body: {tokenizer: whitespace, filter: [word_delimiter_graph], text: "PowerShot-500"}
  - match:
      tokens:
        - {token: Power, start_offset: 0, position: 0}
        - {token: Shot, start_offset: 5, position: 1}
        - {token: "500", start_offset: 10, position: 2}
  - do:
      indices.analyze:
        filter_path: "tokens.token,tokens.position,tokens.start_offset"
        body: {tokenizer: whitespace, filter: [unique], text: a b a}
  - match:
      tokens: [{token: a, start_offset: 0, position: 0}, {token: b, start_offset: 2, position: 1}]
  - do:
      indices.analyze:
        filter_path: "tokens.token,tokens.position,tokens.start_offset"
        body:
          tokenizer: whitespace
          filter: [{type: multiplexer, filters: ["lowercase, porter_stem"]}]
          text: Going home
  - match:
      tokens:
        - {token: Going, start_offset: 0, position: 0}
        - {token: go, start_offset: 0, position: 0}
        - {token: home, start_offset: 6, position: 1}
  - do:
      indices.analyze:
        filter_path: "tokens.token,tokens.position,tokens.start_offset"
        body:
          tokenizer: whitespace
          filter: [{type: synonym_graph, synonyms: ["ny, new york"]}]
          text: ny pizza
  - match:
      tokens:
        - {token: new, start_offset: 0, position: 0}
        - {token: ny, start_offset: 0, position: 0}
        - {token: york, start_offset: 0, position: 1}
        - {token: pizza, start_offset: 3, position: 2}
  - do:
      indices.analyze:
        filter_path: "tokens.token,tokens.position,tokens.start_offset"
        body:
          tokenizer: whitespace
          filter: [{type: dictionary_decompounder, word_list: [dampf, schiff, dampfschiff]}]
          text: dampfschifffahrt
  - match:
      tokens:
        - {token: dampfschifffahrt, start_offset: 0, position: 0}
        - {token: dampf, start_offset: 0, position: 0}
        - {token: dampfschiff, start_offset: 0, position: 0}
        - {token: schiff, start_offset: 0, position: 0}
  - do:
      indices.analyze:
        filter_path: "tokens.token,tokens.position,tokens.start_offset"
        body: {tokenizer: whitespace, filter: [{type: shingle, output_unigrams: false}], text: a b c}
  - match:
      tokens: [{token: a b, start_offset: 0, position: 0}, {token: b c, start_offset: 2, position: 1}]
  - do:
      indices.analyze:
        filter_path: "tokens.token,tokens.position,tokens.start_offset"
        body:
          tokenizer: whitespace
          filter: [{type: stemmer_override, rules: ["mice => mouse"]}]
          text: mice
  - match:
      tokens: [{token: mouse, start_offset: 0, position: 0}]
  - do:
      indices.analyze:
        filter_path: "tokens.token,tokens.position,tokens.start_offset"
        body:
          tokenizer: standard
          char_filter: [html_strip, {type: mapping, mappings: ["& => and"]}]
          text: "<b>R</b> &amp; D"
  - match:
      tokens:
        - {token: R, start_offset: 3, position: 0}
        - {token: and, start_offset: 9, position: 1}
        - {token: D, start_offset: 15, position: 2}

---
"scripts choose tokens":
  - do:
      indices.analyze:
        filter_path: tokens.token
        body:
          text: a long sentence
          tokenizer: whitespace
          filter:
            - {type: predicate_token_filter, script: {source: "token.position > 0"}}
            - {type: condition, filter: [uppercase], script: {source: "token.term.length() < 5"}}
  - match: {tokens: [{token: LONG}, {token: sentence}]}

---
"explains each step of the analyzer of a field":
  - do:
      indices.create:
        index: test
        body:
          settings:
            analyze.max_token_count: 3
            analysis: {analyzer: {own: {tokenizer: standard, filter: [lowercase, porter_stem]}}}
          mappings: {properties: {text: {type: text, analyzer: own}, size: {type: long}}}
  - do:
      indices.analyze: {index: test, body: {field: text, text: [Cats, Dogs], explain: true}}
  - match: {detail.tokenizer.tokens.0.token: Cats}
  - match: {detail.tokenfilters.1.name: porter_stem}
  - match: {detail.tokenfilters.1.tokens.1.token: dog}
  - match: {detail.tokenfilters.1.tokens.1.position: 101}
  - match: {detail.tokenfilters.1.tokens.1.keyword: false}
  - do:
      catch: /only supported on tokenized fields/
      indices.analyze: {index: test, body: {field: size, text: "1"}}
  - do:
      catch: /exceeded the allowed maximum of \[3\]/
      indices.analyze: {index: test, body: {text: a b c d}}
  - do:
      indices.put_settings: {index: test, body: {analyze.max_token_count: 4}}
  - do:
      indices.analyze: {index: test, body: {text: a b c d}}
  - length: {tokens: 4}
