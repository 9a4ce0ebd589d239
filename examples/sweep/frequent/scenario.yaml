extends: ../base
description: What does a second train on the Hill line buy?
lines:
  Hill:
    trains: 2
