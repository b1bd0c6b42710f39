summary: a plane frame of storeys and bays, on a mat or on piles in layered ground
base: section
geometry: [frame.geo]
parameters:
  storeys: {default: 5, range: [1, 60], help: how many}
  storey_height: {default: 3.2, unit: m, range: [2, 12], help: from floor to floor}
  bays: {default: 3, range: [1, 20], help: how many}
  bay: {default: 6, unit: m, range: [2, 30], help: from column to column}
  spacing: {default: 6, unit: m, range: [1, 30], help: "of the frames, across the plane"}
  post: {default: 0.55, unit: m, range: [0.1, 3], help: the side of the square columns}
  girder: {default: 0.6, unit: m, range: [0.1, 3], help: their depth; they are 0.6 times as wide}
  floor_mass: {default: 700, range: [0, 5000], help: "in kg/m2, beside the frame's own"}
  damping: {default: 5, range: [0.1, 25], help: "of the frame, in per cent of critical"}
  foundation: {default: mat, choices: mat|piles, help: "piles stand under the columns, and the mat is their cap"}
  mat: {default: 0.9, unit: m, range: [0.2, 5], help: its thickness}
  pile_length: {default: 15, unit: m, range: [2, 80], help: with foundation=piles}
  pile_diameter: {default: 0.8, unit: m, range: [0.2, 3], help: with foundation=piles}
  layers: {default: "10:200,20:350", kind: layers, help: "horizontal layers: a CSV log, or thickness:vs,..."}
values:
  width: bays * bay + 3
  reach: width / 2 + foundation * pile_length
  # That of a shear building, with joints that turn. It only sets the duration and the damping's middle.
  stiffness: 12 * 30e9 / storey_height^2 / (12 * storey_height / ((bays + 1) * post^4) + 20 * bay / (bays * girder^4))
  period: 4 * storeys * sqrt(bays * bay * (floor_mass * spacing + 1500 * girder^2 + 1500 * post^2) / stiffness)
  ringing: 0.7 * period / (damping / 100)
rules:
  - holds: wave != 2
    otherwise: a plane frame moves in its plane, and SH waves move across it; write wave=SV or wave=P
  - holds: storeys == rint(storeys) && bays == rint(bays)
    otherwise: storeys and bays are counts; give whole numbers
  - holds: foundation || given_pile_length + given_pile_diameter == 0
    otherwise: a mat has no piles; add foundation=piles, or leave their sizes out
parts:
  heading: Frame of ${storeys} storeys
  pieces: 2
  sizes: |
    storeys: ${storeys}
    storey_height: ${storey_height}
    bays: ${bays}
    bay: ${bay}
    pile_length: ${foundation * pile_length}  # 0 for none
  bodies: |
    # The model is a slice 1 m thick, which takes its share of frames that stand `spacing` apart.
    columns: {E: 30 GPa, nu: 0.2, rho: 2500, ${losses}, beam: {width: ${post}, depth: ${post}, spacing: ${spacing}}}
    girders: {E: 30 GPa, nu: 0.2, rho: 2500, ${losses}, beam: {width: ${0.6 * girder}, depth: ${girder}, spacing: ${spacing}}}
    mat: {E: 30 GPa, nu: 0.2, rho: 2500, shell: {thickness: ${mat}}}
    ${?foundation}piles: {E: 30 GPa, nu: 0.2, rho: 2500, beam: {diameter: ${pile_diameter}, spacing: ${spacing}}}
  losses: "damping: ${damping} %, frequency: ${rint(100 / period) / 100}"
  stages: |

    ${?floor_mass}masses: {group: girders, mass: ${floor_mass}}  # the floors, in kg on each metre of the slice
    modes: {count: ${min(2 + storeys, 10)}}  # on a fixed base
    ${?curved + harmonic == 0}# stages: [{name: self-weight, gravity: [0, -9.81]}]  # adds the weight's forces to the shaking's
  receivers: |
    base: [${-bays * bay / 2}, 0]
    ${*storeys}floor_${each}: [${-bays * bay / 2}, ${each * storey_height}]
    ${?foundation}pile: [${-bays * bay / 2}, ${-pile_length / 2}]
    ground: [${width / 2 + 2}, 0]
  profiles: |
    ground: [${width / 2 + 2}]
  results: |
    storeys:  # receivers from the base up, for the periods, drifts, shears and floor spectra
      - base
      ${*storeys}- floor_${each}
