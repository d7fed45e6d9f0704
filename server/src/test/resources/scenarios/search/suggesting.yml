setup:
  - do:
      indices.create:
        index: words
        body:
          mappings:
            properties:
              text: {type: text}
              name: {type: completion, contexts: [{name: kind, type: category}]}
  - do:
      bulk:
        index: words
        refresh: true
        body:
          - {index: {_id: 1}}
          - {text: the quick brown fox jumps over, name: {input: [larch, lark], weight: 2, contexts: {kind: [tree, bird]}}}
          - {index: {_id: 2}}
          - {text: quick, name: {input: laurel, weight: 3, contexts: {kind: tree}}}
---
"words":
  - do: {search: {body: {suggest: {fix: {text: a quik, term: {field: text}}}}}}
  - match: {hits.total.value: 0}
  - match: {suggest.fix.1: {text: quik, offset: 2, length: 4, options: [{text: quick, score: 0.75, freq: 2}]}}
---
"phrases":
  - do:
      search:
        body:
          suggest:
            fix:
              text: quik brwn
              phrase:
                field: text
                highlight: {pre_tag: "<", post_tag: ">"}
                collate: {query: {source: {match: {text: "{{suggestion}}"}}}, prune: true}
  - match:
      suggest.fix.0.options:
        - {text: quick brwn, highlighted: <quick> brwn, score: 0.14987096, collate_match: true}
        - {text: quik brown, highlighted: quik <brown>, score: 0.12567301, collate_match: true}
---
"completions list a document once, the weightiest first":
  - do:
      search:
        body: {suggest: {next: {prefix: la, completion: {field: name, contexts: {kind: [tree]}}}}}
  - length: {suggest.next.0.options: 2}
  - match: {suggest.next.0.options.0.text: laurel}
  - match: {suggest.next.0.options.0._source.text: quick}
  - match: {suggest.next.0.options.1.text: larch}
  - match: {suggest.next.0.options.1.contexts: {kind: [tree]}}
  - do:
      catch: /Field \[text\] is not a completion suggest field/
      search: {body: {suggest: {next: {prefix: la, completion: {field: text}}}}}
---
"a suggester must inspect something":
  - do:
      catch: /max_inspections must be between 1 and 10000/
      search: {body: {suggest: {fix: {text: quik, term: {field: text, max_inspections: 0}}}}}
