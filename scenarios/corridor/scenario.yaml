version: 1
description: An invented corridor with bundled expresses, balanced local trains and a freight path.
period: 60
defaults: {dwell: 1-2, turnaround: 8}
lines:
  Express 1: {passengers: 400, stops: {Westgate: , Eastgate: 14-15, Seaport: 31}}
  Express 2: {passengers: 300, stops: {Westgate: , Eastgate: 14-15, Upland: 42}}
  Local 1: {passengers: 150, stops: {Westgate: , Orchard: 6, Foundry: 7, Eastgate: 6}}
  Local 2: {passengers: 150, stops: {Westgate: , Orchard: 6, Foundry: 7, Eastgate: 6, Quarry: 9}}
  Freight: {one_way: true, external: true, passengers: 0, stops: {Westgate: , Eastgate: {run: 18-26, pass: true}, Depot: 5}}
changes: {time: 4, passengers: 20}
vehicles: {price: 1000}
headways:
  main line: {track: [Westgate, Eastgate], lines: [Express 1, Express 2, Local 1, Local 2, Freight], time: 3}
bundles:
  expresses: {track: [Westgate, Eastgate], lines: [Express 1, Express 2], within: 5}
balances:
  locals: {track: [Westgate, Orchard], lines: [Local 1, Local 2], tolerance: 2}
windows:
  freight path: {departure: Freight, at: Westgate, time: [10-14, 40-44]}
