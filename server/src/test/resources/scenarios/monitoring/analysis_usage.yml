"the cluster's statistics count analysis components":
  - do:
      indices.create:
        index: notes
        body:
          settings:
            analysis:
              filter: {short: {type: length, max: 5}}
              analyzer: {terse: {tokenizer: standard, filter: [lowercase, short]}}
          mappings: {properties: {title: {type: text, analyzer: terse}, a: {type: text, analyzer: english}, b: {type: text, analyzer: english}}}
  - do: {cluster.stats: {}}
  - match: {indices.analysis.filter_types: [{name: length, count: 1, index_count: 1}]}
  - match: {indices.analysis.built_in_filters: [{name: lowercase, count: 1, index_count: 1}]}
  - match: {indices.analysis.built_in_analyzers: [{name: english, count: 2, index_count: 1}]}
