setup:
  - do: {indices.create: {index: logs-a, body: {aliases: {logs: {}}}}}
  - do: {indices.create: {index: logs-b, body: {aliases: {logs: {}}}}}
  - do: {indices.create: {index: logs-hidden, body: {settings: {index.hidden: true}}}}
  - do: {indices.create: {index: logs-closed}}
  - do: {indices.close: {index: logs-closed}}
---
"wildcards skip hidden and closed indices unless asked":
  - do: {indices.get: {index: "logs-*"}}
  - length: {$body: 2}
  - do: {indices.get: {index: "logs-*", expand_wildcards: "open,hidden"}}
  - length: {$body: 3}
  - do: {indices.get: {index: "logs-*", expand_wildcards: all}}
  - length: {$body: 4}
  - do: {indices.get: {index: "logs-*", expand_wildcards: none}}
  - length: {$body: 0}
---
"a minus excludes only after a wildcard":
  - do: {indices.get: {index: "logs-*,-logs-a"}}
  - length: {$body: 1}
  - is_true: logs-b
  - do: {catch: missing, indices.get: {index: "logs-b,-logs-a"}}
---
"a closed index takes no reads or writes, and keeps its documents":
  - do: {index: {index: logs-a, id: 1, body: {level: warn}}}
  - do: {indices.close: {index: logs-a}}
  - do: {catch: /index_closed_exception/, get: {index: logs-a, id: 1}}
  - do: {catch: /index_closed_exception/, index: {index: logs-a, id: 2, body: {}}}
  - do: {count: {index: logs, ignore_unavailable: true}}
  - match: {count: 0}
  - do: {indices.open: {index: logs-a}}
  - do: {count: {index: logs}}
  - match: {count: 1}
---
"a malformed or taken name is refused":
  - do: {catch: /must be lowercase/, indices.create: {index: Logs}}
  - do: {catch: /must not contain ':'/, indices.create: {index: "a:b"}}
  - do: {catch: /already exists as alias/, indices.create: {index: logs}}
  - do: {catch: /resource_already_exists_exception/, indices.create: {index: logs-a}}
  - do: {catch: /same name as the alias/, indices.create: {index: twin, body: {aliases: {twin: {}}}}}
---
"date math in a name is resolved and remembered":
  - do: {indices.create: {index: "<day-{2031.03.04||+1d}>"}}
  - match: {index: day-2031.03.05}
  - do: {indices.get_settings: {index: "day-*", filter_path: "**.provided_name", flat_settings: false}}
  - match: {$body: {day-2031.03.05: {settings: {index: {provided_name: "<day-{2031.03.04||+1d}>"}}}}}
---
"the cluster can forbid automatic creation and broad deletion":
  - do:
      cluster.put_settings:
        body: {transient: {action.auto_create_index: "-metrics-old*,+metrics-*", action.destructive_requires_name: true}}
  - do: {index: {index: metrics-new, body: {}}}
  - do: {catch: /forbids automatic creation/, index: {index: metrics-old, body: {}}}
  - do: {catch: /doesn't match/, index: {index: other, body: {}}}
  - do: {catch: /Wildcard expressions/, indices.delete: {index: "logs-*"}}
  - do: {cluster.put_settings: {body: {transient: {"action.*": null}}}}
  - do: {indices.delete: {index: "logs-*"}}
  - do: {indices.exists: {index: logs-closed}}
  - is_false: ""
