summary: a trapezoidal valley of soft soil in rock, under a plane wave
geometry: [valley.geo, drm_box.geo]
parameters:
  width: {default: 400, unit: m, range: [10, 5000], help: at the ground}
  depth: {default: 60, unit: m, range: [5, 2000], help: of the soil}
  soil_vs: {default: 300, unit: m/s, range: [50, 2000], help: shear-wave speed of the soil}
  soil_nu: {default: 0.35, range: [0, 0.49], help: Poisson's ratio of the soil}
  soil_rho: {default: 1800, unit: kg/m3, range: [1000, 3500], help: density of the soil}
  vs: {default: 1000, unit: m/s, range: [100, 4000], help: shear-wave speed of the rock}
  nu: {default: 0.3, range: [0, 0.49], help: Poisson's ratio of the rock}
  rho: {default: 2200, unit: kg/m3, range: [1000, 3500], help: density of the rock}
  fmax: {default: 10, unit: Hz, range: [0.5, 50], help: highest frequency; sets the mesh and pulse}
  wave: {default: SV, choices: P|SV|SH, help: type of the incident wave}
  angle: {default: 0, unit: deg, range: [-85, 85], help: from the vertical}
---
# Run it with `ravine run case.yaml`; `ravine check case.yaml` shows the size and cost first.
# Numbers are in m, s and kg, or carry a unit, as in `vs: 1.2 km/s`.
title: Valley of soil under a plane ${wave} wave
problem: soildynamics

mesh:
  file: valley.geo
  order: 4  # degree of the elements; raise it to see whether the answer changes
  parameters:
    width: ${width}
    depth: ${depth}
    floor: 0.5  # width of the flat floor, as a share of the width
    margin: ${2.5 * vs / fmax}  # between the valley and the strip
    strip: ${10 * vs / fmax}  # a thicker strip sends back weaker echoes
    size: ${0.6 * vs / fmax}  # of the elements in the rock: 0.6 vs / fmax carries ${fmax} Hz
    soil_size: ${0.6 * soil_vs / fmax}  # and in the soil

# By physical group. Instead of vs, nu give vp, vs or E, nu or lambda, mu or K, G.
materials:
  10000: {vs: ${vs}, nu: ${nu}, rho: ${rho}}  # the strip, where the wave enters
  11000: {vs: ${vs}, nu: ${nu}, rho: ${rho}}  # the rock around the valley
  12000: {vs: ${soil_vs}, nu: ${soil_nu}, rho: ${soil_rho}}  # the soil

wave:
  type: ${wave}  # P, SV or SH
  angle: ${angle}  # degrees from the vertical, towards +x
  signal:  # the incident displacement
    type: ricker
    frequency: ${fmax / 2.5}  # it reaches up to 2.5 times this
    delay: ${5 / fmax + (depth + width / 2) / vs}  # when its peak would reach flat rock at x = 0
    amplitude: 0.01

time:  # the step is chosen for you
  duration: ${rint(150 / fmax + 30 * (4 * depth + width) / soil_vs + 10 * width / vs) / 10}  # the soil rings on after the pulse

# Anywhere in the mesh. The whole ground line is recorded too.
receivers:
  rock: [${-width / 2 - 2 * vs / fmax}, 0]
  edge: [${-0.375 * width}, 0]
  centre: [0, 0]
  base: [0, ${-depth}]

output:
  snapshots: 50  # frames of the ParaView film
  fields: u  # add v and a for velocity and acceleration
