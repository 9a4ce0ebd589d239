version: 1
description: An invented region with four lines. The scenarios beside this one each change one thing.
period: 60
defaults:
  dwell: 1-3
  turnaround: 6
  passengers: 60
lines:
  Coast:
    trains: 2
    stops: {Quay: , Mill: 11, Market: 9, Abbey: 14, Dunes: 18}
  Hill:
    stops: {Quarry: , Mill: 16, Spa: 12, Summit: 23}
  Lake:
    trains: 2
    stops: {Ferry: , Market: 13, Spa: 10}
  Moor:
    stops: {Spa: , Abbey: 17, Heath: 7}
changes:
  time: 3
  passengers: 10
vehicles:
  price: 300
