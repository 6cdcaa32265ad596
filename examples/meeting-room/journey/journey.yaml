# Finds the bug in ../app.ts. Take one actor away, and it never fails.
name: Two colleagues want one room
setUp: set-up.ts
strategy: full-coverage
shared:
  holder: null
actors:
  Ann: { model: colleague }
  Bob: { model: colleague }
