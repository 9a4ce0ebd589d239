# An invented network of frequent lines, two of them with a tolerance.
version: 1
period: 60
resolution: 30s
defaults: {dwell: 0:30-2, turnaround: 4}
lines:
  Quay: {trains: 6, stops: {Ferry: , Market: 7, Priory: 5:30, Downs: 9}}
  Park: {trains: 4, tolerance: 1, stops: {Zoo: , Market: 11, Works: 8-9}}
  Moor: {trains: 3, tolerance: 2, stops: {Tarn: , Priory: 13, Fell: 6}}
  Link: {trains: 4, stops: {Downs: , Heath: 12}}
changes: {time: 2, passengers: 30}
vehicles: {price: 200, max: 20}
