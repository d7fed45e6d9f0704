"legacy templates merge by order, under the request":
  - do:
      indices.put_template:
        name: base
        body:
          index_patterns: "web-*"
          settings: {number_of_shards: 2, refresh_interval: 9s}
          mappings: {properties: {path: {type: keyword, store: true}}}
          aliases: {"{index}-all": {}}
  - do:
      indices.put_template:
        name: finer
        body: {index_patterns: "web-e*", order: 1, settings: {number_of_shards: 3}, mappings: {properties: {path: {type: text}}}}
  - do:
      warnings: ["index [web-eu] matches multiple legacy templates [base, finer], composable templates will only match a single template"]
      indices.create: {index: web-eu, body: {settings: {refresh_interval: 2s}}}
  - do: {indices.get: {index: web-eu}}
  - match: {web-eu.settings.index.number_of_shards: "3"}
  - match: {web-eu.settings.index.refresh_interval: 2s}
  - match: {web-eu.mappings.properties.path: {type: text, store: true}}
  - match: {web-eu.aliases: {web-eu-all: {}}}
---
"a template for every name spares hidden indices":
  - do: {indices.put_template: {name: every, body: {index_patterns: "*", settings: {number_of_shards: 2}}}}
  - do: {indices.create: {index: quiet, body: {settings: {hidden: true}}}}
  - do: {indices.get_settings: {index: quiet}}
  - match: {quiet.settings.index.number_of_shards: "1"}
---
"a composable template replaces fields and merges objects":
  - do:
      cluster.put_component_template:
        name: part
        body: {template: {mappings: {properties: {host: {properties: {name: {type: keyword, store: true}, port: {type: integer}}}}}}}
  - do:
      indices.put_index_template:
        name: whole
        body: {index_patterns: "app-*", composed_of: [part], template: {mappings: {properties: {host.name: {type: text}}}}}
  - do: {index: {index: app-1, body: {}}}
  - do: {indices.get_mapping: {index: app-1}}
  - match: {app-1.mappings.properties.host.properties: {name: {type: text}, port: {type: integer}}}
  - do: {catch: /still in use/, cluster.delete_component_template: {name: part}}
  - do:
      catch: /after composition/
      cluster.put_component_template: {name: part, body: {template: {mappings: {properties: {host: {type: ip}}}}}}
  - do: {catch: /same priority/, indices.put_index_template: {name: rival, body: {index_patterns: "*-1"}}}
  - do: {indices.put_index_template: {name: apart, body: {index_patterns: "db-*"}}}
---
"a template that no index could be made from is refused":
  - do: {catch: /unknown setting/, indices.put_template: {name: bad, body: {index_patterns: "x*", settings: {colour: red}}}}
  - do:
      catch: /mapper_parsing_exception/
      indices.put_template: {name: bad, body: {index_patterns: "x*", mappings: {properties: {a: {type: nothing}}}}}
  - do: {catch: /do not exist/, indices.put_index_template: {name: bad, body: {index_patterns: "x*", composed_of: [absent]}}}
  - do: {catch: /not implemented/, indices.put_index_template: {name: bad, body: {index_patterns: "x*", data_stream: {}}}}
