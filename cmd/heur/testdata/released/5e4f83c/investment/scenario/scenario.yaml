version: 1
description: An invented branch line. Is a faster track worth its price, and must a train stop in the loop?
period: 60
symmetry: true
lines:
  Branch:
    turnaround: 5
    passengers: 30
    stops:
      Junction:
      Market: {run: 28, dwell: 1-2}
      Loop: {run: 9, optional: true, dwell: 2-4}
      Dale End: 26
single_tracks:
  dale: {track: [Market, Loop, Dale End], crossing: 1}
new_tracks:
  cut-off: {track: [Junction, Market], run: 15, price: 1200}
vehicles: {price: 1000}
