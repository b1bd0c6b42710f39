# 100 x 100 elements, of which two columns are so thin that they need an 8 times shorter step.
problem: soildynamics
mesh:
  file: ../../cases/geo/pinch.geo
  parameters: {cells: 100, narrow: 2, ratio: 16, size: 20}
  order: 4
materials:
  1: {vp: 2000, vs: 1000, rho: 2000}
absorbing: {groups: [2, 4, 5]}
sources:
  - type: force
    at: [150, -50]
    force: [3e9, 1e10]
    signal: {type: ricker, frequency: 3, delay: 0.45}
time: {duration: 2}
receivers:
  before: [700, 0]
  thin: [981, -20]
  beyond: [1200, 0]
output: {snapshots: 0}
