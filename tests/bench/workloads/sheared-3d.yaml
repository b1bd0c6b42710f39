# A cube that its own momentum shears at one rate everywhere, so that every point keeps yielding.
problem: soildynamics
mesh:
  file: cube.geo
  parameters: {side: 320, cells: 16}
  order: 4
materials:
  1: {vp: 2000, vs: 1000, rho: 2000}
absorbing: {groups: []}
initial: {vx: 10 * (z - 160)}
time: {duration: 0.16, step: 0.0008}
solver: {precision: single}
receivers: {r1: [160, 160, 240]}
output: {snapshots: 0}
