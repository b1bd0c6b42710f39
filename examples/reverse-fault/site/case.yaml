# Step 2 of 3. A basin of soft soil under the full wave field that ../region recorded round it.
title: A basin under the fault's full 3D motion
problem: soildynamics
mesh:
  file: ../../../geo/basin.geo
  fmax: 2
  order: 4
  parameters: {width: 800, length: 800, depth: 100, slope: 45}
materials:
  12000: {vs: 400, nu: 0.35, rho: 1800, Q: 20, frequency: 1}
  11000: &rock {vs: 1500, nu: 0.3, rho: 2200}
  10000: *rock
receivers:
  centre: [0, 0, 0]
  west: [-250, 0, 0]
  east: [250, 0, 0]
  north: [0, 250, 0]
  south: [0, -250, 0]
output: {snapshots: 0}
wave: {file: ../region/results/motion.h5drm}
