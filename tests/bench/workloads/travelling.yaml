# Strong shaking starts at one end of a long strip of soil, and a front of yielding runs along it.
problem: soildynamics
mesh:
  file: rectangle.geo
  parameters: {width: 4800, height: 80, cells: 10}
  order: 4
materials:
  1: {vs: 200, nu: 0.3, rho: 1800, iwan: {reference_strain: 0.1 %}}
absorbing: {groups: [4]}
ties: [[bottom, top]]
dirichlet: {group: left, ux: 0, uy: 0.05 * sin(2 * t)^3}
time: {duration: 24, step: 0.001}
solver: {precision: single}
receivers: {near: [400, 40], far: [3600, 40]}
output: {snapshots: 0}
