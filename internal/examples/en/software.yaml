version: 1
name: Software team
description: A senior role covers all its subordinates and lists only what they lack. Two leads may share a subordinate.
hierarchy: covering
rights: [read, write, approve]
objects:
  wiki: {type: document}
  release-plan: {type: document}
  source-code: {type: repository}
  test-suite: {type: repository}
  server-config: {type: repository}
  production-logs: {type: table}
  build: {type: pipeline, active: true}
  deploy: {type: pipeline, active: true}
roles:
  engineering-head:
    inherits: [tech-lead, release-manager]
    grants: {release-plan: [approve]}
  tech-lead:
    inherits: [developer, tester]
    grants: {source-code: [approve], release-plan: [read]}
  release-manager:
    description: Decides what ships, and ships it.
    inherits: [tester, operator]
    grants: {release-plan: [read, write], deploy: [call]}
  developer:
    inherits: [team-member]
    grants: {source-code: [write], build: [call]}
  tester:
    inherits: [team-member]
    grants: {test-suite: [read, write], build: [call]}
  operator:
    inherits: [team-member]
    grants: {server-config: [read, write], production-logs: [read]}
  team-member:
    grants: {wiki: [read, write], source-code: [read]}
users:
  tara: {roles: [engineering-head]}
  umar: {roles: [tech-lead]}
  vik: {roles: [release-manager]}
  wen: {roles: [developer]}
  yuri: {roles: [developer, operator]}
  zoe: {roles: [tester]}
assertions:
  - {role: tech-lead, cannot: call, object: deploy}
  - {role: release-manager, cannot: write, object: source-code}
