extends: ../base
description: What do two minutes of buffer on each change cost?
changes:
  buffer: 2
