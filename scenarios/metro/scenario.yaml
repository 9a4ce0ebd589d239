# An invented metro, in the manner of Liebchen and Möhring's study of the Berlin Underground.
version: 1
description: An invented metro of nine lines, every ten minutes, planned in half minutes.
period: 10
resolution: 30s

defaults:
  dwell: 30s
  turnaround: 3
  buffer: 30s

lines:
  M1: {stops: m1.csv, passengers: 900}
  M2: {stops: m2.csv, passengers: 1100}
  M3: {stops: m3.csv, passengers: 500}
  M4: {stops: m4.csv, passengers: 250}
  M5: {stops: m5.csv, passengers: 700}
  M6: {stops: m6.csv, passengers: 1000}
  M7: {stops: m7.csv, passengers: 1200}
  M8: {stops: m8.csv, passengers: 800}
  M9: {stops: m9.csv, passengers: 950}

changes:
  time: 1:30
  buffer: 30s
  stations: {Market Hall: 2:30, Arsenal: 2}
  list: changes.csv
  top: 24
  within: {wait: 5, price: 1000}

# Across the platform, and obligatory.
connections:
  M6 to M7 out: {at: Canal Street, from: M6 from Forest Gate, to: M7 to Heathside, time: 0-1:30, passengers: 850}
  M6 to M7 back: {at: Canal Street, from: M6 from Southend Green, to: M7 to Citadel, time: 0-1:30, passengers: 450}
  M7 to M6 out: {at: Canal Street, from: M7 from Citadel, to: M6 to Southend Green, time: 0-1:30, passengers: 750}
  M7 to M6 back: {at: Canal Street, from: M7 from Heathside, to: M6 to Forest Gate, time: 0-1:30, passengers: 450}
  M1 to M2 out: {at: Opera, from: M1 from Westpark, to: M2 to Windmill, time: 0-1:30, passengers: 500}
  M1 to M2 back: {at: Opera, from: M1 from Brookside, to: M2 to Stadium, time: 0-1:30, passengers: 450}
  M2 to M1 out: {at: Opera, from: M2 from Stadium, to: M1 to Brookside, time: 0-1:30, passengers: 800}
  M2 to M1 back: {at: Opera, from: M2 from Windmill, to: M1 to Westpark, time: 0-1:30, passengers: 750}

vehicles:
  price: 5000
