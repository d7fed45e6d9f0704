setup:
  - do: {snapshot.create_repository: {repository: backups, body: {type: fs, settings: {location: scenario-backups}}}}
  - do: {indices.create: {index: trees, body: {settings: {number_of_shards: 2, number_of_replicas: 0}, aliases: {plants: {}}}}}
  - do: {index: {index: trees, id: oak, body: {height: 20}}}
  - do: {indices.put_template: {name: kept, body: {index_patterns: "none-*"}}}
  - do: {snapshot.create: {repository: backups, snapshot: first, wait_for_completion: true}}
---
"an index comes back under another name with other settings":
  - do: {index: {index: trees, id: elm, body: {height: 9}}}
  - do:
      snapshot.restore:
        repository: backups
        snapshot: first
        wait_for_completion: true
        body: {rename_pattern: "(.+)", rename_replacement: "old-$1", include_aliases: false, index_settings: {refresh_interval: 7s}}
  - match: {snapshot.shards: {total: 2, failed: 0, successful: 2}}
  - do: {search: {index: old-trees}}
  - match: {hits.total.value: 1}
  - do: {indices.get: {index: old-trees}}
  - match: {old-trees.aliases: {}}
  - match: {old-trees.settings.index.refresh_interval: 7s}
  - do: {update: {index: old-trees, id: oak, body: {doc: {height: 21}}}}
  - match: {_version: 2}
  - match: {_seq_no: 1}
---
"only a closed index is replaced, and the global state only on request":
  - do: {catch: /open index with same name/, snapshot.restore: {repository: backups, snapshot: first}}
  - do: {delete: {index: trees, id: oak}}
  - do: {indices.close: {index: trees}}
  - do: {indices.delete_template: {name: kept}}
  - do: {snapshot.restore: {repository: backups, snapshot: first, wait_for_completion: true, body: {include_global_state: true}}}
  - do: {get: {index: plants, id: oak}}
  - match: {_source.height: 20}
  - do: {indices.exists_template: {name: kept}}
  - is_true: ""
---
"a snapshot of an unchanged index copies nothing, and outlives the first":
  - do: {snapshot.create: {repository: backups, snapshot: second, wait_for_completion: true}}
  - do: {snapshot.status: {repository: backups, snapshot: second}}
  - match: {snapshots.0.stats.incremental.file_count: 0}
  - gt: {snapshots.0.stats.total.file_count: 0}
  - do: {snapshot.clone: {repository: backups, snapshot: second, target_snapshot: third, body: {indices: "tr*"}}}
  - do: {snapshot.delete: {repository: backups, snapshot: "first,sec*"}}
  - do: {indices.delete: {index: trees}}
  - do: {snapshot.restore: {repository: backups, snapshot: third, wait_for_completion: true}}
  - do: {count: {index: trees}}
  - match: {count: 1}
---
"mistakes are named":
  - do: {catch: /path.repo/, snapshot.create_repository: {repository: out, body: {type: fs, settings: {location: ../elsewhere}}}}
  - do: {catch: '/type \[s3\] does not exist/', snapshot.create_repository: {repository: cloud, body: {type: s3}}}
  - do: {catch: /already exists/, snapshot.create: {repository: backups, snapshot: first}}
  - do: {catch: /must be lowercase/, snapshot.create: {repository: backups, snapshot: Loud}}
  - do: {catch: missing, snapshot.restore: {repository: backups, snapshot: first, body: {indices: shrubs}}}
  - do:
      catch: /cannot modify setting/
      snapshot.restore: {repository: backups, snapshot: first, body: {index_settings: {number_of_shards: 1}}}
  - do:
      catch: /rename_replacement/
      snapshot.restore: {repository: backups, snapshot: first, body: {rename_pattern: t, rename_replacement: $3}}
