# A block that its own momentum shears at one rate everywhere, so that every point keeps yielding.
problem: soildynamics
mesh:
  file: rectangle.geo
  parameters: {width: 1200, height: 1200, cells: 60}
  order: 4
materials:
  1: {vp: 2000, vs: 1000, rho: 2000}
absorbing: {groups: []}
initial: {vx: y - 600}
time: {duration: 1.6, step: 0.0008}
solver: {precision: single}
receivers: {r1: [600, 900]}
output: {snapshots: 0}
