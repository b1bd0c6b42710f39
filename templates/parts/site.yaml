# What every site under a plane wave shares. A template gives the parts heading, sizes and
# receivers, and the value reach: about how far the shape extends from its middle.
geometry: [drm_layers.geo]
parameters:
  layers: {default: none, kind: layers, help: "horizontal layers: a CSV log, or 5:180,20:300 as thickness:vs"}
  vs: {default: 1000, unit: m/s, range: [100, 4000], help: shear-wave speed of the half-space}
  nu: {default: 0.3, range: [0, 0.49], help: its Poisson's ratio}
  rho: {default: 2200, unit: kg/m3, range: [1000, 3500], help: its density}
  Q: {default: 0, range: [0, 1000], help: its quality factor; 0 for no damping}
  fmax: {default: 10, unit: Hz, range: [0.5, 50], help: highest frequency; sets the mesh and pulse}
  wave: {default: SV, choices: P|SV|SH, help: type of the incident wave}
  angle: {default: 0, unit: deg, range: [-85, 85], help: from the vertical}
  record: {default: none, kind: record, help: motion of outcropping rock in place of the pulse}
  unit: {default: stated, kind: text, help: "the record's unit, such as g or cm/s2, if its file has none"}
  dt: {default: stated, kind: text, help: "its time step, if its file has none"}
  column: {default: only, kind: text, help: "its column or channel, by name or number, if it has several"}
rules:
  - holds: record || unit + dt + column == 0
    otherwise: unit, dt and column describe a record; give one with record=FILE, or leave them out
values:
  ringing: 0
  sided: 0
  solid: 0
  margin: 0
  passing: 8 / fmax + 3 * reach / vs
  delay: rint(100 * (3 / fmax + (reach + layers_depth) / vs)) / 100
parts:
  bodies: ""
  terrain: ""
  stages: ""
  absorbing: "type: pml"
---
# Run it with `ravine run case.yaml`; `ravine check case.yaml` shows the size and cost first.
# Numbers are in m, s and kg, or carry a unit, as in `vs: 1.2 km/s`.
# The mesh follows any size, speed or fmax that you change here. The signal, the duration and the
# receivers do not: change them to match.
title: ${heading} under a plane ${wave} wave
problem: soildynamics

mesh:
  file: ${template}.geo
  fmax: ${fmax}  # each material's elements are sized to carry this frequency
  sized_for_order: ${order}  # at this degree
  order: ${order}  # degree of the elements; raise it alone to see whether the answer changes
  parameters:
    ${sizes}
    ${layers_sizes}
    margin: ${margin}  # between the shape and the strip; 0 is automatic
  ${terrain}

# By group: 10000 to 10999 are the strip, where the wave enters, and repeat the site's materials.
# Instead of vs, nu give vp, vs or E, nu. With Q, the speeds hold at `frequency`.
materials:
  ${bodies}
  ${layers_materials}
${?Q == 0}  11000: &rock {vs: ${vs}, nu: ${nu}, rho: ${rho}}  # the half-space
${?Q != 0}  11000: &rock {vs: ${vs}, nu: ${nu}, rho: ${rho}, Q: ${Q}, frequency: 1}  # the half-space
  10000: *rock
${stages}

wave:
  type: ${wave}  # P, SV or SH
  angle: ${angle}  # degrees from the vertical, towards +x
${?solid}  azimuth: ${azimuth}  # degrees from +x towards +y
${?sided}  sides: separate  # each side has its own ground level, layers and free field
${?record}  motion: outcrop  # the signal is the motion of bare rock; or incident, or surface
${?record}  signal:
${?record}    type: record
${?record}    file: ${record}
${?unit}    unit: ${unit}
${?dt}    dt: ${dt}
${?column}    column: ${column}
${?record == 0}  signal:  # the incident displacement
${?record == 0}    type: ricker
${?record == 0}    frequency: ${fmax / 2.5}  # it reaches up to 2.5 times this
${?record == 0}    delay: ${delay}  # when its peak would reach level rock in the middle
${?record == 0}    amplitude: 0.01

absorbing:
  ${absorbing}

${?record == 0}time:  # the step is chosen for you
${?record == 0}  duration: ${rint(10 * (delay + passing + 30 * layers_time + ringing) + 0.5) / 10}  # soil rings on after the pulse
${?record == 0}
# Anywhere in the mesh. The ground is recorded too.
receivers:
  ${receivers}

output:
  snapshots: ${solid ? 25 : 50}  # frames of the ParaView film
  fields: u  # add v and a for velocity and acceleration
