version: 1
description: An invented crossing of two lines, replanned without spoiling the changes that people are used to.
period: 20
defaults: {dwell: 1-2, turnaround: 3, buffer: 1, passengers: 100}
lines:
  A: {stops: {West: , Cross: 12, East: 9}}
  B: {stops: {North: , Cross: 7, South: 15}}
changes:
  time: 2
  buffer: 1
  top: 3
  within: {wait: 5, price: 150}
  list:
    - {at: Cross, from: A from West, to: B to North, passengers: 90}
    - {at: Cross, from: B from North, to: A to West, passengers: 80}
    - {at: Cross, from: A from East, to: B to South, passengers: 50}
    - {at: Cross, from: B from South, to: A to East, passengers: 40}
    - {at: Cross, from: A from West, to: B to South, passengers: 20}
today:
  timetable: today.csv
  worse: 2
vehicles: {max: 6}
