setup:
  - do:
      indices.create:
        index: notes
        body:
          mappings:
            properties: {text: {type: text, term_vector: with_positions_offsets}, kind: {type: keyword}}
  - do: {index: {index: notes, id: "1", refresh: true, body: {text: "the larch turns gold", kind: tree}}}
---
"every highlighter marks a terms query of one value":
  - do: {search: {body: {query: {terms: {text: [larch]}}, highlight: {type: unified, fields: {text: {}}}}}}
  - match: {hits.hits.0.highlight.text: ["the <em>larch</em> turns gold"]}
  - do: {search: {body: {query: {terms: {text: [larch]}}, highlight: {type: plain, fields: {text: {}}}}}}
  - match: {hits.hits.0.highlight.text: ["the <em>larch</em> turns gold"]}
  - do: {search: {body: {query: {terms: {text: [larch]}}, highlight: {type: fvh, fields: {text: {}}}}}}
  - match: {hits.hits.0.highlight.text: ["the <em>larch</em> turns gold"]}
---
"filters that come down to one term are marked beside a match":
  - do:
      search:
        body:
          query:
            bool:
              must: [{match: {text: gold}}, {regexp: {text: larch}}, {wildcard: {text: turns}}, {fuzzy: {text: {value: the, fuzziness: 0}}}]
              filter: [{terms: {kind: [tree]}}, {ids: {values: ["1"]}}, {range: {kind: {gte: tree, lte: tree}}}]
          highlight: {fields: {"*": {}}}
  - match: {hits.hits.0.highlight.text: ["<em>the</em> <em>larch</em> <em>turns</em> <em>gold</em>"]}
  - match: {hits.hits.0.highlight.kind: ["<em>tree</em>"]}
---
"a filter on another field is no obstacle when any field may match":
  - do:
      search:
        body:
          query: {bool: {must: {match: {text: gold}}, filter: [{terms: {kind: [tree]}}, {ids: {values: ["1"]}}]}}
          highlight: {require_field_match: false, fields: {text: {}}}
  - match: {hits.hits.0.highlight.text: ["the larch turns <em>gold</em>"]}
