extends: ../base
description: What does symmetry cost?
symmetry: true
