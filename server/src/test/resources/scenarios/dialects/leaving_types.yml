setup:
  - do:
      dialect: "2.4"
      raw: {method: PUT, path: /forum, body: {mappings: {topic: {}, reply: {_parent: {type: topic}}}}}
  - do:
      dialect: "2.4"
      raw:
        method: POST
        path: /forum/_bulk?refresh=true
        body:
          - {index: {_type: topic, _id: 1}}
          - {text: Why do larches turn gold}
          - {index: {_type: reply, _id: 1, _parent: 1}}
          - {text: They shed their needles}
---
"each type gets an index of its own":
  - do:
      reindex: {refresh: true, body: {source: {index: forum, type: topic}, dest: {index: topics, type: _doc}}}
  - match: {created: 1}
  - do: {get: {index: topics, id: 1}}
  - match: {_source.text: /gold/}
---
"the type moves into a field and the id":
  - do:
      reindex:
        refresh: true
        body:
          source: {index: forum}
          dest: {index: posts}
          script: "ctx._source.kind = ctx._type; ctx._source.parent = ctx._parent; ctx._id = ctx._type + '-' + ctx._id; ctx._type = '_doc'"
  - match: {created: 2}
  - do: {search: {index: posts, q: "kind:reply"}}
  - match: {hits.hits.0._id: reply-1}
---
"parents become a join field":
  - do:
      indices.create: {index: joined, body: {mappings: {properties: {link: {type: join, relations: {topic: reply}}}}}}
  - do:
      reindex:
        refresh: true
        body:
          source: {index: forum}
          dest: {index: joined}
          script: >
            ctx._source.link = ctx._type == 'topic' ? 'topic' : ['name': 'reply', 'parent': 'topic-' + ctx._parent];
            ctx._routing = 'topic-' + (ctx._parent ?: ctx._id);
            ctx._id = ctx._type + '-' + ctx._id
  - match: {failures: []}
  - do:
      search: {index: joined, body: {query: {has_child: {type: reply, query: {match: {text: needles}}}}}}
  - match: {hits.hits.0._id: topic-1}
