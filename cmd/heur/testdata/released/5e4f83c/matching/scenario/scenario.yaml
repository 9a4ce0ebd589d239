version: 1
description: Four invented line segments, which the solver joins at the centre to two through lines.
period: 60
symmetry: true
defaults: {turnaround: 8}
lines:
  Northwest: {stops: {Fernhill: , Centre: 22}}
  Southwest: {stops: {Saltmarsh: , Centre: 37}}
  Northeast: {stops: {Centre: , Oakridge: 29}}
  Southeast: {stops: {Centre: , Riverend: 44}}
matchings:
  centre:
    at: Centre
    from: [Northwest, Southwest]
    to: [Northeast, Southeast]
    headway: 25
    dwell: 1-3
    passengers:
      Northwest: {Northeast: 40, Southeast: 60}
      Southwest: {Northeast: 50, Southeast: 40}
changes: {generate: false}
vehicles: {price: 3000}
