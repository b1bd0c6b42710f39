# What every site under a plane wave shares. A template gives the parts heading, sizes, receivers
# and profiles, and the value reach: about how far the shape extends from its middle.
parameters:
  layers: {default: none, kind: layers, help: "horizontal layers: a CSV log, or 5:180,20:300 as thickness:vs"}
  vs: {default: 1000, unit: m/s, range: [100, 4000], help: shear-wave speed of the half-space}
  nu: {default: 0.3, range: [0, 0.49], help: its Poisson's ratio}
  rho: {default: 2200, unit: kg/m3, range: [1000, 3500], help: its density}
  Q: {default: 0, range: [0, 1000], help: its quality factor; 0 for no damping}
  fmax: {default: 10, unit: Hz, range: [0.5, 50], help: highest frequency; sets the mesh and pulse}
  wave: {default: SV, choices: P|SV|SH, help: type of the incident wave}
  angle: {default: 0, unit: deg, range: [-85, 85], help: from the vertical}
  record: {default: none, kind: record, alias: records, help: "motion of outcropping rock, or its components as a,b,up; a folder makes a study"}
  unit: {default: stated, kind: text, help: "the record's unit, such as g or cm/s2, if its file has none"}
  dt: {default: stated, kind: text, help: "its time step, if its file has none"}
  column: {default: only, kind: text, help: "its column or channel, by name or number, if it has several; or one for each component"}
  water: {default: none, unit: m, range: [0, 1000], help: "depth of the water table, for soil with curves"}
  analysis: {default: auto, choices: auto|time-domain|frequency-domain|equivalent-linear|nonlinear, help: auto is equivalent-linear if the log has curves}
rules:
  - holds: record || unit + dt + column == 0
    otherwise: unit, dt and column describe a record; give one with record=FILE, or leave them out
  - holds: components == 0 || angle == 0
    otherwise: the components of a record come up vertically; leave out angle, or incline one of them with wave=SV, SH or P
  - holds: analysis != 3 || curves
    otherwise: analysis=equivalent-linear needs soil with curves; give a log with a column 'PI' or 'curves', or leave it out
  - holds: analysis != 4 || curves
    otherwise: analysis=nonlinear needs soil with curves; give a log with a column 'PI' or 'curves', or leave it out
  - holds: given_water == 0 || curved
    otherwise: only soil with curves feels the water; give a log with a column 'PI' or 'curves' and no analysis=time-domain, or leave water out
notes:
  - when: curves && curved == 0
    say: a run in time takes no curves, so these soils are linear, with the damping shown above
  - when: curved && given_water == 0
    say: the soil is taken as dry; give the depth of the water table with water=
  - when: softens && record == 0
    say: the soil softens under a pulse of 0.1 g; give your motion with record=
  - when: meshed && given_fmax == 0
    say: each iteration solves the whole site, so fmax is ${fmax} Hz, half the usual; raise it with fmax=
  - when: softens && filled
    say: the fill has no curves, and stays linear; a comment in the case shows how to give it some
values:
  level: 0
  solid: 0
  filled: 0
  components: several && given_wave == 0
  curved: curves && analysis != 1
  softens: curved && analysis != 2
  # There a column is exact, and a section is solved once for all the records.
  harmonic: "analysis ? analysis == 2 : curves == 0 && (level || records > 1 && solid == 0)"
  iterates: softens && analysis != 4
  meshed: iterates && level == 0
  fmax: "meshed && given_fmax == 0 ? fmax / 2 : fmax"
  # A Ricker pulse of displacement peaks at 6 (pi f)^2 times its size in acceleration, which bare rock doubles.
  pulse: "softens ? rint(1e6 * 0.980665 / (6 * (_pi * fmax / 2.5)^2) / (level ? 1 : 2)) / 1e6 : 0.01"
  ringing: 0
  sided: 0
  margin: 0
  passing: 8 / fmax + 3 * reach / vs
  delay: rint(100 * (3 / fmax + (reach + layers_depth) / vs)) / 100
parts:
  bodies: ""
  terrain: ""
  pieces: ""
  stages: ""
  results: ""
  absorbing: "type: pml"
  half_space: rock
  shaking: |
    ${?components}the components of a record
    ${?components == 0}a plane ${wave} wave
  method: |
    ${?iterates}analysis: equivalent-linear  # each soil softens by its curves; or nonlinear, in time
    ${?analysis == 4}analysis: nonlinear  # each soil yields by its curves, in time
    ${?harmonic}analysis: frequency-domain
    ${?analysis == 1}analysis: time-domain
  rock: |
    ${?logged_rock}${logged_rock}
    ${?logged_rock == 0 && Q == 0}{name: ${half_space}, vs: ${vs}, nu: ${nu}, rho: ${rho}}
    ${?logged_rock == 0 && Q != 0}{name: ${half_space}, vs: ${vs}, nu: ${nu}, rho: ${rho}, Q: ${Q}, frequency: 1}
  water_table: |
    ${?given_water}
    ${?given_water}water_table:
    ${?given_water}  depth: ${water}  # below the ground
  signal: |
    ${?record && records + several == 0}${one_record}
    ${?several && given_wave}${component_signals}
    ${?components}components:  # each comes up as a vertical plane wave
      ${?components}${component_signals}
    ${?record == 0}signal:  # ${?level == 0}the incident displacement
    ${?record == 0 && level}signal:  # a displacement
    ${?record == 0}  type: ricker
    ${?record == 0}  frequency: ${fmax / 2.5}  # it reaches up to 2.5 times this
    ${?record == 0}  delay: ${delay}  # when its peak would reach level rock in the middle
    ${?record == 0}  amplitude: ${pulse}
  one_record: |
    signal:
      type: record
      file: ${record}
    ${?unit}  unit: ${unit}
    ${?dt}  dt: ${dt}
    ${?column}  column: ${column}
  study: ${?records}${suite}
  suite: |

    # A run for each record. To scale one, add `factor: 0.5` or `peak: 0.2 g` to its line.
    study:
      records:
        ${records_list}
      # Or scale them all to a design spectrum, over a range of periods:
      # target: {code: eurocode-8, ag: 0.2 g, ground: A, periods: [0.1, 2]}
  duration: |
    ${?record == 0}time:  # the step is chosen for you
    ${?record == 0}  duration: ${rint(10 * (delay + passing + 30 * layers_time + ringing + softens * 4 / fmax) + 0.5) / 10}  # soil rings on after the pulse
    ${?record == 0}
  design: |
    ${?record}# To draw a design spectrum over the results; or {code: asce-7, SDS: 1 g, SD1: 0.6 g}:
    ${?record}# spectra: {design: {code: eurocode-8, ag: 0.2 g, ground: C}}
---
# Run it with `ravine run case.yaml`; `ravine check case.yaml` shows the size and cost first.
# Numbers are in m, s and kg, or carry a unit, as in `vs: 1.2 km/s`.
# The mesh follows any size, speed or fmax that you change here. The signal, the duration and the
# receivers do not: change them to match.
title: ${heading} under ${shaking}
problem: soildynamics
${method}

mesh:
  file: ${template}.geo
${?softens == 0}  fmax: ${fmax}  # each material's elements are sized to carry this frequency
${?softens}  fmax: ${1.4 * fmax}  # carried at small strain, so that soil softened to half of Gmax carries ${fmax} Hz
  sized_for_order: ${order}  # at this degree
  order: ${order}  # degree of the elements; raise it alone to see whether the answer changes
  pieces: ${pieces}  # into which each drawn beam, or edge of a shell, is cut
  parameters:
    ${sizes}
    ${layers_sizes}
    margin: ${margin}  # between the shape and the strip; 0 is automatic
  ${terrain}

# By group: 10000 to 10999 are the strip, where the wave enters, and repeat the site's materials.
# Instead of vs, nu give vp, vs or E, nu. With Q or `damping: 3 %`, the speeds hold at `frequency`.
materials:
  ${bodies}
  ${layers_materials}
  11000: &rock ${rock}  # the half-space
  10000: *rock
${water_table}
${stages}

wave:
${?components == 0}  type: ${wave}  # P, SV or SH
${?components == 0}  angle: ${angle}  # degrees from the vertical, towards +x
${?solid}  azimuth: ${azimuth}  # degrees from +x towards +y
${?sided}  sides: separate  # each side has its own ground level, layers and free field
${?record}  motion: outcrop  # the signal is the motion of bare rock; or incident, or surface
  ${signal}
${study}

absorbing:
  ${absorbing}

${duration}
# Anywhere in the mesh. The ground is recorded too.
receivers:
  ${receivers}

output:
${?records == 0}  snapshots: ${solid ? 25 : 50}  # frames of the ParaView film
  fields: u  # add v and a for velocity and acceleration
${?curved}  profiles:  # strain, stress, G / Gmax and damping against depth, under these places
    ${?curved}${profiles}
  ${?records == 0}${results}
  ${design}
