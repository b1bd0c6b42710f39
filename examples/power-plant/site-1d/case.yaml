# Step 3 of 3. The same plant under 3 x 1D input: three vertical plane waves that would move bare
# ground just as the fault moves it at the centre.
title: The plant under the fault's motion as 3 x 1D
problem: soildynamics
mesh: {file: ../../../geo/plant.geo, fmax: 6, order: 4, pieces: 2}
materials:
  containment: {<<: &concrete {E: 20 GPa, nu: 0.21, rho: 2400, damping: {ratio: 2 %, type: kelvin-voigt, frequency: 4}}, shell: {thickness: 1.6}}
  slab: {<<: *concrete, shell: {thickness: 3.5}}
  outer_walls: {<<: *concrete, shell: {thickness: 1.6}}
  inner_walls: {<<: *concrete, shell: {thickness: 0.4}}
  floors: {<<: *concrete, shell: {thickness: 0.6}}
  roof: {<<: *concrete, shell: {thickness: 1}}
  12000:
    name: soil
    vs: 500
    nu: 0.333
    rho: 2000
    damping: 5 %
    frequency: 4
    plasticity: {yield: drucker-prager, friction: 5, match: compression, cohesion: 0.5 kPa, dilation: 0,
                 hardening: {rotational: {modulus: 1000, recall: 973}}}
  11000: &rock {vs: "min(500 + 2 * depth, 2500)", nu: 0.333, rho: 2000}
  10000: *rock
time: {duration: 7}
stages: [{name: self-weight, gravity: [0, 0, -9.81], steps: 1}]
solver: {nonlinear_method: picard, tolerance: 1e-4}
receivers: {slab: [0, 0, 0], dome: [0, 0, 60], west_roof: [-50, -50, 30], east_roof: [50, 50, 30]}
modes: {count: 10}
output: {snapshots: 0, storeys: {containment: {floors: [slab, dome], groups: containment}}}
wave:
  motion: surface
  signal: {file: ../region/results/receivers/displacement.csv, unit: m}
  components: {x: centre_ux, up: centre_uz}  # the fault moves nothing along y there
