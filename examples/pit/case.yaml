# A pit 8 m deep is dug in clay, in four lifts, and then shaken. The floor heaves as it is unloaded,
# the foot of each wall yields, and the wave leaves a wedge behind each wall 2 mm further in.
title: Pit in clay
mesh: {file: pit.geo, order: 3}
materials:
  rock: &rock {vs: 600, nu: 0.3, rho: 2200}
  outer_rock: *rock
  outer_clay: &elastic   # far from the pit, linear clay will do
    {vs: 160, nu: 0.38, rho: 1900, damping: {ratio: 3 %, frequencies: [2, 10]}}
  clay: &clay
    <<: *elastic
    plasticity: {yield: drucker-prager, cohesion: 40 kPa, friction: 15, dilation: 10}
  lift1: *clay
  lift2: *clay
  lift3: *clay
  lift4: *clay
absorbing: {type: pml}
stages:
  - {name: weight, gravity: [0, -9.81], steps: 2}
  - {name: dig-1, remove: lift1, steps: 2}
  - {name: dig-2, remove: lift2, steps: 2}
  - {name: dig-3, remove: lift3, steps: 4}
  - {name: dig-4, remove: lift4, steps: 4}
wave:
  type: SV
  motion: outcrop
  signal: {type: ricker, frequency: 2.5, amplitude: 5 mm}
time: {duration: 4}
receivers:
  rim: [8, 0]
  foot: [8.3, -7.7]
  floor: [0, -8]
  far: [36, 0]
