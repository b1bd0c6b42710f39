summary: a V-shaped canyon in rock, under a plane wave
geometry: [canyon.geo, drm_box.geo]
parameters:
  width: {default: 400, unit: m, range: [10, 5000], help: from rim to rim}
  depth: {default: 200, unit: m, range: [5, 2000], help: of the canyon}
  vs: {default: 1000, unit: m/s, range: [100, 4000], help: shear-wave speed}
  nu: {default: 0.3, range: [0, 0.49], help: Poisson's ratio}
  rho: {default: 2200, unit: kg/m3, range: [1000, 3500], help: density}
  fmax: {default: 10, unit: Hz, range: [0.5, 50], help: highest frequency; sets the mesh and pulse}
  wave: {default: SV, choices: P|SV|SH, help: type of the incident wave}
  angle: {default: 0, unit: deg, range: [-85, 85], help: from the vertical}
---
# Run it with `ravine run case.yaml`; `ravine check case.yaml` shows the size and cost first.
# Numbers are in m, s and kg, or carry a unit, as in `vs: 1.2 km/s`.
title: V-shaped canyon under a plane ${wave} wave
problem: soildynamics

mesh:
  file: canyon.geo
  order: 4  # degree of the elements; raise it to see whether the answer changes
  parameters:
    width: ${width}
    depth: ${depth}
    margin: ${2.5 * vs / fmax}  # between the canyon and the strip
    strip: ${10 * vs / fmax}  # a thicker strip sends back weaker echoes
    size: ${0.6 * vs / fmax}  # of the elements: 0.6 vs / fmax carries ${fmax} Hz

# By physical group. Instead of vs, nu give vp, vs or E, nu or lambda, mu or K, G.
materials:
  10000: {vs: ${vs}, nu: ${nu}, rho: ${rho}}  # the strip, where the wave enters
  11000: {vs: ${vs}, nu: ${nu}, rho: ${rho}}  # the rock around the canyon

wave:
  type: ${wave}  # P, SV or SH
  angle: ${angle}  # degrees from the vertical, towards +x
  signal:  # the incident displacement
    type: ricker
    frequency: ${fmax / 2.5}  # it reaches up to 2.5 times this
    delay: ${5 / fmax + (depth + width / 2) / vs}  # when its peak would reach flat ground at x = 0
    amplitude: 0.01

time:
  duration: ${20 / fmax + 3 * (depth + width / 2) / vs}  # the step is chosen for you

# Anywhere in the mesh. The whole ground line is recorded too.
receivers:
  left_rim: [${-width / 2}, 0]
  bottom: [0, ${-depth}]
  right_rim: [${width / 2}, 0]
  plateau: [${width / 2 + 2 * vs / fmax}, 0]

output:
  snapshots: 50  # frames of the ParaView film
  fields: u  # add v and a for velocity and acceleration
