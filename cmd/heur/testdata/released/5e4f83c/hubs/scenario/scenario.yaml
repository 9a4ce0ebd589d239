version: 1
description: An invented network that has as many hubs as its running times allow.
period: 60
symmetry: true
defaults: {dwell: 2-8, turnaround: 4, passengers: 50}
lines:
  North: {stops: {Aldmoor: , Brack: 55-57, Corvin: 25-27}}
  South: {stops: {Aldmoor: , Dunlow: 41-43, Corvin: 40-44}}
  Link: {stops: {Brack: , Dunlow: 52-56}}
changes: {time: 3, passengers: 10}
hubs:
  Aldmoor: {within: 2-5}
  Brack: {within: 2-5, price: 400}
  Corvin: {time: 30, within: 2-5, price: 400}
  Dunlow: {within: 2-5, price: 100}
