# A structure with Q, and with every kind of fixture, takes its weight and is then shaken.
mesh: {file: column.geo, order: 2}
materials:
  soil: {vp: 400, vs: 100, rho: 1800}
  rock: {vp: 700, vs: 300, rho: 2000}
  mat: {E: 30 GPa, nu: 0.2, rho: 2500, shell: {thickness: 0.4}}
  mast: {E: 30 GPa, nu: 0.2, rho: 2500, Q: 10, frequency: 5, beam: {diameter: 0.3, spacing: 2}}
masses: {at: [2, 3], mass: 500}
links: {at: [2, 3], leader: [1, 3]}
springs: {between: [[1, 3], [4, 0]], k: 100 kN/m}
dashpots: {group: mast, cx: 100}
stages: [{name: weight, gravity: [0, -1 g]}]
dirichlet:
  - {group: sides, uy: 0}
  - {group: bottom, ux: 0.004 * sin(30 * t)^3, uy: 0}
time: {duration: 0.3, step: 0.002}
solver: {precision: double, local_stepping: off}
receivers: {foot: [1, 0], top: [1, 3], below: [2, -8]}
output: {snapshots: 2, energy: true, storeys: [foot, top]}
