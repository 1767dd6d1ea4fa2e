version: 1
name: Архив
description: Every key of the first version.
hierarchy: top-down
rights: [read, write]
objects:
  "007": {type: file, description: A name that looks like a number.}
  "sales, north": {}
  indexer: {active: true}
permissions:
  filing:
    "sales, north": [read, write]
roles:
  читатель:
    description: Reads one file.
    grants: {"007": [read]}
  clerk:
    inherits: [читатель]
    permissions: [filing]
  operator:
    grants: {indexer: [call]}
  auditor: {}
users:
  o'neil: {roles: [clerk, operator]}
  вера: {roles: [читатель]}
sessions:
  - [читатель, operator]
constraints:
  - {kind: static, roles: [clerk, auditor], max: 1}
  - {kind: dynamic, roles: [clerk, operator], max: 1}
assertions:
  - {user: o'neil, can: read, object: "007"}
  - {role: читатель, cannot: write, object: "sales, north"}
layout:
  читатель: {x: 40, y: -8}
