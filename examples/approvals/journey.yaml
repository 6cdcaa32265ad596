# Rookery's own journey. Start the playground with "rookery dev", then run this file.
name: Two people ask, and two decide
baseUrl: http://127.0.0.1:3979
strategy: full-coverage
stepTimeout: 90s
shared:
  requests: []
actors:
  Rita Moreau: { model: requester, browser: true, own: { colleague: bob@co.test } }
  Ravi Nair: { model: requester, browser: true, own: { colleague: dee@co.test } }
  Ada Okafor: { model: approver, browser: true }
  Abe Lindqvist: { model: approver, browser: true }
