version: 1
description: Ostermere, an invented town with two trams and a bus. docs/what-if.md makes a feed of it.
feed: {agency: Ostermere Transport, url: "https://example.org", timezone: Europe/Berlin, date: 2026-05-06}
stations:
  Locks: {lat: 54.500, lon: 6.000}
  Gasworks: {lat: 54.505, lon: 6.025}
  Town Hall: {lat: 54.510, lon: 6.050}
  Exchange: {lat: 54.512, lon: 6.068}
  Infirmary: {lat: 54.520, lon: 6.095}
  Racecourse: {lat: 54.530, lon: 6.125}
  Dunes: {lat: 54.540, lon: 6.030}
  Polytechnic: {lat: 54.490, lon: 6.090}
  Orchards: {lat: 54.475, lon: 6.040}
  Windmill: {lat: 54.545, lon: 6.080}
defaults: {mode: tram, turnaround: 3}
lines:
  A: {every: 15, colour: c8372d, stops: {Locks: , Gasworks: 6, Town Hall: 5, Exchange: 3, Infirmary: 6, Racecourse: 9}}
  B: {every: 30, colour: 1d3f8f, stops: {Dunes: , Town Hall: 11, Exchange: 3, Polytechnic: 8}}
  C: {every: 30, colour: 3c8d40, mode: bus, stops: {Orchards: , Gasworks: 9, Town Hall: 4, Windmill: 12}}
# Today's departures from each end.
windows:
  A out: {departure: A, at: Locks, time: 0}
  A back: {departure: A, at: Racecourse, time: 7}
  B out: {departure: B, at: Dunes, time: 2}
  B back: {departure: B, at: Polytechnic, time: 0}
  C out: {departure: C, at: Orchards, time: 0}
  C back: {departure: C, at: Windmill, time: 0}
