# Strong shaking starts at one end of a long strip of wet clay, and a front of yielding runs along it.
problem: soildynamics
mesh:
  file: rectangle.geo
  parameters: {width: 2400, height: 80, cells: 10}
  order: 4
materials:
  1: {vs: 80, vp: 1500, rho: 1800, iwan: {reference_strain: 0.1 %, surfaces: 40}}
absorbing: {groups: [4]}
ties: [[bottom, top]]
dirichlet: {group: left, ux: 0, uy: 0.1 * sin(2 * t)^3}
time: {duration: 24, step: 0.0003}
solver: {precision: single}
receivers: {near: [400, 40], far: [1500, 40]}
output: {snapshots: 0}
