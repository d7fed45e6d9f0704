"the root names the API version and Larch":
  - do: {info: {}}
  - match: {version.number: 7.10.2}
  - match: {version.build_flavor: default}
  - match: {tagline: "You Know, for Search"}
  - match: {larch.name: Larch}
---
"filter_path keeps and drops":
  - do: {info: {filter_path: "version.n*,**.name,-larch"}}
  - length: {$body: 2}
  - match: {version: {number: 7.10.2}}
  - is_true: name
---
"an unknown parameter is named":
  - do:
      catch: '/unrecognized parameter: \[prety\] -> did you mean \[pretty\]/'
      info: {prety: true}
---
"a body that is not taken is refused":
  - do:
      catch: /does not support having a body/
      raw: {method: GET, path: /, body: {size: 1}}
---
"there is no commercial licence":
  - do: {raw: {path: /_license}}
  - match: {license.type: oss}
  - do: {raw: {path: /_xpack}}
  - match: {features.ilm.available: false}
---
"an API that Larch lacks is named":
  - do:
      catch: /a point in time .* is not implemented/
      raw: {method: POST, path: /logs/_pit?keep_alive=1m}
