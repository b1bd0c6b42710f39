title: Surveyed profile under a plane SV wave
problem: soildynamics

mesh:
  file: terrain.geo
  fmax: 10
  sized_for_order: 4
  order: 4
  parameters:
    margin: 0

materials:
  12000: {vs: 350, vp: 700, rho: 2100, plasticity: {yield: drucker-prager, friction: 40, cohesion: 5 kPa, dilation: 0}, damping: {ratio: 1 %, frequencies: [1, 10]}}
  12001: {vs: 250, vp: 1500, rho: 2000, iwan: {reference_strain: 0.1 %}, damping: {ratio: 1 %, frequencies: [1, 10]}}
  12002: &soil_3 {vs: 300, vp: 1600, rho: 1950, Q: 16.6667, frequency: 1}
  10502: *soil_3
  11000: &rock {vs: 900, nu: 0.3, rho: 2200}
  10000: *rock

wave:
  type: SV
  angle: 0
  sides: separate
  motion: outcrop
  signal:
    type: record
    file: RECORD  # the benchmark puts the name here

absorbing:
  type: pml

receivers:
  left_end: [-130, 100]
  right_end: [130, 100]
  crest: [0, 130]
  core: [0, 110]
  face: [30, 114]

output:
  snapshots: 50
  fields: u
time: {duration: 14}
