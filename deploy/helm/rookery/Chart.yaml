apiVersion: v2
name: rookery
description: Turns Teams and Slack messages into durable Temporal workflows.
type: application
version: 0.1.0
appVersion: 0.1.0
# For the sleep hook and appArmorProfile.
kubeVersion: '>=1.30.0-0'
keywords: [temporal, slack, teams, chatops]
