# The V-shaped canyon with which Gomez and Vergara (2017) present DAMIAN_par: 0.2 wide and 0.1
# deep, under a vertical SV pulse. Units are km, s and g/cm^3.
title: V-shaped canyon of Gomez and Vergara
problem: soildynamics
mesh:
  file: canyon.geo
  order: 2
  scale: 0.1  # the geometry is drawn ten times too large; the receivers below are not
materials:
  10000: &rock {vp: 2, vs: 1, rho: 1}
  11000: *rock
wave:
  type: SV
  angle: 0
  signal: {type: ricker, frequency: 2.5, delay: 2.5}
time: {duration: 10}
receivers:  # y points down
  plateau: [0.5, 0]
  left_rim: [0.9, 0]
  bottom: [1, 0.1]
  right_rim: [1.1, 0]
output: {snapshots: 100}
