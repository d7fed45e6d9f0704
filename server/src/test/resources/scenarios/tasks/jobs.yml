setup:
  - do:
      indices.create: {index: trees, body: {settings: {number_of_shards: 2}}}
  - do:
      bulk:
        index: trees
        refresh: true
        body:
          - {index: {_id: larch}}
          - {kind: conifer, height: 40}
          - {index: {_id: pine}}
          - {kind: conifer, height: 35}
          - {index: {_id: yew}}
          - {kind: conifer, height: 15}
          - {index: {_id: oak}}
          - {kind: broadleaf, height: 30}
---
"a reindex filters, scripts and pipes":
  - do:
      ingest.put_pipeline: {id: stamp, body: {processors: [{set: {field: copied, value: true}}]}}
  - do:
      reindex:
        refresh: true
        body:
          source: {index: trees, query: {match: {kind: conifer}}, _source: [height]}
          dest: {index: tall, pipeline: stamp, routing: =all}
          script: "if (ctx._source.height < 20) { ctx.op = 'noop' } else { ctx._id += '-copy' }"
  - match: {total: 3}
  - match: {created: 2}
  - match: {noops: 1}
  - do: {get: {index: tall, id: larch-copy, routing: all}}
  - match: {_source: {height: 40, copied: true}}
---
"a filtered alias limits a job":
  - do:
      indices.put_alias: {index: trees, name: low, body: {filter: {range: {height: {lt: 32}}}}}
  - do: {delete_by_query: {index: low, q: "kind:conifer", refresh: true, body: {}}}
  - match: {deleted: 1}
  - do: {count: {index: trees}}
  - match: {count: 3}
---
"manual slices share the documents out":
  - do:
      update_by_query: {index: trees, refresh: true, body: {slice: {id: 0, max: 2}, script: "ctx._source.height += 100"}}
  - do:
      update_by_query: {index: trees, refresh: true, body: {slice: {id: 1, max: 2}, script: "ctx._source.height += 100"}}
  - do:
      search: {index: trees, body: {aggs: {total: {sum: {field: height}}}}}
  - match: {aggregations.total.value: 520}
---
"max_docs is exact across slices":
  - do: {update_by_query: {index: trees, slices: 3, max_docs: 3}}
  - match: {updated: 3}
  - length: {slices: 3}
---
"a sort picks which documents max_docs takes":
  - do:
      reindex: {refresh: true, body: {max_docs: 1, source: {index: trees, sort: {height: asc}}, dest: {index: shortest}}}
  - do: {search: {index: shortest}}
  - match: {hits.hits.0._id: yew}
---
"a conflict stops a job unless it is to proceed":
  - do: {reindex: {body: {source: {index: trees}, dest: {index: copy}}}}
  - do:
      catch: conflict
      reindex: {body: {source: {index: trees}, dest: {index: copy, op_type: create}}}
  - length: {failures: 4}
  - do:
      reindex: {body: {conflicts: proceed, source: {index: trees}, dest: {index: copy, version_type: external}}}
  - match: {version_conflicts: 4}
  - match: {failures: []}
---
"mistakes are refused before a job starts":
  - do:
      catch: /cannot write into an index its reading from/
      reindex: {wait_for_completion: false, body: {source: {index: "tre*"}, dest: {index: trees}}}
  - do:
      catch: /compile error/
      update_by_query: {index: trees, wait_for_completion: false, body: {script: "ctx._source +"}}
  - do:
      catch: /_source.* is not supported in this context/
      update_by_query: {index: trees, body: {_source: [height]}}
  - do:
      catch: /not whitelisted/
      reindex: {body: {source: {index: trees, remote: {host: "http://localhost:1"}}, dest: {index: copy}}}
---
"a result is kept until it is deleted":
  - do:
      headers: {X-Opaque-Id: nightly}
      update_by_query: {index: trees, wait_for_completion: false}
  - set: {task: job}
  - do: {tasks.get: {task_id: $job, wait_for_completion: true}}
  - is_true: completed
  - match: {task.action: "indices:data/write/update/byquery"}
  - match: {task.headers.X-Opaque-Id: nightly}
  - match: {response.updated: 4}
  - do: {raw: {method: DELETE, path: "/_tasks/${job}"}}
  - do:
      catch: missing
      tasks.get: {task_id: $job}
---
"a request is a task with children":
  - do: {tasks.list: {actions: "cluster:monitor/tasks/lists*", group_by: parents}}
  - set: {tasks._arbitrary_key_: own}
  - match: {tasks.$own.children.0.action: "cluster:monitor/tasks/lists[n]"}
  - match: {tasks.$own.children.0.parent_task_id: $own}
