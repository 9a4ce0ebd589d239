version: 1
description: Two invented lines that run as one train as far as Forkby, and swap vehicles at the other end.
period: 60
defaults: {dwell: 2, turnaround: 10, passengers: 200}
lines:
  Coast: {stops: {Capital: , Midfield: 38, Forkby: 27, Sandbay: 33}}
  Valley: {stops: {Capital: , Midfield: 38, Forkby: 27, Glenhead: 49}}
couplings:
  trunk: {track: [Capital, Forkby], lines: [Coast, Valley], time: 5-12, headway: 4}
turnarounds:
  coast to valley: {at: Capital, from: Coast, to: Valley, time: 15}
  valley to coast: {at: Capital, from: Valley, to: Coast, time: 15}
vehicles: {price: 2000}
