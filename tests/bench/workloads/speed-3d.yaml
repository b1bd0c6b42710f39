# The 3D speed workload: 32 x 32 x 32 hexahedra of degree 4, 2,146,689 nodes, 200 steps.
problem: soildynamics
mesh:
  file: cube.geo
  parameters: {side: 640, cells: 32}
  order: 4
materials:
  1: {vp: 2000, vs: 1000, rho: 2000}
absorbing: {groups: [2]}
sources:
  - type: force
    at: [325, 315, 595]
    force: [0, 0, 1e10]
    signal: {type: ricker, frequency: 20, delay: 0.06}
time: {duration: 0.16, step: 0.0008}
receivers:
  r1: [350, 330, 640]
  r2: [290, 270, 640]
output: {snapshots: 0}
