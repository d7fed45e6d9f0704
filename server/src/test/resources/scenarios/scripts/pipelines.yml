setup:
  - do:
      ingest.put_pipeline:
        id: first
        body:
          processors:
            - drop: {if: "ctx.skip == true"}
            - append: {field: trail, value: "{{_ingest.pipeline}}"}
            - set: {if: "ctx.to != null", field: _index, value: "{{to}}"}
            - convert: {tag: size, field: size, type: integer, ignore_missing: true}
          on_failure:
            - set: {field: failed, value: "{{_ingest.on_failure_processor_tag}}: {{_ingest.on_failure_message}}"}
  - do: {ingest.put_pipeline: {id: last, body: {processors: [{append: {field: trail, value: last}}]}}}
  - do: {indices.create: {index: inbox, body: {settings: {number_of_replicas: 0, default_pipeline: first}}}}
  - do: {indices.create: {index: archive, body: {settings: {number_of_replicas: 0, final_pipeline: last}}}}
---
teardown:
  - do: {ingest.delete_pipeline: {id: "*"}}
---
"the final pipeline is that of the index where the document ends":
  - do: {index: {index: inbox, id: a, body: {to: archive}}}
  - match: {_index: archive}
  - do: {get: {index: archive, id: a}}
  - match: {_source.trail: [first, last]}
---
"each document of a bulk request fares on its own":
  - do:
      bulk:
        index: inbox
        body:
          - {index: {_id: a}}
          - {skip: true}
          - {index: {_id: b}}
          - {size: big}
          - {index: {_id: c, pipeline: absent}}
          - {}
          - {index: {_id: d}}
          - {_id: other}
  - match: {items.0.index.result: noop}
  - match: {items.2.index.error.reason: "pipeline with id [absent] does not exist"}
  - match: {items.3.index.status: 400}
  - do: {get: {index: inbox, id: b}}
  - match: {_source.failed: "size: unable to convert [big] to integer"}
---
"a replaced pipeline takes effect at once":
  - do: {index: {index: archive, id: a, body: {}}}
  - do: {ingest.put_pipeline: {id: last, body: {processors: [{set: {field: _index, value: inbox}}]}}}
  - do:
      catch: /final pipeline \[last\] can.+t change the target index/
      index: {index: archive, id: a, body: {}}
---
"a verbose simulation shows each step":
  - do: {ingest.simulate: {id: first, verbose: true, body: {docs: [{_source: {size: big}}]}}}
  - length: {docs.0.processor_results: 5}
  - match: {docs.0.processor_results.0.status: skipped}
  - match: {docs.0.processor_results.1.doc._source.trail: [first]}
  - match: {docs.0.processor_results.3.status: error}
  - match: {docs.0.processor_results.4.doc._ingest.on_failure_processor_type: convert}
---
"pipelines that call each other without end are stopped":
  - do: {ingest.put_pipeline: {id: last, body: {processors: [{pipeline: {name: last}}]}}}
  - do:
      catch: "/Cycle detected for pipeline: last/"
      index: {index: archive, body: {}}
