# yaml-language-server: $schema=./rookery.schema.json
# Copy this to rookery.yaml. The people and ids are made up; docs/settings-reference.md lists every key.
timezone: Europe/London
admins: [ada@co.test]

# Who else may use the console and the REST API. See docs/api.md.
console:
  approvers: [abe@co.test, eli@co.test]
  viewers: [ravi@co.test]
  everyoneViews: false

membership:
  defaults:
    remindEvery: 1d
    expireAfter: 7d
  teams:
    # Approved in Slack, in the channel SLACK_ADMIN_CHANNEL_ID.
    - name: Engineering
      aliases: [eng]
      groupId: c0000000-0000-4000-8000-000000000001
      channels: [C00000001]
      approvers:
        slackGroups: [S0APPROVERS]
      refuseDomains: [rival.test, '*.rival.test']
      escalation:
        after: 2d
        to:
          people: [eli@co.test]

    # Approved in Teams, by two of its owners.
    - name: Design
      groupId: c0000000-0000-4000-8000-000000000002
      quorum: 2
      approvers:
        owners: true
      approvalChannel:
        team: 19:general00000002@thread.tacv2
        channel: 19:approvals00000002@thread.tacv2

# Team analytics reads nothing until an admin enables a channel. See docs/analytics.md.
analytics:
  teams:
    - name: Engineering
      owners: [ada@co.test]
      reports: [weekly]
      workingHours: { start: '09:00', end: '17:30' }

# Needs ANTHROPIC_API_KEY and GitHub credentials. See docs/coding.md.
coding:
  allow:
    people: [rita@co.test]
    slackGroups: [S0APPROVERS]
  budget:
    taskTokens: 3000000
    weeklyTokens: 100000000
  repositories:
    - name: api
      github: co-test/api
      channels: [C00000001]
      lint: node scripts/lint.js
      test: node --test
      preferences: Prefer small functions, and add no dependencies.
      # A repository with dependencies also needs these two:
      # setup: npm ci
      # allowHosts: [registry.npmjs.org]

# Several agents at once in those repositories. See docs/fleet.md.
fleet:
  pageHosts: [docs.co.test]

# Rookery finds work in those repositories. See docs/backlog.md.
# backlog:
#   scan: [push, daily]
#   window: { start: '22:00', end: '06:00' }
#   channel: { slack: C00000001 }

# Walks a journey file on a schedule, and reports when its result changes. See docs/journeys.md.
# journeys:
#   schedules:
#     sign-in:
#       repository: api
#       file: journey/journey.yaml
#       every: 15m
#       reportTo: { slack: C00000001 }
