# After section 4 of Liebchen, "Symmetry for Periodic Railway Timetables".
version: 1
description: Symmetry raises the wait at the triangle's six changes from 120 to 180 minutes.
period: 60
symmetry: true
lines:
  AB: {stops: {A: , Mid AB: 35, B: 35}}
  BC: {stops: {B: , Mid BC: 35, C: 35}}
  CA: {stops: {C: , Mid CA: 35, A: 35}}
intervals:
  AB meets halfway:
    from: {departure: AB to B, at: Mid AB}
    to: {departure: AB to A, at: Mid AB}
    time: 0
  BC meets halfway:
    from: {departure: BC to C, at: Mid BC}
    to: {departure: BC to B, at: Mid BC}
    time: 0
  CA meets halfway:
    from: {departure: CA to A, at: Mid CA}
    to: {departure: CA to C, at: Mid CA}
    time: 0
