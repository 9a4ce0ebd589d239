# An invented symmetric network with an even number of trains, each in a circulation of its own.
version: 1
period: 60
symmetry: true
lines:
  Coast: {trains: 2, flexible: false, turnaround: 5, dwell: 1-3, stops: {Cove: , Bridge: 14, Cape: 17}}
  Vale: {trains: 3, turnaround: 4, dwell: 1-3, stops: {Farm: , Bridge: 9, Mill: 12}}
changes: {time: 2, passengers: 25}
vehicles: {price: 100}
