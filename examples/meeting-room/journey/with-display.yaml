# The same, while a browser watches the display on the door.
name: The door shows who has the room
setUp: set-up.ts
strategy: full-coverage
shared:
  holder: null
actors:
  Colleague: { model: colleague, count: 3 }
  Door: { model: door-display, browser: true }
