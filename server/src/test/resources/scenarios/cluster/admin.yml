"health waits, and says when it waited in vain":
  - do: {indices.create: {index: wide, body: {settings: {number_of_replicas: 5}}}}
  - do: {cluster.health: {index: wide, wait_for_status: yellow, wait_for_nodes: "ge(1)", level: shards}}
  - match: {indices.wide.shards.0.primary_active: true}
  - do: {catch: request_timeout, cluster.health: {wait_for_status: green, timeout: 10ms}}
  - match: {status: yellow}
  - do: {catch: request_timeout, cluster.health: {index: absent, timeout: 10ms}}
  - match: {status: red}
  - do: {catch: /wait_for_nodes/, cluster.health: {wait_for_nodes: many}}
---
"an index that no node may hold is red, explained, and starts once it may":
  - do:
      indices.create:
        index: picky
        wait_for_active_shards: 0
        body: {settings: {number_of_replicas: 0, routing.allocation.require.rack: r9}}
  - do: {cluster.health: {}}
  - match: {status: red}
  - match: {unassigned_primary_shards: 1}
  - do: {cluster.allocation_explain: {}}
  - match: {can_allocate: "no"}
  - length: {node_allocation_decisions.0.deciders: 1}
  - match: {node_allocation_decisions.0.deciders.0.decider: filter}
  - do: {cluster.allocation_explain: {include_yes_decisions: true}}
  - match: {node_allocation_decisions.0.deciders.0.decision: "YES"}
  - do: {indices.put_settings: {index: picky, body: {routing.allocation.require.rack: null}}}
  - do: {cluster.health: {wait_for_status: green}}
---
"cluster settings are checked alone and together":
  - do: {catch: /not recognized/, cluster.put_settings: {body: {transient: {no.such: 1}}}}
  - do: {catch: /not dynamically updateable/, cluster.put_settings: {body: {persistent: {cluster.name: other}}}}
  - do: {catch: /wrong order/, cluster.put_settings: {body: {transient: {cluster.routing.allocation.disk.watermark.low: 99%}}}}
  - do: {catch: /both be/, cluster.put_settings: {body: {transient: {cluster.routing.allocation.disk.watermark.low: 1gb}}}}
---
"a read-only cluster takes only the change that lifts the block":
  - do: {cluster.put_settings: {body: {transient: {cluster.blocks.read_only: true}}}}
  - do: {catch: forbidden, indices.create: {index: late}}
  - do: {catch: forbidden, cluster.put_settings: {body: {transient: {cluster.metadata.owner: me}}}}
  - do: {cluster.state: {metric: blocks}}
  - match: {blocks.global.6.levels: [write, metadata_write]}
  - do: {cluster.put_settings: {body: {transient: {cluster.blocks.read_only: null}}}}
  - do: {indices.create: {index: late}}
---
"a disk past the flood stage blocks writes until it has room again":
  - do: {index: {index: busy, body: {}}}
  - do:
      cluster.put_settings:
        body: {transient: {cluster.routing.allocation.disk.watermark: {low: 900pb, high: 900pb, flood_stage: 900pb}}}
  - eventually:
      - do: {catch: /flood-stage watermark/, index: {index: busy, body: {}}}
      - match: {status: 429}
  - do:
      cluster.put_settings:
        body: {transient: {cluster.routing.allocation.disk.watermark: {low: 1b, high: 1b, flood_stage: 1b}}}
  - eventually:
      - do: {index: {index: busy, body: {}}}
---
"a deleted index leaves nothing dangling":
  - do: {indices.create: {index: brief}}
  - do: {indices.delete: {index: brief}}
  - do: {raw: {path: /_dangling}}
  - match: {dangling_indices: []}
  - do: {catch: /No dangling index found/, raw: {method: POST, path: /_dangling/any, accept_data_loss: true}}
