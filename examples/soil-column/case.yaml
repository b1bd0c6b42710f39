# A vertical S wave rises from rock into 30 m of soil. Tied sides make the column stand for level
# ground of any width. There is no strip, so the base both brings the wave in and lets echoes out.
# The first peak at the ground is 4 Zr / (Zr + Zs) = 3.32 times the incident one, with Z = rho vs.
title: Soil column on rock
problem: soildynamics
mesh: {file: column.geo, order: 4}
materials:
  rock: {vs: 800, nu: 0.25, rho: 2200}
  soil: {vs: 200, nu: 0.35, rho: 1800}
ties: [[left, right]]
absorbing: {groups: [base]}
wave:
  type: SV
  signal: {type: ricker, frequency: 6, delay: 0.3, amplitude: 1 cm}
time: {duration: 5}
receivers:
  ground: [0, 0]
  bedrock: [0, -30]
