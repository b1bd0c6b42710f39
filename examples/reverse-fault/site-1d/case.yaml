# Step 3 of 3. The same basin under 3 x 1D input: three vertical plane waves that would move level
# rock just as the fault moves it at the centre. Compare its receivers with those of ../site.
title: A basin under the fault's motion as 3 x 1D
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
wave:
  motion: surface
  signal: {file: ../region/results/receivers/displacement.csv, unit: m}
  components: {x: centre_ux, y: centre_uy, up: centre_uz}
