setup:
  - do:
      indices.create:
        index: trees
        body:
          settings: {number_of_replicas: 0}
          mappings:
            properties:
              name: {type: keyword, store: true}
              rings: {type: integer}
              height: {type: double}
              planted: {type: date}
              place: {type: geo_point}
  - do:
      bulk:
        index: trees
        refresh: true
        body:
          - {index: {_id: larch}}
          - {name: larch, rings: [60, 40], height: 30, planted: "1962-03-24", place: "0,1"}
          - {index: {_id: yew}}
          - {name: yew, height: 10, planted: "1962-04-03", place: "0,2"}
---
"a script reads doc values, the source and stored fields":
  - do:
      search:
        index: trees
        body:
          sort: name
          script_fields:
            rings: {script: "doc.rings.size() == 0 ? -1 : doc['rings'].value + doc.rings[-1]"}
            all: {script: "doc['rings']"}
            first: {script: "params._source.rings?.get(0)"}
            stored: {script: "params._fields.name.value"}
            month: {script: "doc.planted.value.month.toString()"}
            km: {script: "Math.round(doc.place.arcDistance(0, 0) / 1000)"}
  - match: {hits.hits.0.fields: {rings: [100], all: [40, 60], first: [60], stored: [larch], month: [MARCH], km: [111]}}
  - match: {hits.hits.1.fields.rings: [-1]}
---
"a missing value and an unknown field are named":
  - do:
      catch: /Use doc\[<field>\].size\(\)==0/
      search: {index: trees, body: {query: {script: {script: "doc.rings.value > 1"}}}}
  - do:
      catch: /No field found for \[ring\] in mapping/
      search: {index: trees, body: {query: {script: {script: "doc.ring.value > 1"}}}}
---
"a decay function gives the decay at one scale":
  - do:
      search:
        index: trees
        body:
          query:
            script_score:
              query: {term: {name: yew}}
              script: >-
                decayNumericLinear(30, 15, 5, 0.5, doc.height.value) + decayNumericGauss(30, 10, 0, 0.5, doc.height.value)
                + decayDateExp('1962-03-24', '5d', '0d', 0.5, doc.planted.value) + saturation(doc.height.value, 30)
  - match: {hits.hits.0._score: 1.0625}
---
"a stored script is used as it is now":
  - do: {put_script: {id: grow, body: {script: {lang: painless, source: "ctx._source.height += params.by"}}}}
  - do: {update: {index: trees, id: yew, body: {script: {id: grow, params: {by: 2}}}}}
  - do: {put_script: {id: grow, body: {script: {lang: painless, source: "ctx._source.height *= params.by"}}}}
  - do: {update: {index: trees, id: yew, _source: true, body: {script: {id: grow, params: {by: 2}}}}}
  - match: {get._source.height: 24}
  - do: {delete_script: {id: grow}}
  - do:
      catch: /unable to find script \[grow\]/
      update: {index: trees, id: yew, body: {script: {id: grow}}}
---
"a script is tried on a document that is not indexed":
  - do:
      scripts_painless_execute:
        body:
          script: {source: "_score * doc.height.value + doc.extra.value"}
          context: score
          context_setup: {index: trees, document: {height: 4, extra: 1}, query: {match_all: {boost: 2}}}
  - match: {result: 9}
  - do: {indices.get_mapping: {index: trees}}
  - is_false: trees.mappings.properties.extra
---
"a parameter of a template stays text":
  - do:
      search_template:
        index: trees
        body:
          source: '{"query": {"terms": {"name": ["{{name}}"]}}}'
          params: {name: 'yew", "larch'}
  - match: {hits.total.value: 0}
  - do:
      search_template:
        index: trees
        body:
          source: '{"query": {"terms": {"name": {{#toJson}}names{{/toJson}} }}}'
          params: {names: [yew, larch]}
  - match: {hits.total.value: 2}
  - do:
      catch: /template is missing/
      search_template: {index: trees, body: {params: {}}}
---
"another language is refused":
  - do:
      catch: /script_lang not supported \[groovy\]/
      update: {index: trees, id: yew, body: {script: {lang: groovy, source: "1"}}}
